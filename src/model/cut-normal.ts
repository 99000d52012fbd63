// The standard normal distribution, cut to a range and scaled to sum to one.
import { cumulativeNormal, densityNormal, quantileNormal } from "vega-statistics";

/** The library's quantile works through 2p − 1, which loses its digits below this. */
const SMALLEST_DIRECT_TAIL = 1e-6;
const NEWTON_STEPS = 8;

const upperTail = (z: number): number => cumulativeNormal(-z);

/** The z whose upper tail is `tail`, however small that is. */
function withUpperTail(tail: number): number {
  if (tail >= SMALLEST_DIRECT_TAIL) return -quantileNormal(tail);
  // Newton's method on the logarithm of the tail, from its leading term.
  let z = Math.sqrt(-2 * Math.log(tail)) - 0.5;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    z += (Math.log(upperTail(z) / tail) * upperTail(z)) / densityNormal(z);
  }
  return z;
}

/** The value that has `share` of the cut distribution below it. `from` and `to` may be infinite. */
export function cutNormalQuantile(share: number, from: number, to: number): number {
  // Probabilities near one have no digits left, so a range in the lower tail is mirrored into the upper.
  if (to < 0) return -cutNormalQuantile(1 - share, -to, -from);
  const tail = (1 - share) * upperTail(from) + share * upperTail(to);
  // Past 35 standard deviations the tail soon underflows, and nearly all of it lies at its start.
  if (from > 35) return from;
  return Math.min(Math.max(withUpperTail(tail), from), to);
}
