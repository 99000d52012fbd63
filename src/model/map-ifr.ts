import { itemAt, mustExist, range } from "../common/collections.ts";
import { groupMeans, SINGLE_YEARS } from "./ages.ts";
import { ifrAt, matchContinuously } from "./map-continuous.ts";
import { matchOnGrid, placeOnGrid } from "./map-grid.ts";
import { eachLimit, type Interval, type LifeTable, type Mapping, type Matches } from "./types.ts";

export interface MappedIfr {
  /** The IFRs of the nine age groups. */
  groups: Interval<number[]>;
  /** The central IFR at each single year, 0 to 89. A group's IFR is the mean of its ten. */
  years: number[];
  /** The reference age behind each single year; null where the grid mapping filled a gap. */
  referenceAges: (number | null)[];
  /** How many reference ages the grid mapping could not place. */
  unplaced: number;
}

/**
 * Appendix 2, step 3: people with the same remaining life expectancy get the same IFR.
 * For the mapping `grid` the life tables are already smoothed; the mapping `none` does not look at them.
 */
export function mapIfr(
  curves: Interval<number[]>,
  mapping: Mapping,
  reference: LifeTable,
  target: LifeTable,
): MappedIfr {
  const { referenceAges, unplaced } = matchAges(mapping, reference, target);
  const years = eachLimit((limit) => ifrsAt(referenceAges, curves[limit], mapping));
  return { groups: groupIfrs(years), years: years.central, referenceAges, unplaced };
}

/** For each single year of the target, the reference age with the same remaining life expectancy. */
export function matchAges(mapping: Mapping, reference: LifeTable, target: LifeTable): Matches {
  if (mapping === "grid") return matchOnGrid(reference, target);
  if (mapping === "continuous") return matchContinuously(reference, target);
  const [referenceAges, none] = [range(SINGLE_YEARS).map((age) => age + 0.5), range(SINGLE_YEARS).map(() => null)];
  return { referenceAges, matchedAt: none, ex: none, referenceEx: none, unplaced: 0 };
}

/** The reference's IFRs at those ages. Only the grid mapping leaves an age unmatched. */
export function ifrsAt(
  referenceAges: readonly (number | null)[],
  curve: readonly number[],
  mapping: Mapping,
): number[] {
  if (mapping === "grid") return placeOnGrid(curve, referenceAges);
  return referenceAges.map((age) => ifrAt(curve, mustExist(age, "a matched age")));
}

/** Each group's mean. Limits are mapped apart and can cross the central value: that value stays, and they take the extremes. */
function groupIfrs(years: Interval<number[]>): Interval<number[]> {
  const { central, lower, upper } = eachLimit((limit) => groupMeans(years[limit]));
  return {
    central,
    lower: central.map((ifr, group) => Math.min(ifr, itemAt(lower, group), itemAt(upper, group))),
    upper: central.map((ifr, group) => Math.max(ifr, itemAt(lower, group), itemAt(upper, group))),
  };
}
