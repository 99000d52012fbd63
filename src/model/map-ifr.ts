import { range } from "../common/collections.ts";
import { groupMeans, SINGLE_YEARS } from "./ages.ts";
import { ifrAt, matchContinuously } from "./map-continuous.ts";
import { matchOnGrid, placeOnGrid } from "./map-grid.ts";
import { smoothLifeExpectancy } from "./smooth-life-expectancy.ts";
import { eachLimit, type Interval, type LifeTable, type Mapping } from "./types.ts";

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

/** The life table as a mapping reads it: smoothed for the grid, otherwise as it is. */
export const prepareLifeTable = (table: LifeTable, mapping: Mapping): LifeTable =>
  mapping === "grid" ? smoothLifeExpectancy(table) : table;

/**
 * Appendix 2, step 3: people with the same remaining life expectancy get the same IFR.
 * The life tables come from `prepareLifeTable`; the mapping `none` does not look at them.
 */
export function mapIfr(
  curves: Interval<number[]>,
  mapping: Mapping,
  reference: LifeTable,
  target: LifeTable,
): MappedIfr {
  const { referenceAges, unplaced } =
    mapping === "grid"
      ? matchOnGrid(reference, target)
      : {
          referenceAges:
            mapping === "none" ? range(SINGLE_YEARS).map((age) => age + 0.5) : matchContinuously(reference, target),
          unplaced: 0,
        };
  const years = eachLimit((limit) =>
    mapping === "grid"
      ? placeOnGrid(curves[limit], referenceAges)
      : referenceAges.map((age) => ifrAt(curves[limit], age!)),
  );
  return {
    groups: inOrder(eachLimit((limit) => groupMeans(years[limit]))),
    years: years.central,
    referenceAges,
    unplaced,
  };
}

/** Limits are mapped apart and can cross the central value. That value stays; the limits take the extremes. */
function inOrder({ central, lower, upper }: Interval<number[]>): Interval<number[]> {
  return {
    central,
    lower: central.map((ifr, group) => Math.min(ifr, lower[group]!, upper[group]!)),
    upper: central.map((ifr, group) => Math.max(ifr, lower[group]!, upper[group]!)),
  };
}
