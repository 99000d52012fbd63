// The UN's life tables and populations. A user's own files add places, and replace those that both have.

import { compareText, lastOf } from "../../common/collections.ts";
import { fileError } from "../../common/errors.ts";
import { whole } from "../../common/format.ts";
import { hintFor, type Message, say } from "../../common/message.ts";
import { sum } from "../../common/statistics.ts";
import type { Remember } from "../../engine/graph/stage.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, type AgeCount, wideGroups } from "../../model/ages.ts";
import type { LifeTable } from "../../model/types.ts";
import type { ownDemography } from "../../tables/steps.ts";
import type { PlacesFile } from "../kinds/by-age.ts";
import { foldName } from "../places/countries.ts";
import { areOfCountries } from "../places/match.ts";
import type { Intake } from "./intake.ts";
import { readWorkbook } from "./read-workbook.ts";

type Place<T> = PlacesFile<T>["places"][number];

interface Reading<T> {
  /** In alphabetical order. */
  places: Place<T>[];
  /** The user's places that are no countries, or that stand among regions as Georgia may. */
  own: Row<typeof ownDemography>[];
  /** Those with a wide or open age group, which must still be split. They replace no other. */
  open: Place<T>[];
}

interface Kind<T> {
  input: string;
  builtInRole: string;
  ownRole: string;
  when: { period: string } | { year: number };
  isOpen?(place: T): boolean;
  isWide?(place: T): boolean;
  checkReplacement?(file: string, own: Place<T>, builtIn: T): void;
}

export const readAllLifeTables = (intake: Intake, period: string, remember: Remember): Promise<Reading<LifeTable>> =>
  readBoth(intake, remember, {
    input: "life expectancy",
    builtInRole: "wppLifeTables",
    ownRole: "lifeTable",
    when: { period },
  });

export const readAllPopulations = (intake: Intake, year: number, remember: Remember): Promise<Reading<People>> =>
  readBoth(intake, remember, {
    input: "population by age",
    builtInRole: "wppPopulation",
    ownRole: "population",
    when: { year },
    isOpen: ({ groups }) => lastOf(groups).age < lastOf(AGE_GROUPS),
    isWide: ({ groups }) => wideGroups(groups.map(({ age }) => age)).length > 0,
    checkReplacement: refuseOtherUnit,
  });

async function readBoth<T>(intake: Intake, remember: Remember, kind: Kind<T>): Promise<Reading<T>> {
  const places = new Map<string, Place<T>>();
  const { own, open }: Omit<Reading<T>, "places"> = { own: [], open: [] };
  for (const role of [kind.builtInRole, kind.ownRole]) {
    const source = intake.open(role);
    if (!source) continue;
    const orNearest = role === kind.builtInRole && intake.has(kind.ownRole);
    const file = (await remember(readWorkbook, { ...source, ...kind.when, orNearest })) as PlacesFile<T>;
    file.notices.forEach(intake.warn);
    for (const rows of file.passedOver) intake.leaveOut(role, rows, rows.reason);

    const names = file.places.map(({ place }) => place);
    const hasRegions = file.places.some(({ iso3 }) => !iso3) && !areOfCountries(names);
    for (const place of file.places) {
      const key = place.iso3 ?? foldName(place.place);
      const replaced = places.get(key);
      if (replaced) kind.checkReplacement?.(source.file.name, place, replaced);
      const [isOpen, isWide] = [kind.isOpen?.(place), kind.isWide?.(place)];
      if (isOpen || isWide) open.push(place);
      if (!isOpen && !(isWide && replaced)) places.set(key, place);
      intake.cite({ input: kind.input, of: place.place, name: place.place, role, line: place.line });
      if (!place.iso3 || hasRegions) own.push({ role, place: place.place, path: source.file.name, line: place.line });
    }
  }
  return { places: [...places.values()].sort((a, b) => compareText(a.place, b.place)), own, open };
}

type People = { groups: AgeCount[] };

/** No country's population differs from the UN's figure by a factor of a hundred. */
function refuseOtherUnit(file: string, own: Place<People>, builtIn: People): void {
  const given = sum(own.groups.map(({ count }) => count));
  const known = sum(builtIn.groups.map(({ count }) => count));
  if (given > known / 100 && given < known * 100) return;
  const thousands = hintFor("--population-unit thousands", 'unit: "thousands" on the source');
  let fix: Message = "It was read as thousands, or contains too many digits.";
  if (given < known / 10_000) fix = "Give numbers of people, not shares.";
  else if (given < known) fix = say`If it is in thousands, say so with ${thousands}.`;
  throw fileError(
    file,
    own.line,
    say`the population of ${own.place} is ${whole(given)}, and the UN's is ${whole(known)}. ${fix}`,
  );
}
