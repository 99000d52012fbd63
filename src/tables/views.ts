// Tables as the model's plain inputs.

import { groupBy, itemAt, mapEntries, mustExist, type NonEmpty } from "../common/collections.ts";
import type { Row } from "../engine/table.ts";
import type { AgeCount } from "../model/ages.ts";
import { AGE_GROUPS } from "../model/ages.ts";
import type { IfrGroup, LifeTable } from "../model/types.ts";
import { undercountFromShare } from "../model/undercount.ts";
import type { undercount } from "./correction.ts";
import type { ifrSets, population } from "./inputs.ts";
import { intervalOf, toColumns } from "./intervals.ts";

export interface IfrSet {
  name: string;
  label: string;
  reference: string | null;
  groups: IfrGroup[];
}

export const byPlace = <R extends { place: string }>(rows: readonly R[]): Map<string, NonEmpty<R>> =>
  groupBy(rows, (row) => row.place);

export const lifeTablesOf = (rows: readonly { place: string; age: number; ex: number }[]): Map<string, LifeTable> =>
  mapEntries(byPlace(rows), (group) => ({ ages: group.map((row) => row.age), ex: group.map((row) => row.ex) }));

export const populationsOf = (rows: readonly { place: string; population: number }[]): Map<string, number[]> =>
  mapEntries(byPlace(rows), (group) => group.map((row) => row.population));

export const deathsByAgeOf = (
  rows: readonly { place: string; age: number; deaths: number }[],
): Map<string, AgeCount[]> =>
  mapEntries(byPlace(rows), (group) => group.map(({ age, deaths }) => ({ age, count: deaths })));

/** The set named `first` comes first, and the others keep their order. */
export function ifrSetsOf(rows: readonly Row<typeof ifrSets>[], first: string): NonEmpty<IfrSet> {
  const sets = [...groupBy(rows, (row) => row.ifr_set)].map(([name, own]) => ({
    name,
    label: own[0].label,
    reference: own[0].reference,
    groups: own.map((row) => ({
      age: row.age,
      ...intervalOf(row, "ifr"),
      ...(row.last_age && { lastAge: row.last_age }),
    })),
  }));
  const main = mustExist(
    sets.find(({ name }) => name === first),
    `the IFR set ${first}`,
  );
  return [main, ...sets.filter((set) => set !== main)];
}

/** The other way: a place's people in the nine groups, as rows. */
export const populationRows = (place: string, people: readonly number[]): Row<typeof population>[] =>
  AGE_GROUPS.map((age, group) => ({ place, age, population: itemAt(people, group) }));

export type Known<R, Name extends keyof R> = R & { [Column in Name]: NonNullable<R[Column]> };

/** The rows that have a value in each of these columns. */
export const known = <R, Name extends keyof R>(rows: readonly R[], ...names: Name[]): Known<R, Name>[] =>
  rows.filter((row): row is Known<R, Name> => names.every((name) => row[name] !== null));

/** The columns of table undercount for a place that has none. */
export const NO_UNDERCOUNT = {
  undercount: 1,
  undercount_sd: 0,
  undercount_lower: 1,
  undercount_upper: 1,
  doubtful: false,
  excess_of: null,
  date: null,
  excess: null,
  excess_lower: null,
  excess_upper: null,
  excess_line: null,
  recorded_deaths: null,
  recorded_role: null,
  recorded_line: null,
  problem: null,
  partial_deaths: null,
  partial_of: null,
  partial_date: null,
  excess_lines: null,
  recorded_from: null,
};

/** The same for a share of deaths recorded that the user gives. */
export function undercountOfShare(recorded: number): Omit<Row<typeof undercount>, "place"> {
  const { factor, sd } = undercountFromShare(recorded);
  return { ...NO_UNDERCOUNT, basis: "recorded", ...toColumns("undercount", () => factor), undercount_sd: sd };
}
