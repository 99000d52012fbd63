// The method `corrected`, steps 1 and 3 to 5: from deaths to a distribution of infections.
import { exp, log } from "../common/maths.ts";
import { median } from "../common/statistics.ts";
import { truncatedNormalQuantile } from "./normal.ts";
import { type Bounds, eachLimit, type Interval } from "./types.ts";
import type { Undercount } from "./undercount.ts";

/** τ: the model's own error, as a standard deviation of ln(infections). */
export const MODEL_ERROR = 0.7;

/** Turns a median absolute error into the standard deviation of a normal distribution. */
export const MEDIAN_TO_SD = 1.4826;
const LARGE_CUT = 0.25;

export interface Evidence {
  /** D: cumulative recorded deaths. */
  deaths: number;
  /** k: infections for each death. */
  perDeath: number;
  undercount: Undercount;
  /** The least and the most that infections can be. Null if unknown. */
  confirmed: number | null;
  population: number | null;
}

type Spread = { deaths: number; undercount: Pick<Undercount, "sd"> };

/** Step 3: the median before the cut, D U k. */
export const untruncatedMedian = ({ deaths, undercount, perDeath }: Evidence): number =>
  deaths * undercount.factor * perDeath;

/** Step 3: the three parts of the variance of ln(infections), τ² + s² + 1 ÷ D. */
export const varianceOf = ({ deaths, undercount }: Spread): Record<"model" | "undercount" | "chance", number> => ({
  model: MODEL_ERROR * MODEL_ERROR,
  undercount: undercount.sd * undercount.sd,
  chance: 1 / deaths,
});

export const PERCENTILES: Interval = { central: 0.5, lower: 0.025, upper: 0.975 };

/** Step 3: the standard deviation of ln(infections). */
export function sdOf(evidence: Spread): number {
  const { model, undercount, chance } = varianceOf(evidence);
  return Math.sqrt(model + undercount + chance);
}

type Limits = Pick<Evidence, "deaths" | "confirmed" | "population">;

/** Step 4: the value that has `share` below it, in a log-normal distribution that is truncated to what is possible. */
export function truncatedPercentile(
  median: number,
  sd: number,
  { confirmed, population }: Limits,
  share: number,
): number {
  const most = population ?? Infinity;
  const least = Math.min(confirmed ?? 0, most);
  const infections =
    median * exp(sd * truncatedNormalQuantile(share, log(least / median) / sd, log(most / median) / sd));
  // Rounding must not carry a value past either end.
  return Math.min(Math.max(infections, least), most);
}

/** Steps 4 and 5: the estimate or a bound. Without deaths there is no upper one. */
export function truncatedBound(median: number, sd: number, limits: Limits, bound: keyof Interval): number | null {
  if (limits.deaths > 0) return truncatedPercentile(median, sd, limits, PERCENTILES[bound]);
  return bound === "upper" ? null : Math.min(limits.confirmed ?? 0, limits.population ?? Infinity);
}

export const correctedBound = (evidence: Evidence, bound: keyof Interval): number | null =>
  truncatedBound(untruncatedMedian(evidence), sdOf(evidence), evidence, bound);

/** The median and the 95% interval. */
export const correctedInfections = (evidence: Evidence): Bounds =>
  eachLimit((bound) => correctedBound(evidence, bound)) as Bounds;

/** The same from the recorded deaths alone, with no undercount and no cut: what equation 4 compares with a survey. */
export function uncorrectedInfections(deaths: number, perDeath: number): Interval {
  const evidence = { deaths, perDeath, undercount: { factor: 1, sd: 0 }, confirmed: null, population: null };
  const { central, lower, upper } = correctedInfections(evidence);
  return { central, lower, upper: upper ?? 0 };
}

/** Whether truncation moves the median by over a quarter. */
export const isLargeCut = (before: number, after: number): boolean =>
  before > 0 && Math.abs(after / before - 1) > LARGE_CUT;

/** τ as surveys show it, from each place's log(estimate ÷ survey). */
export const modelErrorOf = (logErrors: readonly number[]): number => MEDIAN_TO_SD * median(logErrors.map(Math.abs));
