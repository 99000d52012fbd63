// Goes through a file once more, and books each of its values as used, filtered out or left out.
import { mustExist } from "../../common/collections.ts";
import { type Cell, isMissing } from "../cells/grid.ts";
import { numberReader } from "../cells/numbers.ts";
import { dateCollector } from "../cells/time-columns.ts";
import { isAggregate } from "../places/countries.ts";
import { cellAt, countsOf, leavesOf, type RowGroup, type TidyTable } from "./kind.ts";

import { pathKey } from "./levels.ts";

export const FATES = ["used", "filtered out", "left out"] as const;
export type Fate = (typeof FATES)[number];

export interface Account {
  /** The time that the sums are for. Undefined if they are over all times, as for daily counts. */
  time: string | undefined;
  /** How many values the file contains, and their sum. A row has one value, unless its columns are places, ages or years. */
  fates: Record<Fate | "in the file", { values: number; sum: number }>;
}

export function accountFor(table: TidyTable): Account {
  const { sheet, kind, layout, at, days, groups, leftOut, counted } = table;
  const time = counted[0]?.kind === "daily" ? undefined : (table.time ?? lastTimeOf(table, groups)) || undefined;
  const idOf = (line: number, column: number): number => (sheet.turned ? line * sheet.header.length + column : line);

  const fates = new Map<number, Fate>();
  const atTime = new Set<number>();
  function book(group: RowGroup, fate: Fate): void {
    group.times.forEach((own, index) => {
      fates.set(idOf(...cellAt(group, index)), fate);
      if (own === time) atTime.add(idOf(...cellAt(group, index)));
    });
  }
  for (const group of groups)
    for (const leaf of leavesOf(group)) book(leaf, isUsed(table, group) ? "used" : "left out");
  for (const group of leftOut) for (const leaf of leavesOf(group)) book(leaf, "left out");

  // A filtered row's date is never read. It is of that time if it is spelt like a row that is.
  const [dates, timeColumn] = [dateCollector(sheet), kind.time ? at[kind.time] : -1];
  const spellings = new Set<number>();
  sheet.each(
    (cells, line) =>
      void (atTime.has(idOf(line, sheet.turnedFrom)) && spellings.add(dates.add(cells, line, timeColumn))),
  );

  const lastDay = groups[0]?.columns.at(-1) ?? -1;
  const columns = days.length === 0 ? [at[kind.values[0]]] : time ? [lastDay] : days;
  const number = numberReader(sheet, columns, layout.isFractional ? "measure" : kind.numbers);
  const isOneDeath = sheet.options.counts === "rows";
  function sumOf(cells: Cell[], line: number): number {
    if (time && days.length === 0 && !spellings.has(dates.add(cells, line, timeColumn))) return 0;
    try {
      return isOneDeath ? 1 : columns.reduce((total, column) => total + (number(cells, line, column) ?? 0), 0);
    } catch {
      // Only a row that is filtered out can hold text here.
      return 0;
    }
  }

  const tally = Object.fromEntries(
    [...FATES, "in the file"].map((fate) => [fate, { values: 0, sum: 0 }]),
  ) as Account["fates"];
  function add(fate: Fate, cells: Cell[], line: number): void {
    for (const entry of [tally[fate], tally["in the file"]]) {
      entry.values++;
      entry.sum += sumOf(cells, line);
    }
  }
  const mayBePassedOver = (cells: Cell[]): boolean =>
    Boolean(layout.onlyCountries) || isMissing(cells[columns[0] as number]);
  sheet.each(
    (cells, line) => {
      const own = fates.get(idOf(line, sheet.turnedFrom)) ?? (mayBePassedOver(cells) ? "left out" : undefined);
      const fate = table.strayLines.has(line) ? "left out" : isOneDeath ? "used" : own;
      add(mustExist(fate, `what became of line ${line}`), cells, line);
    },
    (cells, line) => add("filtered out", cells, line),
  );
  return { time, fates: tally };
}

/** The last time at which any of these groups has a count. */
export const lastTimeOf = (table: TidyTable, groups: readonly RowGroup[]): string =>
  groups
    .map((group) => group.times[countsOf(table, group).findLastIndex((value) => value !== null)] ?? "")
    .sort()
    .at(-1) ?? "";

/** Whether a group's counts enter its place's total. */
export const isUsed = (table: TidyTable, group: RowGroup): boolean =>
  !group.isTotal &&
  (table.kind.isEstimated || table.at.age < 0 || typeof group.age === "object") &&
  !isBesideTotal(table, group) &&
  !isNamedTotal(table, group);

/** A row such as "Total" among places is left out later, when the places are looked up. */
const isNamedTotal = ({ kind, levels, groups }: TidyTable, { place, regions }: RowGroup): boolean =>
  Boolean(kind.isEstimated) && levels.group < 0 && isAggregate(regions[0] ?? place) && groups.length > 2;

const totalsOf = new WeakMap<TidyTable, Set<string>>();

/** Beside a place's row for all ages, its age groups only give its pattern. */
function isBesideTotal(table: TidyTable, { place, regions, age }: RowGroup): boolean {
  if (!table.kind.isEstimated || age === "total") return false;
  const totals = totalsOf.get(table) ?? new Set(table.groups.filter((one) => one.age === "total").map(pathKey));
  totalsOf.set(table, totals);
  return totals.has(pathKey({ place, regions }));
}
