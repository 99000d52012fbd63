import { compareText, groupBy, unique } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { list } from "../common/format.ts";
import { hint } from "../common/suggest.ts";
import type { Params } from "../config/types.ts";
import { type AgeCount, regroup } from "../model/ages.ts";
import type { LifeTable } from "../model/types.ts";
import type { Remember } from "../pipeline/stage.ts";
import { placeFinder, placeKey } from "../places/countries.ts";
import type { PlacesFile } from "../readers/by-age.ts";
import type { InputRows, Intake } from "./intake.ts";
import { readWorkbook } from "./read-workbook.ts";

export interface Demography {
  /** By place name, in alphabetical order. */
  lifeTables: Map<string, LifeTable & { iso3: string | null }>;
  /** People in the nine groups. */
  populations: Map<string, number[]>;
  /** The places that are no countries, and so must come from the user's files. */
  ownPlaces: (InputRows & { role: string })[];
  findLifeTable(typed: string): string | undefined;
  findPopulation(typed: string): string | undefined;
}

/** The UN's life tables and populations. A user's own files add places, and replace those that both have. */
export async function readDemography(
  intake: Intake,
  { lifeTablePeriod, populationYear }: Pick<Params, "lifeTablePeriod" | "populationYear">,
  remember: Remember,
): Promise<Demography> {
  const ownPlaces: Demography["ownPlaces"] = [];
  async function merge<T>(
    roles: string[],
    when: { period: string } | { year: number },
  ): Promise<PlacesFile<T>["places"]> {
    const places = new Map<string, PlacesFile<T>["places"][0]>();
    for (const role of roles) {
      const source = intake.open(role);
      if (!source) continue;
      const file = (await remember(readWorkbook, { ...source, ...when })) as PlacesFile<T>;
      file.notes.forEach(intake.warn);
      for (const rows of file.passedOver) intake.leaveOut(role, rows, rows.reason);
      ownPlaces.push(
        ...file.places.filter(({ iso3 }) => !iso3).map(({ place, line }) => ({ role, name: place, line })),
      );
      for (const place of file.places) places.set(placeKey(place.place), place);
    }
    return [...places.values()].sort((a, b) => compareText(a.place, b.place));
  }

  const tables = await merge<LifeTable>(["wppLifeTables", "lifeTable"], { period: lifeTablePeriod });
  const people = await merge<{ groups: AgeCount[] }>(["wppPopulation", "population"], { year: populationYear });
  return {
    lifeTables: new Map(tables.map(({ place, iso3, ages, ex }) => [place, { iso3, ages, ex }])),
    populations: new Map(people.map(({ place, groups }) => [place, regroup(groups)])),
    ownPlaces,
    findLifeTable: placeFinder(tables.map(({ place }) => place)),
    findPopulation: placeFinder(people.map(({ place }) => place)),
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

/** A misspelt name in the user's own table would otherwise leave the UN's in use, unnoticed. */
export function warnOfUnusedTables(intake: Intake, { ownPlaces }: Demography, used: readonly (string | null)[]): void {
  const names = used.filter((name) => name !== null);
  const find = placeFinder(names);
  const unused = ownPlaces.filter(({ name }) => !find(name));
  for (const [role, rows] of groupBy(unused, (place) => place.role)) {
    const first = rows[0]!;
    const listed = list(
      rows.map(({ name }) => `"${name}"`),
      3,
    );
    intake.warn(
      `${intake.open(role)!.file.name}, line ${first.line}: no estimate uses ${listed}. ${hint(first.name, unique(names))}`.trim(),
    );
  }
}
