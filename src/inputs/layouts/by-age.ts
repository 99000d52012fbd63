// Life tables and populations: a value for each place and age, in any of the layouts in which they are published.
import { groupBy } from "../../common/collections.ts";
import { headersOf, type InputFile, type ReadOptions } from "../../config/read-options.ts";
import { AGE_GROUPS, type AgeCount } from "../../model/ages.ts";
import { implausibleAgeGroup, impossibleLifeExpectancy, lifeTableProblem } from "../../model/requirements.ts";
import type { LifeTable } from "../../model/types.ts";
import { AGE_HEADERS, noteOpenEnds } from "../cells/ages.ts";
import { openSheets } from "../cells/open-sheet.ts";
import { headersIn, type Sheet } from "../cells/sheet.ts";
import { findCountry, foldName } from "../places/countries.ts";
import { isHmd, isUnLong, readLongByAge } from "./by-age-long.ts";
import { hasPlace } from "./place-columns.ts";
import { DEFAULT_PERIOD, DEFAULT_YEAR, liesAfter, type When } from "./reference-time.ts";
import { type ByAge, type ByAgeTable, isWppHeader, type PassedOver, readWpp } from "./wpp.ts";

interface Identity {
  place: string;
  iso3: string | null;
  line: number;
}

export interface PlacesFile<T> {
  /** Countries go by their standard names and have an ISO code; other places keep their own names. */
  places: (Identity & T)[];
  /** Rows that are not used: groups of countries, other years, and single sexes. */
  passedOver: PassedOver[];
  notes: string[];
}

interface Flexible {
  /** @internal Take the nearest time if the file lacks the one asked for, as is done for the default. */
  orNearest?: boolean;
}

const KINDS = {
  ex: {
    headers: ["ex", "life_expectancy", "remaining_life_expectancy", "Expectation of life e(x)"],
    numbers: "measure",
  },
  population: { headers: ["population", "pop", "count", "people", "PopTotal", "Total"], numbers: "count" },
} as const;

/** Reads remaining life expectancy: `place,age,ex`, or a layout of the UN's or the HMD's, of which `period` is taken. */
export async function readLifeTables(
  file: InputFile,
  { period = DEFAULT_PERIOD, orNearest = false, ...options }: ReadOptions & Flexible & { period?: string } = {},
): Promise<PlacesFile<LifeTable>> {
  const when = { wanted: period, isFlexible: orNearest || period === DEFAULT_PERIOD };
  const { sheet, places, passedOver } = await readByAge(file, options, "ex", when);
  const identify = identifier(places);
  const tables = places.map((one) => {
    const table = { ages: one.ages, ex: one.values };
    // This fault has a line of its own, so it comes before those of the whole table.
    const impossible = impossibleLifeExpectancy(table);
    if (impossible) {
      const [[line, column], [nextLine]] = [one.cellAt(impossible.index), one.cellAt(impossible.index + 1)];
      const where = nextLine === line ? "this cell or the next" : `this line or line ${nextLine}`;
      sheet.fail(line, column, `${one.name}: ${impossible.problem} Correct ${where}.`);
    }
    const problem = lifeTableProblem(table);
    if (problem) sheet.fail(...one.cellAt(0), `${one.name}: ${problem}`);
    return { ...identify(one), ...table };
  });
  return { places: tables, passedOver, notes: sheet.notes };
}

/** Reads people by age: `place,age,population`, or a layout of the UN's or the HMD's, interpolated to `year`. */
export async function readPopulations(
  file: InputFile,
  { year = DEFAULT_YEAR, orNearest = false, ...options }: ReadOptions & Flexible & { year?: number } = {},
): Promise<PlacesFile<{ groups: AgeCount[] }>> {
  const when = { wanted: year, isFlexible: orNearest || year === DEFAULT_YEAR };
  const { sheet, places, passedOver } = await readByAge(file, options, "population", when);
  const isUnTotal =
    isWppHeader(headersIn(sheet.header)) ||
    sheet.column("population", KINDS.population.headers) === sheet.find("PopTotal");
  const unit = isUnTotal || options.unit === "thousands" ? 1000 : 1;
  const identify = identifier(places);
  const populations = places.map((one) => {
    const { ages, values, lastAge } = one;
    const oldest = ages.at(-1) ?? 0;
    if (ages[0] !== 0 || oldest < (AGE_GROUPS.at(-1) as number) || !values.some((count) => count > 0)) {
      const problem = "the age groups must start at 0, the last must start at 80 or above, and some must hold people.";
      sheet.fail(...one.cellAt(0), `${one.name}: ${problem}`);
    }
    if (lastAge !== undefined) {
      const [line] = one.cellAt(ages.length - 1);
      noteOpenEnds(
        sheet,
        [
          { age: { from: 0 }, line },
          { age: { from: oldest, to: lastAge }, line },
        ],
        "are not counted",
      );
    }
    const groups = ages.map((age, index) => ({ age, count: (values[index] as number) * unit }));
    const odd = implausibleAgeGroup(groups);
    if (odd) {
      const [line] = one.cellAt(ages.findLastIndex((age) => age <= odd.age));
      sheet.note(
        `${sheet.name}, line ${line}: ${one.name} ${odd.problem} Check for a mistyped count.`,
        "age structure",
      );
    }
    return { ...identify(one), groups };
  });
  return { places: populations, passedOver, notes: sheet.notes };
}

/** A region goes by its name alone, unless another region or a country has that name too. */
function identifier(places: readonly ByAge[]): (one: ByAge) => Identity {
  const namesakes = groupBy(places, ({ name }) => foldName(name));
  return ({ name, within, line }) => {
    const country = findCountry(name);
    if (!within) return { place: country?.name ?? name, iso3: country?.iso3 ?? null, line };
    const isShared = country !== null || (namesakes.get(foldName(name))?.length ?? 0) > 1;
    return { place: isShared ? `${name}, ${findCountry(within)?.name ?? within}` : name, iso3: null, line };
  };
}

async function readByAge(
  file: InputFile,
  options: ReadOptions,
  role: keyof typeof KINDS,
  when: When,
): Promise<{ sheet: Sheet } & ReturnType<ByAgeTable["read"]>> {
  const { headers, numbers } = KINDS[role];
  const sheets = openSheets(file, options, {
    matches: (has) =>
      isWppHeader(has) ||
      ((hasPlace(has, options) || isUnLong(has) || isHmd(has)) &&
        has(...headersOf(options, "age", AGE_HEADERS)) &&
        has(...headersOf(options, role, headers))),
    isWhole: (has) => isWppHeader(has) || isUnLong(has),
    description: `the columns "place,age,${role}", or a layout of World Population Prospects or the Human Mortality Database.`,
  });

  let first: { sheet: Sheet; table: ByAgeTable } | undefined;
  for await (const sheet of sheets) {
    const has = headersIn(sheet.header);
    const table = isWppHeader(has) ? readWpp(sheet) : readLongByAge(sheet, sheet.column(role, headers), numbers);
    first ??= { sheet, table };
    const isUn = isWppHeader(has) || isUnLong(has);
    if (!isUn || !liesAfter(table.times, when)) return { sheet, ...table.read(when) };
  }
  const { sheet, table } = first as NonNullable<typeof first>;
  return { sheet, ...table.read(when) };
}
