// Adds up the series of one place: its provinces, or its age groups.
import { groupBy, unique } from "../common/collections.ts";
import type { AgeCount } from "../model/ages.ts";
import { type Series, seriesKey } from "../readers/series.ts";

export interface Timeline {
  dates: string[];
  values: (number | null)[];
}

/** The series that add up to a place. Where a file gives a total beside its age groups, the total counts. */
export function partsOf(series: readonly Series[]): Series[] {
  return [...groupBy(series, seriesKey).values()].flatMap((group) => {
    const totals = group.filter(({ age }) => age === null);
    return totals.length > 0 ? totals : group;
  });
}

const isSame = (a: readonly string[], b: readonly string[]): boolean =>
  a === b || (a.length === b.length && a.every((date, day) => date === b[day]));

export const allDates = (timelines: readonly { dates: string[] }[]): string[] =>
  timelines.every(({ dates }) => isSame(dates, timelines[0]!.dates))
    ? timelines[0]!.dates
    : unique(timelines.flatMap(({ dates }) => dates)).sort();

/** The values on `dates`. A day without a row is missing; but in a daily file it adds nothing, so the total stands. */
export function valuesOn(dates: readonly string[], own: Timeline, daily = false): (number | null)[] {
  if (isSame(own.dates, dates)) return own.values;
  let next = 0;
  return dates.map((date) => {
    while (next < own.dates.length && own.dates[next]! <= date) next++;
    if (own.dates[next - 1] === date) return own.values[next - 1]!;
    return !daily ? null : next === 0 ? 0 : own.values[next - 1]!;
  });
}

/** A sum with a missing part is missing. */
export function addUp(parts: readonly Timeline[], daily: boolean): Timeline {
  const dates = allDates(parts);
  const values = parts
    .map((part) => valuesOn(dates, part, daily))
    .reduce((total, part) =>
      total.map((value, day) => (value === null || part[day] === null ? null : value + part[day]!)),
    );
  return { dates, values };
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
