// Step 4 of reading: adds up rows over the columns of `sum`.
import { bisectRight, groupBy, isSame, mapValues, type NonEmpty, unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import type { ColumnRole } from "../../config/read-options.ts";
import { type AgeRow, inAgeOrder, parseAge } from "../cells/ages.ts";
import { isMissing, quote } from "../cells/grid.ts";
import { type Question, whether } from "../cells/question.ts";
import { isTotalLabel } from "../cells/words.ts";
import { ageKey, leaveOut, type RowGroup, type TidyTable, type Values } from "./kind.ts";
import { pathKey, pathLabel } from "./levels.ts";
import { checkTotalRow, totalsAmong } from "./totals.ts";

export interface Timeline {
  dates: string[];
  values: Values;
}

export const allDates = (lists: readonly string[][]): string[] =>
  lists.every((dates) => isSame(dates, lists[0] as string[])) ? (lists[0] as string[]) : unique(lists.flat()).sort();

/** The values on `dates`. A day without a row is missing; but with `carries`, the total before it stands, or zero. */
export function valuesOn(dates: readonly string[], own: Timeline, carries = false): Values {
  if (isSame(own.dates, dates)) return own.values;
  let next = bisectRight(own.dates, dates[0] ?? "");
  return dates.map((date) => {
    while (next < own.dates.length && own.dates[next]! <= date) next++;
    if (own.dates[next - 1] === date) return own.values[next - 1]!;
    return !carries ? null : next === 0 ? 0 : own.values[next - 1]!;
  });
}

/** A sum with a missing part is missing. */
export const plus = (total: Values, part: Values): Values =>
  total.map((value, day) => (value === null || part[day] === null ? null : value + (part[day] as number)));

const isUnknown = (label: string): boolean => isMissing(label) || /^(unk|unbek|not stated|other)/i.test(label);

/** Where the file has a total beside its parts, under a label that says so, the total counts. */
export function sumOver(table: TidyTable, column: number): RowGroup[] {
  const { sheet, kind } = table;
  const labelOf = ({ labels }: RowGroup): string => labels[column] ?? "";
  const familyOf = (group: RowGroup): string => pathKey(group) + JSON.stringify({ ...group.labels, [column]: "" });
  if (kind.sexes === "mean") return meanOfSexes(table, column, familyOf);
  if (kind.numbers !== "count") sheet.fail(sheet.headerLine, column, "rates cannot be added up.");
  const byLabel = [...groupBy(table.groups, familyOf).values()].map((family) => groupBy(family, labelOf));
  const unlabelled = byLabel.filter((family) => ![...family.keys()].some(isTotalLabel));
  const totals = totalsAmong(table, unlabelled, true);
  for (const group of totals) leaveOut(table, group, labelOf(group), "a total of other rows");

  const rest = table.groups.filter((group) => !totals.has(group));
  return [...groupBy(rest, familyOf).values()].flatMap((family) => {
    const labels = unique(family.map(labelOf)).filter((label) => !isUnknown(label) && !isTotalLabel(label));
    return [...groupBy(family, ageKey).values()].map((parts) => {
      const total = parts.find((part) => isTotalLabel(labelOf(part)));
      if (total) {
        const others = parts.filter((part) => part !== total);
        checkTotalRow(table, [total], others, keeping(sheet.nameOf(column), labels));
        for (const group of others) leaveOut(table, group, labelOf(group), "has a total");
      } else refuseUnlessWhole(table, parts, column, labels);
      return addedUp(table, total ? [total] : parts, column);
    });
  });
}

const keeping = (header: string, labels: string[]): Question =>
  whether("Should the other rows be added up instead?", { where: { [header]: labels } }, "leave out the totals");

/** A life table for men and one for women, with none for both, give their mean at each age. */
function meanOfSexes(table: TidyTable, column: number, familyOf: (group: RowGroup) => string): RowGroup[] {
  const { sheet, groups } = table;
  const sexes = unique(groups.map(({ labels }) => labels[column] ?? ""));
  if (sexes.length !== 2) sheet.fail(sheet.headerLine, column, "years of life cannot be added up.");
  sheet.note(
    "mean-of-sexes",
    `there is no life table for both sexes, so the mean of ${list(sexes.map(quote))} was taken at each age.`,
  );
  return [...groupBy(groups, (group) => familyOf(group) + ageKey(group)).values()].map((parts) => {
    refuseUnlessWhole(table, parts, column, sexes);
    const both = addedUp(table, parts, column);
    return { ...both, values: mapValues(both.values, (sums) => sums.map((total) => total && total / 2)) };
  });
}

/** A population that lacks one sex at some age would be too small, and ages that overlap would count twice. */
function refuseUnlessWhole({ sheet, kind }: TidyTable, parts: NonEmpty<RowGroup>, column: number, all: string[]): void {
  const [first] = parts;
  const absent = !kind.accumulates && all.find((label) => !parts.some(({ labels }) => labels[column] === label));
  if (absent && typeof first.age === "object")
    sheet.fail(first.lines[0], -1, `${pathLabel(first)} has no row for ${quote(absent)} at age ${first.age.from}.`);
  const spans = parts.map(({ labels, lines }) => ({ age: parseAge(labels[column]), line: lines[0] }));
  const overlap = ([other, line]: [number, number]): never =>
    sheet.fail(line, column, `this age group overlaps the one on line ${other}, so they cannot be added up.`);
  const aged = spans.filter((span): span is AgeRow => span.age !== undefined);
  if (/age/i.test(sheet.nameOf(column))) inAgeOrder(sheet, aged, overlap, true);
}

function addedUp({ kind }: TidyTable, parts: NonEmpty<RowGroup>, column: number): RowGroup {
  const [first] = parts;
  const times = allDates(parts.map((part) => part.times));
  const carries = Boolean(kind.accumulates);
  const valuesOf = (role: ColumnRole): Values[] =>
    parts.map((part) => valuesOn(times, { dates: part.times, values: part.values[role] as Values }, carries));
  const lines = parts.map((part) => valuesOn(times, { dates: part.times, values: part.lines }));
  const known = parts.filter(({ population, labels }) => population !== null || !isUnknown(labels[column] ?? ""));
  const people = known.map(({ population }) => population ?? Number.NaN);
  return {
    ...first,
    labels: { ...first.labels, [column]: "" },
    times,
    lines: times.map((_, at) => lines.find((own) => own[at])?.[at] ?? first.lines[0]) as NonEmpty<number>,
    columns: first.columns.slice(0, 1),
    values: mapValues(first.values, (_, role) => valuesOf(role as ColumnRole).reduce(plus)),
    rows: sum(parts.map(({ rows }) => rows)),
    zeroed: sum(parts.map(({ zeroed }) => zeroed)),
    // A population that is repeated on each of the rows counts once.
    population: (unique(people).length > 1 ? sum(people) : people[0]) || null,
    parts,
  };
}
