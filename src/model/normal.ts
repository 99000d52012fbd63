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
