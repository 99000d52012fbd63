// Adds up the series of one place: its provinces, or its age groups.

import { groupBy } from "../../common/collections.ts";
import { linesText } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import type { AgeCount } from "../../model/ages.ts";
import type { countLines } from "../../tables/steps.ts";
import { lineOn, partLabel, type Series } from "../kinds/series.ts";
import { allDates, plus, type Timeline, valuesOn } from "../reader/add-up.ts";
import { leavesOf } from "../reader/kind.ts";
import { pathKey } from "../reader/levels.ts";

/** The series that add up to a place. Where a file gives a total beside its age groups, the total counts. */
export function partsOf(series: readonly Series[]): Series[] {
  return [...groupBy(series, pathKey).values()].flatMap((group) => {
    const totals = group.filter(({ age }) => age === null);
    return totals.length > 0 ? totals : group;
  });
}

/** Rows for deaths of unknown age or place come and go. On a day without one, there are none. */
const isRemainder = ({ age, regions }: Series): boolean =>
  age === "unknown" || /^(unknown|unassigned)$/i.test(regions[0] ?? "");

/** Whether a region's last total stands in for a row that it lacks on `date`. */
export const isCarried = (part: Series, date: string): boolean =>
  (part.group !== null || part.part !== "") &&
  !isRemainder(part) &&
  (part.dates[0] as string) < date &&
  !part.dates.includes(date);

/** What one of a place's parts adds to it on each of `dates`. A region adds nothing before its first row. */
function partValues(
  part: Series,
  measure: "counts" | "cases",
  dates: readonly string[],
  daily: boolean,
): (number | null)[] {
  const own = { dates: part.dates, values: part[measure] ?? [] };
  const isRest = isRemainder(part) && (part.age === "unknown" || part.group !== null);
  if (daily || !isRest) return valuesOn(dates, own, daily || part.group !== null);
  const listed = new Set(part.dates);
  return valuesOn(dates, own).map((value, day) => (listed.has(dates[day] as string) ? value : 0));
}

/** The lines that hold what a part adds to the total of a day. New counts are added up from the first on. */
function linesUpTo(part: Series, date: string, daily: boolean): number[] {
  const { dates, lines } = part.everyRow ?? part;
  if (daily) return lines.filter((_, at) => lines.length < dates.length || dates[at]! <= date);
  const isCounted = (part.dates[0]! < date && !isRemainder(part)) || part.dates.includes(date);
  return isCounted ? [lineOn(part, date)] : [];
}

/** The same for all parts of a place, in words. */
export const linesBehind = (parts: readonly Series[], date: string, daily: boolean): string =>
  linesText(parts.flatMap(leavesOf).flatMap((part) => linesUpTo(part, date, daily)));

/** Each part's lines on a day, with what it adds to the total. */
export const partLines = (
  parts: readonly Series[],
  date: string,
  measure?: "counts" | "cases",
  daily = false,
): Omit<Row<typeof countLines>, "input" | "of" | "role">[] =>
  parts.flatMap(leavesOf).map((part) => ({
    name: partLabel(part),
    line: lineOn(part, date),
    count: (measure && partValues(part, measure, [date], daily || part.part !== "")[0]) ?? null,
    is_daily: daily,
    lines: linesBehind([part], date, daily),
  }));

/** A sum with a missing part is missing. Undefined if no part has this measure. */
export function addUp(all: readonly Series[], measure: "counts" | "cases", daily: boolean): Timeline | undefined {
  const parts = all.filter((part) => part[measure]);
  if (parts.length === 0) return undefined;
  const dates = allDates(parts.map(({ dates }) => dates));
  return { dates, values: parts.map((part) => partValues(part, measure, dates, daily)).reduce(plus) };
}

/** Deaths by age on `date`, with empty groups where the file leaves ages out. Undefined unless every group is known. */
export function ageProfile(series: readonly Series[], date: string, daily: boolean): AgeCount[] | undefined {
  const counts = new Map<number, number>();
  for (const { age, lastAge, dates, counts: values } of series) {
    if (typeof age !== "number") continue;
    const [count] = valuesOn([date], { dates, values }, daily) as [number | null];
    if (count === null) return undefined;
    counts.set(age, (counts.get(age) ?? 0) + count);
    // A last year that is the next group's first (0-10, 10-20) leaves no gap.
    if (lastAge !== null && !series.some((other) => other.age === lastAge && other.age !== age)) {
      counts.set(lastAge + 1, counts.get(lastAge + 1) ?? 0);
    }
  }
  if (![...counts.values()].some((count) => count > 0)) return undefined;
  return [...counts].map(([age, count]) => ({ age, count })).sort((a, b) => a.age - b.age);
}
