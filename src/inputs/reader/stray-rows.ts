// Rows whose day or age is no day or age: a total in any language, deaths of unknown date, or a heading.

import { groupBy, isNonEmpty, memoize, unique } from "../../common/collections.ts";
import { plural, whole } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import { notAnAge } from "../cells/ages.ts";
import { notADate } from "../cells/dates.ts";
import { quote } from "../cells/grid.ts";
import { isTotalLabel } from "../cells/words.ts";
import { countsOf, type PassedOver, type Roles, type RowGroup } from "./kind.ts";
import { pathKey } from "./levels.ts";

export interface StrayRow {
  line: number;
  /** The column of the day or the age, and what it holds. */
  column: number;
  label: string;
  value: number | null;
}

/** What a row of totals could hold: the sum over a place's ages, or else over a series' days or the whole file. */
function sumsIn(roles: Roles, groups: readonly RowGroup[], isOverAges: boolean): number[] {
  const valuesOf = (group: RowGroup): number[] => countsOf(roles, group).map((value) => value ?? 0);
  if (roles.kind.numbers !== "count") return [];
  if (!isOverAges) {
    const overDays = groups.map((group) => sum(valuesOf(group)));
    return [...overDays, sum(overDays), sum(groups.map((group) => valuesOf(group).at(-1) ?? 0))];
  }
  const overAges = new Map<string, number>();
  for (const group of groups.filter(({ age }) => typeof age === "object")) {
    const family = pathKey(group) + JSON.stringify(group.labels);
    for (const [at, value] of valuesOf(group).entries())
      overAges.set(family + group.times[at], (overAges.get(family + group.times[at]) ?? 0) + value);
  }
  return [...overAges.values()];
}

/** Says what became of each such row, and refuses those that may be mistyped. The counts must still be as written. */
export function accountForStrays(roles: Roles, groups: readonly RowGroup[], strays: StrayRow[]): PassedOver[] {
  const { sheet, kind, at } = roles;
  if (!isNonEmpty(strays)) return [];
  const sumsFor = memoize((column: number) => new Set(sumsIn(roles, groups, column === at.age).map(Math.round)));
  const others = sum(strays.map(({ value }) => value ?? 0));
  // A total may include the deaths of unknown date.
  const isTotal = ({ value, label, column }: StrayRow): boolean =>
    value !== null &&
    (isTotalLabel(label) ||
      [value, 2 * value - others].some((count) => value > 0 && sumsFor(column).has(Math.round(count))));
  const rows = sum(groups.map((group) => group.rows));
  // A date that was merged down, and saved as text, leaves most rows without one.
  const areFew =
    rows > 0 && (sheet.options.counts === "rows" || strays.length <= Math.min(rows / 2, 2 * groups.length) + 1);

  function reasonOf(row: StrayRow): "a total of other rows" | "no value" | "no date" {
    const { line, column, label, value } = row;
    if (areFew && value === null) return "no value";
    if (areFew && sheet.options.counts !== "rows" && isTotal(row)) return "a total of other rows";
    if (column === at.age) sheet.fail(line, column, notAnAge(label));
    return areFew && kind.accumulates ? "no date" : sheet.fail(line, column, notADate(label));
  }

  return [...groupBy(strays, reasonOf)].map(([reason, own]) => {
    const [{ line, label }, lines] = [own[0], unique(own.map((row) => row.line))];
    const count = sum(own.map(({ value }) => value ?? 0));
    const more = lines.length > 1 ? `, as were ${plural(lines.length - 1, "more row")} like it` : "";
    const row = label ? `the row ${quote(label)}` : "a row";
    const loss = `That is ${whole(count)} ${kind.values[0]} fewer.`;
    if (reason === "no date") sheet.note("undated-rows", `${row} has no date, and was left out${more}. ${loss}`, line);
    else if (reason === "no value") sheet.note("heading-skipped", `${row} has no value, and was skipped${more}.`, line);
    else sheet.note("total-row-skipped", `${row} is the total of the others, and was skipped${more}.`, line);
    const isLost = reason === "no date" && kind.values[0] === "deaths";
    return { name: label || "(empty)", line, rows: lines.length, reason, ...(isLost && { deaths: count }) };
  });
}
