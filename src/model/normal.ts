// The standard normal distribution. Libraries compute it with Math.exp, whose last bit depends on the processor.
import { exp, log, polynomial, series } from "../common/maths.ts";

/** The 97.5th percentile. */
export const Z_95 = 1.959963984540054;

const ROOT_OF_TWO_PI = Math.sqrt(2 * Math.PI);

/** Below this the series is exact to the last bits, and above it the continued fraction is. */
const SERIES_LIMIT = 2;
const oddFactorial = (n: number): number => (n < 2 ? 1 : n * oddFactorial(n - 2));
const SERIES = series(24, (n) => 1 / oddFactorial(2 * n + 1));

const density = (z: number): number => exp((-z * z) / 2) / ROOT_OF_TWO_PI;

/** The probability of a value above z (Abramowitz and Stegun 1964, 26.2.11 and 26.2.14). */
export function upperTail(z: number): number {
  if (Math.abs(z) <= SERIES_LIMIT) return 0.5 - density(z) * z * polynomial(SERIES, z * z);
  if (z < 0) return 1 - upperTail(-z);
  let denominator = z;
  for (let term = Math.ceil(12 + 400 / (z * z)); term > 0; term--) denominator = z + term / denominator;
  return density(z) / denominator;
}

/** The z whose upper tail is `tail`, however small that is. */
export function withUpperTail(tail: number): number {
  if (tail > 0.5) return -withUpperTail(1 - tail);
  if (tail === 0.5) return 0;
  if (tail === 0) return Infinity;
  // A start within 0.003 (the same book, 26.2.22). Each of Halley's steps then triples the digits.
  const t = Math.sqrt(-2 * log(tail));
  let z = t - polynomial([2.30753, 0.27061], t) / polynomial([1, 0.99229, 0.04481], t);
  for (let step = 0; step < 3; step++) {
    const newton = (upperTail(z) - tail) / density(z);
    z += newton / (1 - (z * newton) / 2);
  }
  return z;
}

/** The value that has `share` below it, if the distribution is truncated to a range. Either end may be infinite. */
export function truncatedNormalQuantile(share: number, from: number, to: number): number {
  // Probabilities near one have no digits left, so a range in the lower tail is mirrored into the upper.
  if (to < 0) return -truncatedNormalQuantile(1 - share, -to, -from);
  const tail = (1 - share) * upperTail(from) + share * upperTail(to);
  // Past 35 standard deviations the tail soon underflows, and nearly all of it lies at its start.
  if (from > 35) return from;
  return Math.min(Math.max(withUpperTail(tail), from), to);
}
