import { compareText, groupBy, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { list, whole } from "../../common/format.ts";
import { hintFor } from "../../common/hints.ts";
import { sum } from "../../common/statistics.ts";
import { hint } from "../../common/suggest.ts";
import type { Params } from "../../config/types.ts";
import type { Remember } from "../../engine/run/stage.ts";
import { type AgeCount, regroup } from "../../model/ages.ts";
import type { LifeTable } from "../../model/types.ts";
import type { PlacesFile } from "../layouts/by-age.ts";
import { placeFinder, placeKey } from "../places/countries.ts";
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
    onReplace?: (file: string, own: PlacesFile<T>["places"][0], builtIn: T) => void,
  ): Promise<PlacesFile<T>["places"]> {
    const places = new Map<string, PlacesFile<T>["places"][0]>();
    const [builtIn, own = ""] = roles;
    for (const role of roles) {
      const source = intake.open(role);
      if (!source) continue;
      const file = (await remember(readWorkbook, {
        ...source,
        ...when,
        orNearest: role === builtIn && intake.has(own),
      })) as PlacesFile<T>;
      file.notes.forEach(intake.warn);
      for (const rows of file.passedOver) intake.leaveOut(role, rows, rows.reason);
      ownPlaces.push(
        ...file.places.filter(({ iso3 }) => !iso3).map(({ place, line }) => ({ role, name: place, line })),
      );
      for (const place of file.places) {
        const replaced = places.get(placeKey(place.place));
        if (replaced) onReplace?.(source.file.name, place, replaced);
        places.set(placeKey(place.place), place);
      }
    }
    return [...places.values()].sort((a, b) => compareText(a.place, b.place));
  }

  const tables = await merge<LifeTable>(["wppLifeTables", "lifeTable"], { period: lifeTablePeriod });
  const people = await merge<People>(["wppPopulation", "population"], { year: populationYear }, refuseOtherUnit);
  return {
    lifeTables: new Map(tables.map(({ place, iso3, ages, ex }) => [place, { iso3, ages, ex }])),
    populations: new Map(people.map(({ place, groups }) => [place, regroup(groups)])),
    ownPlaces,
    findLifeTable: placeFinder(tables.map(({ place }) => place)),
    findPopulation: placeFinder(people.map(({ place }) => place)),
  };
}

type People = { groups: AgeCount[] };

/** No country's population differs from the UN's figure by a factor of a hundred. */
function refuseOtherUnit(file: string, own: PlacesFile<People>["places"][0], builtIn: People): void {
  const [given, known] = [own, builtIn].map(({ groups }) => sum(groups.map(({ count }) => count))) as [number, number];
  if (given > known / 100 && given < known * 100) return;
  const fix =
    given < known
      ? `If it is in thousands, say so with ${hintFor("--population-unit thousands", 'unit: "thousands" on the source')}.`
      : "It was read as thousands, or holds too many digits.";
  throw new UserError(
    `${file}, line ${own.line}: the population of ${own.place} is ${whole(given)}, and the UN's is ${whole(known)}. ${fix}`,
  );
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
