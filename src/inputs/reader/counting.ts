// Whether counts are daily or cumulative, and what an empty cell means. All come out cumulative.
import { list } from "../../common/format.ts";
import { type Message, say } from "../../common/message.ts";
import { extent } from "../../common/statistics.ts";
import { type ColumnRole, type CountKind, type ReadOptions, readingHint } from "../../config/read-options.ts";
import { quote } from "../cells/grid.ts";
import type { Question } from "../cells/question.ts";
import { EXCESS_WORDS, kindNamed } from "../cells/words.ts";
import { refuseClash } from "./keys.ts";
import { type CountColumn, cellAt, type Roles, type RowGroup, type Values } from "./kind.ts";
import { pathLabel } from "./levels.ts";
import { rivalsOf } from "./roles.ts";

/** Works in place. A column whose header does not say how it counts, counts like the first. */
export function makeCumulative(roles: Roles, groups: RowGroup[]): CountColumn[] {
  const { sheet, layout, at } = roles;
  const isLineList = sheet.options.counts === "rows";
  const counts = isLineList ? "daily" : (sheet.options.counts as CountKind | undefined);
  const counted: CountColumn[] = [];
  for (const role of roles.kind.values.filter((role) => groups[0]?.values[role])) {
    const header = sheet.turned ? "" : sheet.nameOf(at[role]);
    const [named, isFirst] = [kindNamed(header), counted.length === 0];
    const chosen = role === "cases" ? sheet.options.caseCounts : isFirst ? counts : undefined;
    if (chosen && named && chosen !== named)
      sheet.note("counts-against-header", `${quote(header)} was read as ${chosen}, despite its name.`);
    const basis = chosen ? "option" : named ? "header" : layout.counts ? "layout" : "assumed";
    const kind = chosen ?? named ?? layout.counts ?? counts ?? counted[0]?.kind ?? "cumulative";
    const column: CountColumn = { role, header, basis, kind };
    counted.push(column);
    if (isFirst && kind === "daily") for (const group of groups) refuseOverlaps(roles, group);
    if ((isFirst || role === "cases") && !isLineList && basis !== "layout") checkMovement(roles, groups, column);
    for (const group of groups) {
      if (isFirst || role === "cases") noteCodes(roles, group, role);
      accumulate(roles, group, column);
    }
  }
  return counted;
}

/** A file may have both weeks and months. Some give a period's start as the last one's end. */
function refuseOverlaps(roles: Roles, group: RowGroup): void {
  const { starts, times, lines } = group;
  const second = starts.findIndex((start, index) => index > 0 && start < (times[index - 1] as string));
  const problem = `the period of ${pathLabel(group)} up to ${times[second]} overlaps that on line ${lines[second - 1]}`;
  if (second > 0) refuseClash(roles, lines.slice(second - 1, second + 1) as [number, number], problem);
}

export const countedAs = (role: ColumnRole, kind: CountKind): ReadOptions =>
  role === "cases" ? { caseCounts: kind } : { counts: kind };

const howCounted = (role: ColumnRole): Question => ({
  text: `How are the ${role === "cases" ? role : "deaths"} counted?`,
  answers: [
    { reading: countedAs(role, "daily"), means: "those of each day, week or month" },
    { reading: countedAs(role, "cumulative"), means: "a running total" },
  ],
});

const cellOf = ({ at, kind }: Roles, group: RowGroup, role: ColumnRole, index: number): [number, number] =>
  role === kind.values[0] ? cellAt(group, index) : [cellAt(group, index)[0], at[role]];

const CODES = new Set([-99, -999, -9999, -99_999, 999, 9999, 99_999, 999_999]);

/** Offices write -999 or 9999 for a count that is missing. A real count has neighbours of its own size. */
function noteCodes(roles: Roles, group: RowGroup, role: ColumnRole): void {
  const counts = group.values[role] as Values;
  for (let index = 0; index < counts.length; index++) {
    const count = counts[index] ?? 0;
    if (Math.abs(count) % 100 !== 99 || !CODES.has(count)) continue;
    const beside = [counts[index - 1], counts[index + 1]].filter(
      (other) => typeof other === "number" && other !== count,
    );
    if (beside.length === 0 || beside.some((other) => (other as number) / count > 0.2)) continue;
    const [line, column] = cellOf(roles, group, role, index);
    const rename = JSON.stringify({ [roles.sheet.nameOf(column)]: { [count]: "" } });
    const problem = `${count} was read as a count, and looks like a code for a missing one. If it is, empty the cell, or put "rename": ${rename} in a saved reading.`;
    roles.sheet.note("missing-value-code", problem, line);
  }
}

