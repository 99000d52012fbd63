// What the model needs of its inputs. The readers add the file and line; the library adds the argument's name.
import { distance } from "fastest-levenshtein";
import { itemAt, lastOf, range } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { extent, sum } from "../common/statistics.ts";
import { AGE_GROUPS, type AgeCount, ageLabel, regroup } from "./ages.ts";
import type { IfrGroup, LifeTable } from "./types.ts";

export const OLDEST_POSSIBLE_AGE = 130;

/** No registry counts this many times the true deaths; such a value is a percentage. */
export const MOST_RECORDED = 5;

const rises = (ages: readonly number[]): boolean => ages.every((age, i) => i === 0 || age > itemAt(ages, i - 1));

export function ifrProblem(groups: readonly IfrGroup[]): { index: number; problem: string } | undefined {
  const ages = Array.isArray(groups) ? groups.map((group) => group?.age) : [];
  if (ages[0] !== 0 || !rises(ages) || !ages.every((age) => Number.isInteger(age) && age <= OLDEST_POSSIBLE_AGE)) {
    return { index: 0, problem: "the age groups must start at 0 and rise in whole years." };
  }
  for (const [index, { central, lower, upper }] of groups.entries()) {
    if (![central, lower, upper].every((rate) => isAmount(rate) && rate <= 1)) {
      return { index, problem: "an IFR must be a fraction between 0 and 1." };
    }
    if (lower > central || central > upper) {
      return { index, problem: "the IFR must lie between its lower and upper limit. Check the order of the columns." };
    }
  }
  const { age, lastAge = age } = lastOf(groups);
  if (!(Number.isInteger(lastAge) && lastAge >= age && lastAge <= OLDEST_POSSIBLE_AGE))
    return {
      index: groups.length - 1,
      problem: "the last year of the last group must be a whole year, from its first.",
    };
  if (groups.every((group) => group.central === 0))
    return { index: 0, problem: "at least one IFR must be above zero." };
  return undefined;
}

export function lifeTableProblem({ ages, ex }: LifeTable): string | undefined {
  if (!ages?.every(isAmount) || ages.length !== ex?.length || !rises(ages))
    return "give one life expectancy for each age, with the ages rising.";
  if (ages.length < 5 || itemAt(ages, 0) > 1 || lastOf(ages) < 70) {
    return "a life table needs five ages or more, from 0 or 1 up to at least 70.";
  }
  if (
    !ex.every((years) => isAmount(years) && years > 0 && years <= OLDEST_POSSIBLE_AGE) ||
    lastOf(ex) >= itemAt(ex, 0)
  ) {
    return "remaining life expectancy must be in years, above zero, and lower at the last age than at the first.";
  }
  return undefined;
}

/**
 * The first of two neighbouring ages whose values cannot both be true. Whoever has reached an age will die no younger,
 * on average, than those who had reached an earlier one: age plus remaining life expectancy never falls.
 */
export function impossibleLifeExpectancy({ ages, ex }: LifeTable): { index: number; problem: string } | undefined {
  const rounding = ex.every(Number.isInteger) ? 1 : 0.11;
  for (let index = 0; index < ages.length - 1; index++) {
    const [age, next] = ages.slice(index, index + 2) as [number, number];
    const [years, nextYears] = ex.slice(index, index + 2) as [number, number];
    const both = `remaining life expectancy is ${Number(years.toFixed(2))} at age ${age} and ${Number(nextYears.toFixed(2))} at age ${next}`;
    if (next + nextYears < age + years - rounding) {
      return { index, problem: `${both}, but age plus remaining life expectancy cannot fall.` };
    }
    // It rises only in childhood, and there by less than if half of all infants died.
    const most = age < 10 ? 2 * years : years + 2;
    if (nextYears > most) return { index, problem: `${both}, and cannot rise so far.` };
  }
  return undefined;
}

/** Among fewer people, any age structure can occur. */
const FEWEST_PEOPLE = 20_000;
/** A digit too many or too few is a factor of ten, and real neighbours differ by far less. */
const MOST_FACTOR = 5;

/** A ten-year group that stands far out from its neighbours. */
export function implausibleAgeGroup(groups: readonly AgeCount[]): { age: number; problem: string } | undefined {
  const people = regroup(groups);
  if (sum(people) < FEWEST_PEOPLE) return undefined;
  // The youngest come last: they have one neighbour, which may be the odd one.
  for (const index of [...range(people.length).slice(1), 0]) {
    const count = itemAt(people, index);
    const age = itemAt(AGE_GROUPS, index);
    const [fewest, most] = extent([people[index - 1], people[index + 1]].filter((other) => other !== undefined));
    // The oldest can truly be few, though not none.
    const isTooFew = count === 0 || (index < people.length - 1 && count < fewest / MOST_FACTOR);
    if (!isTooFew && count <= most * MOST_FACTOR) continue;
    return {
      age,
      problem: `has far ${isTooFew ? "fewer" : "more"} people aged ${ageLabel(age)} than of the ages beside.`,
    };
  }
  return undefined;
}

/** Throws if there is a problem with the library's argument `input`. */
export function insist(problem: string | false | undefined, input: string): void {
  if (problem) throw new UserError(`${input}: ${problem}`);
}

const isAmount = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0;

export const amountProblem = (value: unknown): string | false => !isAmount(value) && "give a number, zero or more.";

export const recordedProblem = (share: number): string | false =>
  !(Number.isFinite(share) && share > 0 && share <= MOST_RECORDED) && "give a fraction above zero, such as 0.8.";

export const choiceProblem = (value: string, choices: readonly string[]): string | false =>
  !choices.includes(value) && `choose from ${choices.join(", ")}.`;

/** For nine numbers, one for each age group, that are not all zero. */
export const groupsProblem = (values: readonly number[] | undefined, what: string): string | false =>
  !(values?.length === AGE_GROUPS.length && values.every(isAmount) && sum(values) > 0) &&
  `give the ${what} in each of the nine age groups.`;

export function ageCountsProblem(groups: readonly AgeCount[]): string | false {
  if (!Array.isArray(groups) || !groups.every((group) => isAmount(group?.count)))
    return "give each group's count, zero or more.";
  const ages = groups.map(({ age }) => age);
  const isWhole = ages.every((age) => Number.isInteger(age) && age >= 0 && age <= OLDEST_POSSIBLE_AGE);
  return !(isWhole && rises(ages)) && "give each group's first age in whole years, youngest first.";
}

/** A misspelt optional argument would be left at its default. Other keys are no concern: callers spread their own records. */
export function refuseMisspelt(input: object, optional: readonly string[]): void {
  for (const key of Object.keys(input).filter((name) => !optional.includes(name))) {
    const meant = optional.find(
      (name) => !(name in input) && distance(name, key.toLowerCase()) <= (name.length > 6 ? 2 : 1),
    );
    insist(meant && `there is no such argument. Did you mean "${meant}"?`, key);
  }
}
