// The method `calibrated`, step 1: the estimate before the survey.
import { log } from "../../common/maths.ts";
import { sum } from "../../common/statistics.ts";
import type { Interval } from "../types.ts";
import { INTERVAL_WIDTH } from "../undercount.ts";

/** An undercount of up to this follows the recorded deaths. The rest is spread evenly over the country's people. */
export const FOLLOWING_UNDERCOUNT = 1.5;

export interface Prior {
  /** A(U), whose logarithm is m. */
  prior: number;
  /** s: the standard deviation of m that comes from the undercount. */
  sd: number;
}

/**
 * `recorded` is D × k, the infections behind the place's recorded deaths. `spread` is R × kc × N ÷ Nc, its share of
 * those behind its country's.
 */
export function priorOf(recorded: number, spread: number, undercount: Interval): Prior {
  const at = (u: number): number => recorded * Math.min(u, FOLLOWING_UNDERCOUNT) + spreadPart(spread, u);
  const lower = at(undercount.lower);
  return { prior: at(undercount.central), sd: lower > 0 ? log(at(undercount.upper) / lower) / INTERVAL_WIDTH : 0 };
}

/** The second term of A(u). */
export const spreadPart = (spread: number, undercount: number): number =>
  Math.max(0, undercount - FOLLOWING_UNDERCOUNT) * spread;

/** A national round is compared with the sum of the regions. */
export function summedPrior(regions: readonly Prior[]): Prior {
  const prior = sum(regions.map((region) => region.prior));
  return { prior, sd: sum(regions.map((region) => region.sd * region.prior)) / prior };
}