/** A running sum is missing from its first missing day on, unless `missing` says that such days are zero. */
function accumulate(roles: Roles, group: RowGroup, { role, kind, header }: CountColumn): void {
  const { sheet } = roles;
  const counts = group.values[role] as Values;
  const [isDaily, takesZero] = [kind === "daily", sheet.options.missing === "zero"];
  let total: number | null = 0;
  let zeroed = 0;
  for (let index = 0; index < counts.length; index++) {
    let count = counts[index] as number | null;
    // A running total that is empty is zero only before its first value.
    if (count === null && takesZero && (isDaily || zeroed === index)) [count, zeroed] = [0, zeroed + 1];
    if (isDaily && count === null && total !== null) {
      const fix = say`Write 0 if there were none; for suppressed counts, use ${readingHint({ missing: "zero" })}.`;
      const problem = `a daily count of ${role} is missing, so the total is unknown from then on`;
      sheet.note("missing-day", say`${problem}. ${fix}`, cellAt(group, index)[0]);
    }
    total = !isDaily ? count : total === null || count === null ? null : total + count;
    counts[index] = total;
    if (total === null || total >= 0 || roles.kind.accumulates === "signed") continue;

    // Excess deaths, and new counts with corrections among them, can add up to less than none for a while.
    const [line, column] = cellOf(roles, group, role, index);
    if (!isDaily && !EXCESS_WORDS.test(header))
      sheet.fail(line, column, `the total is ${total}, and a total cannot be negative.`, howCounted(role));
    sheet.note("total-below-zero", `the total is ${total}. Days on which it is below zero have no ${role}.`, line);
    counts[index] = 0;
  }
  group.zeroed += zeroed;
}

/** Real totals fall now and then, when they are revised. Daily counts fall about as often as they rise. */
const MOST_FALLS = { positive: 0.2, signed: 1 / 3 };
/** Daily counts that rise this many times, and never fall, are more likely totals. */
const LONG_RISE = 8;

/** A total of excess deaths can fall for long, but it does not return to near zero after a great wave. */
function cameAndWent({ values }: RowGroup): boolean {
  const known = (values.excess ?? []).filter((value) => value !== null);
  const [least, most] = extent(known);
  return Math.abs(known.at(-1) ?? 0) < most / 2 && least > -most / 2;
}

/** Tallies how counts move, as written, and holds that against how they are taken. */
function checkMovement(roles: Roles, groups: RowGroup[], { role, kind, basis, header }: CountColumn): void {
  const { sheet } = roles;
  const { accumulates = "positive", isEstimated } = roles.kind;
  const use = (how: CountKind): Message =>
    say`use ${isEstimated ? readingHint(countedAs(role, how)) : `"counts": "${how}" in a saved reading`}.`;
  let [moves, falls] = [0, 0];
  let first: [number, number] | undefined;
  for (const group of groups) {
    const counts = group.values[role] as Values;
    for (let index = 1; index < counts.length; index++) {
      const before = counts[index - 1] ?? null;
      const count = counts[index] ?? null;
      if (count === null || before === null || count === before) continue;
      moves++;
      if (count < before && falls++ === 0) first = cellOf(roles, group, role, index);
    }
  }
  if (kind === "daily" && falls === 0 && moves >= LONG_RISE)
    sheet.note(
      "daily-never-falls",
      say`the ${role} were added up as daily counts, but never fall. If they are totals, ${use("cumulative")}`,
    );
  if (kind === "daily") return;
  const isChosen = basis === "option" || sheet.options.counts === "cumulative";

  // A header that says "total" is allowed a revision or two, and so are cases beside deaths that behave.
  const isTrusted = isChosen || basis === "header" || role === "cases" || !isEstimated;
  const isBeyondRevision = !isTrusted || falls >= 5 || (falls >= 2 && falls > moves / 3);
  const fallsOften = falls > MOST_FALLS[accumulates] * moves && isBeyondRevision;
  const mayFall =
    accumulates === "signed" && roles.at.start < 0 && groups.filter(cameAndWent).length <= groups.length / 2;
  if (first && fallsOften && !mayFall && !(basis === "header" && EXCESS_WORDS.test(header))) {
    const others = header ? rivalsOf(sheet, role, first[1]).map(quote) : [];
    const problem = `the counts fall in ${falls} of ${moves} changes.${others[0] ? ` The file also has ${list(others, 3)}.` : ""}`;
    if (!isChosen) sheet.fail(...first, problem, howCounted(role));
    // The choice may have been made for an earlier file.
    sheet.note(
      "total-often-falls",
      say`${problem} They were read as a running total. If they are daily, ${use("daily")}`,
      first[0],
    );
  }
  if (isChosen) return;
  if (isEstimated ? basis === "assumed" && role === "deaths" : fallsOften)
    sheet.note("cumulative-assumed", say`the counts were read as cumulative. If they are daily, ${use("daily")}`);
}
