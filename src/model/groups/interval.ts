// The 95% interval of the sum of several places' infections. It uses no random numbers. docs/method.md has an example.

import { compareText, itemAt, memoize, range } from "../../common/collections.ts";
import { exp, log } from "../../common/maths.ts";
import { sum } from "../../common/statistics.ts";
import { choleskyOf, dot, times } from "../linear-algebra.ts";
import { withUpperTail } from "../normal.ts";
import type { Bounds } from "../types.ts";
import { type Covariance, covarianceOf, type Member } from "./covariance.ts";

export interface Summand extends Member {
  bounds: Bounds;
  /** σ: the standard deviation of ln(infections), before truncation. */
  sd: number;
  /** X(z): its infections at the percentile Φ(z) of its own distribution. */
  infectionsAt(z: number): number;
}

/** One part of the sum: its vector u, and its ln(infections) at evenly spaced z from −4 to 4. */
interface Term {
  vector: Float64Array;
  table: number[];
}

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
const POINTS = 20_000;
const REACH = 4;

/** Normal values that fill each dimension evenly: Φ⁻¹ of the fractional part of j × √prime. */
const pointsFor = memoize((prime: number) =>
  Float64Array.from(range(POINTS), (j) => -withUpperTail(((j + 1) * Math.sqrt(prime)) % 1)),
);

const tableOf = (step: number, infectionsAt: (z: number) => number): number[] =>
  range((2 * REACH) / step + 1).map((at) => log(infectionsAt(at * step - REACH)));

const widthOf = ({ bounds: { lower, upper } }: Summand): number => (upper ?? lower) - lower;

/** The places after the first few move together as one term. What each has of its own is averaged out at three points. */
function restTerm(places: readonly Summand[], first: number, covariance: Covariance): Term {
  const weights = Float64Array.from(places, (place, at) => (at < first ? 0 : widthOf(place) / place.sd));
  const product = covariance(weights);
  const length = Math.sqrt(dot(weights, product));
  const parts = places.slice(first).map(({ sd, infectionsAt }, at) => {
    const r = Math.min(1, Math.max(-1, product[first + at]! / length / sd));
    const e = Math.sqrt(3 * (1 - r * r));
    return (z: number): number => (infectionsAt(r * z - e) + 4 * infectionsAt(r * z) + infectionsAt(r * z + e)) / 6;
  });
  return {
    vector: weights.map((weight) => weight / length),
    table: tableOf(1, (z) => sum(parts.map((part) => part(z)))),
  };
}

/** `places` are sorted, the widest first. */
function percentilesOfSum(places: readonly Summand[]): [lower: number, upper: number] {
  const covariance = covarianceOf(places);
  const terms: Term[] = places.slice(0, PRIMES.length - 1).map(({ sd, infectionsAt }, own) => ({
    vector: Float64Array.from(places, (_, at) => (at === own ? 1 / sd : 0)),
    table: tableOf(0.25, infectionsAt),
  }));
  if (places.length > terms.length) terms.unshift(restTerm(places, terms.length, covariance));
  const vectors = terms.map(({ vector }) => vector);
  const factors = choleskyOf(vectors.map((vector) => times(vectors, covariance(vector))));

  const sums = new Float64Array(POINTS);
  for (const [term, { table }] of terms.entries()) {
    const z = new Float64Array(POINTS);
    for (const [earlier, prime] of PRIMES.slice(0, term + 1).entries()) {
      const [points, factor] = [pointsFor(prime), itemAt(factors, term)[earlier]!];
      for (let j = 0; j < POINTS; j++) z[j]! += factor * points[j]!;
    }
    const steps = table.length - 1;
    for (let j = 0; j < POINTS; j++) {
      const position = ((Math.min(REACH, Math.max(-REACH, z[j]!)) + REACH) * steps) / (2 * REACH);
      const at = Math.min(Math.floor(position), steps - 1);
      sums[j]! += exp(table[at]! + (position - at) * (table[at + 1]! - table[at]!));
    }
  }
  sums.sort();
  const percentile = (rank: number): number => (sums[rank - 1]! + sums[rank]!) / 2;
  return [percentile(POINTS / 40), percentile(POINTS - POINTS / 40)];
}

/** `added` are the sums of the places' estimates and bounds. */
export function intervalOfSum(places: readonly Summand[], added: Bounds): Bounds {
  const isConstant = (place: Summand): boolean => place.deaths === 0 || !(widthOf(place) > 0);
  const varying = places
    .filter((place) => !isConstant(place))
    .sort((a, b) => widthOf(b) - widthOf(a) || compareText(a.place, b.place));
  const [widest, next] = varying;
  if (!widest || places.length === 1) return added;
  const constant = sum(places.filter(isConstant).map(({ bounds }) => bounds.central));
  const [lower, upper] = next ? percentilesOfSum(varying) : [widest.bounds.lower, widest.bounds.upper ?? 0];

  return {
    central: added.central,
    lower: Math.min(lower + constant, added.central),
    upper: Math.max(upper + constant, added.central),
  };
}
