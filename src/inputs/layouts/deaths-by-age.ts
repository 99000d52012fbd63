// Reported deaths by age, in any grouping: `place,age,deaths`, or COVerAGE-DB with its dates, sexes and regions.

import { compareText, groupBy } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import { headersOf, type InputFile, type ReadOptions } from "../../config/read-options.ts";
import type { AgeCount } from "../../model/ages.ts";
import { AGE_HEADERS, type AgeSpan, ageOfRow, inAgeOrder, lacksOldest, noteOpenEnds } from "../cells/ages.ts";
import { textOf } from "../cells/grid.ts";
import { numberReader, required } from "../cells/numbers.ts";
import { openSheet } from "../cells/open-sheet.ts";
import type { Sheet } from "../cells/sheet.ts";
import { dateCollector } from "../cells/time-columns.ts";
import { ofBothSexes } from "./by-age-long.ts";
import { hasPlace, keyOfPlace, type NamedPlace, placeReader } from "./place-columns.ts";

export interface AgeProfile {
  line: number;
  /** Null if the file has no dates. */
  date: string | null;
  groups: AgeCount[];
  /** Whether the last group ends too early to hold the oldest. */
  lacksOldest: boolean;
}

export interface DeathsByAgeFile {
  /** Each place's complete profiles, earliest first. */
  places: (NamedPlace & { line: number; profiles: AgeProfile[] })[];
  notes: string[];
}

interface AgeRow extends NamedPlace {
  line: number;
  day: number;
  /** COVerAGE-DB can hold two sources' profiles of one place and day. */
  profile: string;
  age: AgeSpan;
  deaths: number | null;
}

const DEATHS = ["deaths", "total_deaths"];

export async function readDeathsByAge(file: InputFile, options: ReadOptions = {}): Promise<DeathsByAgeFile> {
  const sheet = await openSheet(file, options, {
    matches: (has) =>
      hasPlace(has, options) &&
      has(...headersOf(options, "age", AGE_HEADERS)) &&
      has(...headersOf(options, "deaths", DEATHS)),
    description: 'the columns "place,age,deaths", or the layout of COVerAGE-DB.',
  });
  const isCoverage = sheet.find("AgeInt") >= 0;
  const at = {
    age: sheet.column("age", AGE_HEADERS),
    deaths: sheet.column("deaths", DEATHS),
    date: sheet.column("date", ["date"]),
    profile: sheet.column("profile", isCoverage ? ["Code"] : []),
  };
  const isBothSexes = ofBothSexes(sheet);
  const readPlace = placeReader(sheet);
  const optional = numberReader(sheet, [at.deaths], isCoverage ? "measure" : "count");
  const present = required(sheet, optional);
  const collector = dateCollector(sheet);

  const rows: AgeRow[] = [];
  sheet.each((cells, line) => {
    if (!isBothSexes(cells)) return;
    const age = ageOfRow(sheet, cells, line, at.age);
    if (typeof age === "string") return;
    // Of several days, one may lack its deaths.
    const deaths = at.date >= 0 && optional(cells, line, at.deaths) === null ? null : present(cells, line, at.deaths);
    rows.push({
      ...readPlace(cells, line),
      line,
      age,
      deaths,
      profile: textOf(cells[at.profile]),
      day: at.date < 0 ? -1 : collector.add(cells, line, at.date),
    });
  });

  const { dates } = collector.resolve(isCoverage ? "dmy" : undefined);
  const places = [...groupBy(rows, keyOfPlace).values()].map((own) => {
    const { name, within, line } = own[0] as AgeRow;
    const profiles = [...groupBy(own, ({ day }) => dates[day] ?? null)].flatMap(([date, day]) => {
      const chosen = fullestProfile(sheet, day);
      return chosen ? [profileOf(sheet, date, inAgeOrder(sheet, at.age, chosen, { values: [at.deaths] }))] : [];
    });
    return { name, within, line, profiles: profiles.sort((a, b) => compareText(a.date ?? "", b.date ?? "")) };
  });
  return { places, notes: sheet.notes };
}

/** Of a day's complete profiles, the one with the most deaths. */
function fullestProfile(sheet: Sheet, day: AgeRow[]): AgeRow[] | undefined {
  const total = (rows: AgeRow[]): number => sum(rows.map(({ deaths }) => deaths ?? 0));
  const profiles = [...groupBy(day, ({ profile }) => profile).values()];
  const complete = profiles.filter((rows) => rows.every(({ deaths }) => deaths !== null));
  if (complete.length > 1)
    sheet.note(`${sheet.name}: of a place's profiles of one day, the one with the most deaths was used.`, "profiles");
  return complete.sort((a, b) => total(b) - total(a))[0];
}

function profileOf(sheet: Sheet, date: string | null, sorted: AgeRow[]): AgeProfile {
  noteOpenEnds(sheet, sorted, "count as having no deaths");
  const groups = sorted.map(({ age, deaths }) => ({ age: age.from, count: deaths ?? 0 }));
  const lastAge = sorted.at(-1)?.age.to;
  // An empty group closes the last one, which would otherwise be taken as open.
  if (lastAge !== undefined) groups.push({ age: lastAge + 1, count: 0 });
  return { line: sorted[0]?.line ?? 0, date, groups, lacksOldest: lacksOldest(lastAge) };
}
