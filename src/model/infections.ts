import { itemAt } from "../common/collections.ts";
import { sum } from "../common/statistics.ts";
import { amountProblem, insist } from "./requirements.ts";
import { IFR_LIMIT } from "./split-deaths.ts";
import { eachLimit, type Interval } from "./types.ts";

/** Equation 3 for a single death: Σ share ÷ IFR. The model is linear, so this one factor serves every day. */
export const infectionsPerDeath = (shares: readonly number[], ifr: readonly number[]): number =>
  sum(shares.map((share, group) => share / itemAt(ifr, group)));

/** The same for the central estimate and both bounds. A bound moves every age to its IFR limit together. */
export const infectionsPerDeathInterval = (
  shares: Interval<readonly number[]>,
  ifr: Interval<readonly number[]>,
): Interval => eachLimit((bound) => infectionsPerDeath(shares[bound], ifr[IFR_LIMIT[bound]]));

/** Equation 4: the fraction of deaths that must have been recorded for both `estimate` and `other` to hold. */
export function biasFactor(estimate: Interval, other: number): Interval {
  insist(!(Number.isFinite(other) && other > 0) && "give a number above zero.", "other");
  return eachLimit((bound) => {
    insist(amountProblem(estimate?.[bound]), `estimate.${bound}`);
    return estimate[bound] / other;
  });
}
