import { itemAt, lastOf, range } from "../common/collections.ts";
import { mean } from "../common/statistics.ts";

export const GROUP_WIDTH = 10;

/** First years of the model's age groups: 0-9, …, 70-79, 80+. */
export const AGE_GROUPS: readonly number[] = [0, 10, 20, 30, 40, 50, 60, 70, 80];

/** The open group is taken as ten years wide, so single years run from 0 to 89. */
export const SINGLE_YEARS = 90;

/** A count in an age group that runs from `age` to the next group's; the last group is open. */
export interface AgeCount {
  age: number;
  count: number;
}

/** Where the group at `index` ends (exclusive). An open group is ten years wide. */
export const groupEnd = (ages: readonly number[], index: number): number =>
  ages[index + 1] ?? itemAt(ages, index) + GROUP_WIDTH;

export const ageLabel = (age: number, ages: readonly number[] = AGE_GROUPS): string =>
  age === ages.at(-1) ? `${age}+` : `${age}–${groupEnd(ages, ages.indexOf(age)) - 1}`;

export const isStandardGrouping = (ages: readonly number[]): boolean => ages.join() === AGE_GROUPS.join();

/** The labels of the groups that span more than ten of the years below 90, and are not the last. */
export const wideGroups = (ages: readonly number[]): string[] =>
  ages
    .filter(
      (age, index) => index < ages.length - 1 && Math.min(groupEnd(ages, index), SINGLE_YEARS) - age > GROUP_WIDTH,
    )
    .map((age) => ageLabel(age, ages));

/** The mean of single-year values over each of the nine groups. */
export const groupMeans = (years: readonly number[]): number[] =>
  AGE_GROUPS.map((age) => mean(years.slice(age, age + GROUP_WIDTH)));

/**
 * Moves counts in any grouping into the nine groups. A group that spans several is shared out by the years that it
 * has in each, times that group's weight.
 */
export function regroup(groups: readonly AgeCount[], weights: readonly number[] = AGE_GROUPS.map(() => 1)): number[] {
  const result = AGE_GROUPS.map(() => 0);
  groups.forEach(({ age, count }, index) => {
    // The model's oldest group stands for ten years, however far a group such as 65 to 120 reaches.
    const next = groups[index + 1]?.age ?? Math.max(SINGLE_YEARS, age + 1);
    const end = age < lastOf(AGE_GROUPS) ? Math.min(next, SINGLE_YEARS) : next;
    const reached = range(end - age).map((year) => Math.min(Math.floor((age + year) / GROUP_WIDTH), result.length - 1));
    const total = reached.reduce((sum, group) => sum + itemAt(weights, group), 0);
    for (const group of reached)
      result[group]! += count * (total > 0 ? itemAt(weights, group) / total : 1 / reached.length);
  });
  return result;
}
