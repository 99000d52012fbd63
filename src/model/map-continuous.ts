import { itemAt, lastOf, range } from "../common/collections.ts";
import { log2, power } from "../common/maths.ts";
import { SINGLE_YEARS } from "./ages.ts";
import { interpolate } from "./spline.ts";
import type { LifeTable, Matches } from "./types.ts";

/** Past a life table's last age, life expectancy is taken to halve in this many years. */
export const HALVING_YEARS = 12;

/**
 * For each single year of the target, taken at its middle, the exact age at which the reference has the same
 * remaining life expectancy.
 */
export function matchContinuously(reference: LifeTable, target: LifeTable): Matches {
  const from = fallingPart(reference);
  const to = fallingPart(target);
  const matchedAt = range(SINGLE_YEARS).map((age) => age + 0.5);
  const ex = matchedAt.map((age) => lifeExpectancyAt(to, age));
  const referenceAges = ex.map((years) => ageWith(from, years));
  return {
    referenceAges,
    matchedAt,
    ex,
    referenceEx: referenceAges.map((age) => lifeExpectancyAt(from, age)),
    unplaced: 0,
  };
}

/** The IFR at an exact age: log-linear between the middles of single years, constant beyond the first and last. */
export function ifrAt(curve: readonly number[], age: number): number {
  const position = Math.min(Math.max(age - 0.5, 0), curve.length - 1);
  const year = Math.floor(position);
  const ifr = itemAt(curve, year);
  return position === year ? ifr : ifr * power(itemAt(curve, year + 1) / ifr, position - year);
}

interface Point {
  age: number;
  ex: number;
}

/** A life table in which life expectancy only falls. */
interface Falling extends LifeTable {
  first: Point;
  last: Point;
}

/** Infant mortality makes life expectancy rise at first. Only the part that falls can be inverted. */
export function fallingPart(table: LifeTable): Falling {
  const points = table.ages.map((age, index) => ({ age, ex: itemAt(table.ex, index) }));
  const pastInfancy = points.filter(({ age }) => age >= 1);
  const first = pastInfancy.reduce((peak, point) => (point.ex > peak.ex ? point : peak));
  const kept = [first];
  for (const point of points) {
    if (point.age > first.age && point.ex < lastOf(kept).ex) kept.push(point);
  }
  return { ages: kept.map(({ age }) => age), ex: kept.map(({ ex }) => ex), first, last: lastOf(kept) };
}

function lifeExpectancyAt({ ages, ex, first, last }: Falling, age: number): number {
  if (age < first.age) return first.ex + first.age - age;
  if (age > last.age) return last.ex * power(2, (last.age - age) / HALVING_YEARS);
  return interpolate(ages, ex, age);
}

/** The inverse of `lifeExpectancyAt`. */
function ageWith({ ages, ex, first, last }: Falling, years: number): number {
  if (years > first.ex) return first.age + first.ex - years;
  if (years < last.ex) return last.age + HALVING_YEARS * log2(last.ex / years);
  return interpolate(ex.toReversed(), ages.toReversed(), years);
}
