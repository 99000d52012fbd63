import { range } from "../common/collections.ts";
import { power } from "../common/statistics.ts";
import { SINGLE_YEARS } from "./ages.ts";
import { interpolate } from "./spline.ts";
import type { LifeTable } from "./types.ts";

/** Past a life table's last age, life expectancy is taken to halve in this many years. */
const HALVING_YEARS = 12;

/**
 * For each single year of the target, taken at its middle, the exact age at which the reference has the same
 * remaining life expectancy.
 */
export function matchContinuously(reference: LifeTable, target: LifeTable): number[] {
  const from = fallingPart(reference);
  const to = fallingPart(target);
  return range(SINGLE_YEARS).map((age) => ageWith(from, lifeExpectancyAt(to, age + 0.5)));
}

/** The IFR at an exact age: log-linear between the middles of single years, constant beyond the first and last. */
export function ifrAt(curve: readonly number[], age: number): number {
  const position = Math.min(Math.max(age - 0.5, 0), curve.length - 1);
  const year = Math.floor(position);
  return position === year ? curve[year]! : curve[year]! * power(curve[year + 1]! / curve[year]!, position - year);
}

/** Infant mortality makes life expectancy rise at first. Only the part that falls can be inverted. */
function fallingPart({ ages, ex }: LifeTable): LifeTable {
  const peak = ex.indexOf(Math.max(...ex.filter((_, i) => ages[i]! >= 1)), ages[0]! < 1 ? 1 : 0);
  const kept = [peak];
  for (let i = peak + 1; i < ages.length; i++) if (ex[i]! < ex[kept.at(-1)!]!) kept.push(i);
  return { ages: kept.map((i) => ages[i]!), ex: kept.map((i) => ex[i]!) };
}

function lifeExpectancyAt({ ages, ex }: LifeTable, age: number): number {
  if (age < ages[0]!) return ex[0]! + ages[0]! - age;
  if (age > ages.at(-1)!) return ex.at(-1)! * power(2, (ages.at(-1)! - age) / HALVING_YEARS);
  return interpolate(ages, ex, age);
}

/** The inverse of `lifeExpectancyAt`. */
function ageWith({ ages, ex }: LifeTable, years: number): number {
  if (years > ex[0]!) return ages[0]! + ex[0]! - years;
  if (years < ex.at(-1)!) return ages.at(-1)! + HALVING_YEARS * Math.log2(ex.at(-1)! / years);
  return interpolate(ex.toReversed(), ages.toReversed(), years);
}
