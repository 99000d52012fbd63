// Life tables and populations: a value for each place and age, in the UN's layout or as a plain table.
import { groupBy } from "../common/collections.ts";
import { AGE_GROUPS, type AgeCount } from "../model/ages.ts";
import { lifeTableProblem } from "../model/requirements.ts";
import type { LifeTable } from "../model/types.ts";
import { findCountry, placeKey, placeName } from "../places/countries.ts";
import { AGE_HEADERS, inAgeOrder, readAge } from "./ages.ts";
import { ANY_PLACE_HEADERS } from "./layouts.ts";
import { numberReader, required } from "./numbers.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { readName } from "./series.ts";
import { openSheet, type Sheet } from "./sheet.ts";
import { type ByAge, isWppHeader, type PassedOver, readWpp } from "./wpp.ts";

export interface PlacesFile<T> {
  /** Countries go by their standard names and have an ISO code; other places keep their own names. */
  places: ({ place: string; iso3: string | null; line: number } & T)[];
  /** Rows of the UN's layout that are not used: regions and other years. */
  passedOver: PassedOver[];
  notes: string[];
}

const LIFE_EXPECTANCY = ["ex", "life_expectancy", "remaining_life_expectancy"];
const POPULATION = ["population", "pop", "count", "people"];

/** Reads remaining life expectancy: `place,age,ex`, or the UN's layout, of which `period` is taken. */
export async function readLifeTables(
  file: InputFile,
  { period = "2015-2020", ...options }: ReadOptions & { period?: string } = {},
): Promise<PlacesFile<LifeTable>> {
  const sheet = await open(file, options, LIFE_EXPECTANCY);
  const { places, passedOver } = isWpp(sheet) ? readWpp(sheet, period) : readPlain(sheet, LIFE_EXPECTANCY, "measure");
  const tables = places.map(({ place, line, column, ages, values }) => {
    const problem = lifeTableProblem({ ages, ex: values });
    if (problem) sheet.fail(line, column, `${place}: ${problem}`);
    return { ...identify(place, line), ages, ex: values };
  });
  return { places: tables, passedOver, notes: sheet.notes };
}

/** Reads people by age: `place,age,population`, or the UN's layout, in thousands, interpolated to `year`. */
export async function readPopulations(
  file: InputFile,
  { year = 2019, ...options }: ReadOptions & { year?: number } = {},
): Promise<PlacesFile<{ groups: AgeCount[] }>> {
  const sheet = await open(file, options, POPULATION);
  const { places, passedOver } = isWpp(sheet) ? readWpp(sheet, year) : readPlain(sheet, POPULATION, "count");
  const unit = isWpp(sheet) ? 1000 : 1;
  const populations = places.map(({ place, line, column, ages, values }) => {
    if (ages[0] !== 0 || ages.at(-1)! < AGE_GROUPS.at(-1)! || !values.some((count) => count > 0)) {
      sheet.fail(
        line,
        column,
        `${place}: the age groups must start at 0, the last must start at 80 or above, and some must hold people.`,
      );
    }
    return { ...identify(place, line), groups: ages.map((age, index) => ({ age, count: values[index]! * unit })) };
  });
  return { places: populations, passedOver, notes: sheet.notes };
}

const identify = (place: string, line: number): { place: string; iso3: string | null; line: number } => ({
  place: placeName(place),
  iso3: findCountry(place)?.iso3 ?? null,
  line,
});

const isWpp = (sheet: Sheet): boolean => isWppHeader((...headers) => sheet.find(...headers) >= 0);

const open = (file: InputFile, options: ReadOptions, values: string[]): Promise<Sheet> =>
  openSheet(file, options, {
    matches: (has) => isWppHeader(has) || (has(...ANY_PLACE_HEADERS) && has(...AGE_HEADERS) && has(...values)),
    isWhole: isWppHeader,
    description: `the columns "place,age,${values[0]}", or the layout of World Population Prospects.`,
  });

function readPlain(
  sheet: Sheet,
  headers: string[],
  kind: "count" | "measure",
): { places: ByAge[]; passedOver: PassedOver[] } {
  const [place, age, column] = [sheet.find(...ANY_PLACE_HEADERS), sheet.find(...AGE_HEADERS), sheet.find(...headers)];
  const number = required(sheet, numberReader(sheet, [column], kind));
  const rows: { place: string; age: ReturnType<typeof readAge>; value: number; line: number }[] = [];
  sheet.each((cells, line) => {
    rows.push({
      place: readName(sheet, cells, line, place),
      age: readAge(sheet, cells, line, age),
      value: number(cells, line, column),
      line,
    });
  });
  const places = [...groupBy(rows, (row) => placeKey(row.place)).values()].map((group) => {
    const sorted = inAgeOrder(sheet, age, group);
    const [{ place, line }] = sorted as [(typeof rows)[0]];
    return {
      place,
      line,
      column,
      ages: sorted.map((row) => row.age.from),
      lastAge: sorted.at(-1)!.age.to,
      values: sorted.map((row) => row.value),
    };
  });
  return { places, passedOver: [] };
}

/** Reads reported deaths by age, `place,age,deaths`, in any grouping. */
export async function readDeathsByAge(
  file: InputFile,
  options: ReadOptions = {},
): Promise<PlacesFile<{ groups: AgeCount[] }>> {
  const sheet = await open(file, options, ["deaths"]);
  const places = readPlain(sheet, ["deaths"], "count").places.map(({ place, line, ages, lastAge, values }) => ({
    ...identify(place, line),
    // An empty group closes the last one, which would otherwise be taken as open.
    groups: [...ages, ...(lastAge === undefined ? [] : [lastAge + 1])].map((age, index) => ({
      age,
      count: values[index] ?? 0,
    })),
  }));
  return { places, passedOver: [], notes: sheet.notes };
}
