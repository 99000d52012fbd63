import { itemAt, range } from "../common/collections.ts";
import { power, square } from "../common/maths.ts";
import { sum } from "../common/statistics.ts";
import { fitSpline } from "./spline.ts";
import type { LifeTable } from "./types.ts";

const SCAN_STEP = 0.25;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** In log10 of the penalty. The grid mapping compares thousandths of a year, so the search must be this fine. */
const TOLERANCE = 1e-6;
/** Close to interpolation the criterion is 0/0 and can dip again; the search stays clear of that end. */
const MOST_DF_PER_KNOT = 0.8;

const penaltyOf = (logPenalty: number): number => power(10, logPenalty);

/** Appendix 2, step 2: the smoothing spline whose penalty minimises generalised cross-validation. */
export function smoothLifeExpectancy({ ages, ex }: LifeTable): LifeTable {
  const n = ages.length;
  const score = (logPenalty: number): number => {
    const { fitted, df } = fitSpline(ages, ex, penaltyOf(logPenalty));
    const residual = sum(fitted.map((value, i) => square(value - itemAt(ex, i))));
    return df > MOST_DF_PER_KNOT * n ? Infinity : residual / n / square(1 - df / n);
  };

  const scan = range(37).map((step) => -2 + step * SCAN_STEP);
  const scores = scan.map(score);
  const best = itemAt(scan, scores.indexOf(Math.min(...scores)));
  const { fitted } = fitSpline(ages, ex, penaltyOf(goldenSection(score, best - SCAN_STEP, best + SCAN_STEP)));
  return { ages, ex: fitted };
}

function goldenSection(score: (at: number) => number, from: number, to: number): number {
  // `near` and `far` bracket the minimum and `best` is the lowest point so far; they swap sides as it narrows.
  let [near, far] = [from, to];
  let best = far - GOLDEN * (far - near);
  let lowest = score(best);
  while (Math.abs(far - near) > TOLERANCE) {
    const probe = near + GOLDEN * (far - near);
    const value = score(probe);
    if (value < lowest) [near, best, lowest] = [best, probe, value];
    else [near, far] = [probe, near];
  }
  return best;
}
