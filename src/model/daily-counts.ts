// From cumulative counts, as reported, to a smooth count for each day.
import { mean } from "../common/statistics.ts";

/** A cumulative count on a day. Days are whole numbers, from any origin. */
export interface Total {
  day: number;
  count: number;
}

/**
 * The new counts on each day after the first total. A total that falls was too high before, so each takes the smallest
 * from its day on. What a week or a month adds is spread over its days.
 */
export function dailyCounts(totals: readonly Total[]): number[] {
  const backwards: number[] = [];
  let later: Total | undefined;
  for (const { day, count } of totals.toReversed()) {
    const lowest = Math.min(count, later?.count ?? count);
    for (let next = later?.day ?? day; later && next > day; next--) {
      backwards.push((later.count - lowest) / (later.day - day));
    }
    later = { day, count: lowest };
  }
  return backwards.reverse();
}

/** The mean of the seven days around each day; at the ends, of those that exist. */
export const sevenDayMeans = (counts: readonly number[]): number[] =>
  counts.map((_, day) => mean(counts.slice(Math.max(0, day - 3), day + 4)));
