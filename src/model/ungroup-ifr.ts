import { itemAt, lastOf, range } from "../common/collections.ts";
import { exp, log } from "../common/maths.ts";
import { mean, sum } from "../common/statistics.ts";
import { AGE_GROUPS, GROUP_WIDTH, groupMeans, isStandardGrouping, SINGLE_YEARS } from "./ages.ts";
import { interpolate, sampleSpline } from "./spline.ts";
import { eachLimit, type IfrGroup, type Interval, type Mapping } from "./types.ts";

/** IFRs by single year of age, from age 0. */
export interface IfrCurves extends Interval<number[]> {
  shape: "spline" | "positive";
}

const OLDEST_AGE = 100;
const ADJUSTMENTS = 200;

/**
 * Appendix 2, step 1. The grid mapping uses the paper's spline, unless the set does not come in the nine groups or the
 * spline is not positive in one of its three columns. Then, and for the other mappings, the positive curve serves.
 */
export function ungroupIfr(set: readonly IfrGroup[], mapping: Mapping): IfrCurves {
  const ages = set.map((group) => group.age);
  const values = replaceZeros(set);
  if (mapping === "grid" && isStandardGrouping(ages)) {
    const curves = eachLimit((limit) => splineCurve(values[limit]));
    if ([curves.central, curves.lower, curves.upper].every((curve) => curve.every((ifr) => ifr > 0)))
      return { shape: "spline", ...curves };
  }
  const last = lastOf(set);
  const curveOf = (rates: number[]): number[] => {
    if (!isOpenEarly(last)) return positiveCurve(ages, rates, (last.lastAge ?? last.age + GROUP_WIDTH - 1) + 1);
    const younger = set.length > 1 ? positiveCurve(ages.slice(0, -1), rates.slice(0, -1), last.age) : [];
    return range(OLDEST_AGE + 1).map((age) => (age < last.age ? itemAt(younger, age) : lastOf(rates)));
  };
  return { shape: "positive", ...eachLimit((limit) => curveOf(values[limit])) };
}

/** A last group such as 65+ gives one average for all who are older. It is not the rate at 65 to 74, so it is never extrapolated. */
export const isOpenEarly = ({ age, lastAge = Infinity }: IfrGroup): boolean =>
  age < lastOf(AGE_GROUPS) && lastAge >= SINGLE_YEARS - 1;

/** The rate of each of the nine groups, if every year has the rate of its own group in `set`. */
export function stepRates(set: readonly IfrGroup[]): number[] {
  const ages = set.map(({ age }) => age);
  return groupMeans(stepCurve(ages, replaceZeros(set).central, SINGLE_YEARS));
}

const stepCurve = (ages: readonly number[], values: readonly number[], years: number): number[] =>
  range(years).map((year) => values[ages.findLastIndex((age) => age <= year)]!);

/** A printed zero is a rate too small to print. It becomes half the smallest positive value of its set. */
function replaceZeros(set: readonly IfrGroup[]): Interval<number[]> {
  const positive = set.flatMap(({ central, lower, upper }) => [central, lower, upper]).filter((ifr) => ifr > 0);
  const floor = Math.min(...positive) / 2;
  return eachLimit((limit) => set.map((group) => group[limit] || floor));
}

/** Differences of a natural spline through the running sum of the group values. */
function splineCurve(values: readonly number[]): number[] {
  const knots = [...AGE_GROUPS, SINGLE_YEARS];
  const sums = knots.map((_, count) => sum(values.slice(0, count)));
  const running = sampleSpline(knots, sums, SINGLE_YEARS + 1);
  return range(SINGLE_YEARS).map((age) => GROUP_WIDTH * (itemAt(running, age + 1) - itemAt(running, age)));
}

/** Log-linear pieces between group midpoints, never above 1, adjusted until each group's mean equals its value. The last ends before `end`. */
function positiveCurve(ages: readonly number[], values: readonly number[], end: number): number[] {
  const endOf = (group: number): number => ages[group + 1] ?? end;
  const midpoints = ages.map((age, group) => (age + endOf(group)) / 2);
  const years = range(Math.max(OLDEST_AGE + 1, end));
  const shortfalls = (curve: number[]): number[] =>
    ages.map((age, group) => itemAt(values, group) / mean(curve.slice(age, endOf(group))));

  let heights = values.map(log);
  let curve: number[] = [];
  for (let round = 0; round < ADJUSTMENTS; round++) {
    curve = years.map((age) => exp(Math.min(0, interpolate(midpoints, heights, age + 0.5))));
    const factors = shortfalls(curve);
    if (factors.every((factor) => Math.abs(factor - 1) < 1e-14)) return curve;
    heights = heights.map((height, group) => height + 0.8 * log(itemAt(factors, group)));
  }
  // Values that zigzag wildly fit no such line. A step function always has the right means.
  return stepCurve(ages, values, years.length);
}
