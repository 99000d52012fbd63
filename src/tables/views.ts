// Tables as the model's plain inputs.

import { groupBy, itemAt, mapEntries, nonEmpty, type Some } from "../common/collections.ts";
import type { Row } from "../engine/table.ts";
import type { AgeCount } from "../model/ages.ts";
import { AGE_GROUPS } from "../model/ages.ts";
import type { IfrGroup, LifeTable } from "../model/types.ts";
import type { ifrSets, population } from "./inputs.ts";
import { intervalOf } from "./intervals.ts";

export interface IfrSet {
  name: string;
  label: string;
  reference: string | null;
  groups: IfrGroup[];
}

export const byPlace = <R extends { place: string }>(rows: readonly R[]): Map<string, Some<R>> =>
  groupBy(rows, (row) => row.place);

export const lifeTablesOf = (rows: readonly { place: string; age: number; ex: number }[]): Map<string, LifeTable> =>
  mapEntries(byPlace(rows), (group) => ({ ages: group.map((row) => row.age), ex: group.map((row) => row.ex) }));

export const populationsOf = (rows: readonly { place: string; population: number }[]): Map<string, number[]> =>
  mapEntries(byPlace(rows), (group) => group.map((row) => row.population));

export const deathsByAgeOf = (
  rows: readonly { place: string; age: number; deaths: number }[],
): Map<string, AgeCount[]> =>
  mapEntries(byPlace(rows), (group) => group.map(({ age, deaths }) => ({ age, count: deaths })));

/** The analysis's main set comes first. */
export function ifrSetsOf(rows: readonly Row<typeof ifrSets>[]): Some<IfrSet> {
  const sets = [...groupBy(rows, (row) => row.ifr_set)].map(([name, own]) => ({
    name,
    label: own[0].label,
    reference: own[0].reference,
    groups: own.map((row) => ({ age: row.age, ...intervalOf(row, "ifr") })),
  }));
  return nonEmpty(sets, "the main IFR set");
}

/** The other way: a place's people in the nine groups, as rows. */
export const populationRows = (place: string, people: readonly number[]): Row<typeof population>[] =>
  AGE_GROUPS.map((age, group) => ({ place, age, population: itemAt(people, group) }));

export type Known<R, Name extends keyof R> = R & { [Column in Name]: NonNullable<R[Column]> };

/** The rows that have a value in each of these columns. */
export const known = <R, Name extends keyof R>(rows: readonly R[], ...names: Name[]): Known<R, Name>[] =>
  rows.filter((row): row is Known<R, Name> => names.every((name) => row[name] !== null));
