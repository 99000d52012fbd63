import { mapEntries } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hint } from "../../common/suggest.ts";
import type { Row } from "../../engine/table.ts";
import type { AgeCount } from "../../model/ages.ts";
import type { LifeTable } from "../../model/types.ts";
import type { lifeExpectancy } from "../../tables/inputs.ts";
import type { ageStructures, openPopulations, ownDemography } from "../../tables/steps.ts";
import { byPlace, populationsOf } from "../../tables/views.ts";
import { countryNamed, placeFinder } from "../places/countries.ts";

export interface Demography {
  /** By place name, in alphabetical order. */
  lifeTables: Map<string, LifeTable & { iso3: string | null }>;
  /** People in the nine groups. */
  populations: Map<string, number[]>;
  /** People in groups of which one is wide, or whose last starts below 80. */
  openPopulations: Map<string, AgeCount[]>;
  findLifeTable(typed: string): string | undefined;
  findPopulation(typed: string): string | undefined;
  /** A country's name, if the user's file in this role has it among regions. */
  findNamesake(role: string, typed: string): string | undefined;
}

/** The tables of life expectancy and age structures, as the joining of other sources asks of them. */
export function demographyOf(
  lifeTableRows: readonly Row<typeof lifeExpectancy>[],
  populationRows: readonly Row<typeof ageStructures>[],
  openRows: readonly Row<typeof openPopulations>[] = [],
  ownRows: readonly Row<typeof ownDemography>[] = [],
): Demography {
  const lifeTables = mapEntries(byPlace(lifeTableRows), (own) => ({
    iso3: own[0].iso3,
    ages: own.map(({ age }) => age),
    ex: own.map(({ ex }) => ex),
  }));
  const populations = populationsOf(populationRows);
  return {
    lifeTables,
    populations,
    openPopulations: byPlace(openRows),
    findNamesake(role, typed) {
      const name = countryNamed(typed)?.name;
      return name && ownRows.find((row) => row.role === role && row.place === name)?.place;
    },
    findLifeTable: placeFinder([...lifeTables.keys()]),
    findPopulation: placeFinder([...populations.keys(), ...byPlace(openRows).keys()]),
  };
}

/** The place with a life table that a setting names. */
export function lifeTableNamed({ findLifeTable, lifeTables }: Demography, typed: string, setting: string): string {
  const place = findLifeTable(typed);
  if (place) return place;
  throw new UserError(
    `"${setting}" names ${typed}, which has no life table. ${hint(typed, [...lifeTables.keys()]) || "Name a country, or give a life table for it."}`,
  );
}
