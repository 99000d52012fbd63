// Splits the change in the leading group's deaths and infections by its causes.

import { groupBy, itemAt, lastOf, unique } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import { rows } from "../../engine/table.ts";
import type { Snapshot } from "./snapshot.ts";

export const CAUSES = ["newDays", "revisedCounts", "places", "other"] as const;

export interface Amounts {
  deaths: number;
  infections: number;
}

export type Causes = Record<(typeof CAUSES)[number], Amounts>;

const NONE: Amounts = { deaths: 0, infections: 0 };

const NO_CAUSES: Causes = { newDays: NONE, revisedCounts: NONE, places: NONE, other: NONE };
const minus = (a: Amounts, b: Amounts): Amounts => ({
  deaths: a.deaths - b.deaths,
  infections: a.infections - b.infections,
});

/** What each place of either group adds to the change. `renamed` gives new names by old ones. */
export function causesByPlace(
  before: Snapshot | undefined,
  after: Snapshot,
  renamed: ReadonlyMap<string, string>,
  onlyCounts: boolean,
): Map<string, Causes> {
  const [olds, news] = [before ? seriesIn(before, renamed) : new Map<string, Series>(), seriesIn(after)];

  function causesOf(old: Series | undefined, now: Series | undefined): Causes {
    if (!old || !now) return { ...NO_CAUSES, places: minus(now?.at(-1) ?? NONE, old?.at(-1) ?? NONE) };
    // The two builds are compared on the last day that both have. What lies after it is new days.
    const [oldLast, newLast] = [lastOf(old), lastOf(now)];
    const day = itemAt([oldLast.date, newLast.date].sort(), 0);
    const [oldThen, newThen] = [old, now].map((own) => own.findLast(({ date }) => date <= day));
    const was = oldThen ?? scaled(oldLast, newLast.deaths);
    const is = newThen ?? (onlyCounts ? was : scaled(newLast, was.deaths));
    const newDays = minus(minus(newLast, is), minus(oldLast, was));
    const revisedCounts = minus(onlyCounts || (was.deaths === 0 && is.deaths > 0) ? is : scaled(was, is.deaths), was);
    return { ...NO_CAUSES, newDays, revisedCounts, other: minus(minus(is, was), revisedCounts) };
  }

  return new Map(
    unique([...news.keys(), ...olds.keys()]).map((place) => [place, causesOf(olds.get(place), news.get(place))]),
  );
}

/** The same infections for each death, at another count of deaths. */
const scaled = (from: Amounts, deaths: number): Amounts => ({
  deaths,
  infections: from.deaths === deaths || from.deaths === 0 ? from.infections : (from.infections * deaths) / from.deaths,
});

type Series = (Amounts & { date: string })[];

/** The estimates of the group's places, up to each one's last day. */
function seriesIn(
  { members, summary, estimates }: Snapshot,
  renamed?: ReadonlyMap<string, string>,
): Map<string, Series> {
  const [counted, byPlace] = [new Set(members), groupBy(rows(estimates), ({ place }) => place)];
  return new Map(
    summary
      .filter(({ place }) => counted.has(place))
      .map((last) => [
        renamed?.get(last.place) ?? last.place,
        [...(byPlace.get(last.place) ?? []).filter(({ date }) => date < last.date), last],
      ]),
  );
}

export function addedUp(places: readonly Causes[]): Causes {
  const total = (cause: keyof Causes): Amounts => ({
    deaths: sum(places.map((own) => own[cause].deaths)),
    infections: sum(places.map((own) => own[cause].infections)),
  });
  return Object.fromEntries(CAUSES.map((cause) => [cause, total(cause)])) as Causes;
}
