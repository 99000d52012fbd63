// The long layouts, with a row for each place and day, and the headers by which each is known.
import { AGE_HEADERS } from "../../cells/ages.ts";
import type { CountsFile } from "./series.ts";

export type Measure = "deaths" | "cases";

export const PLACE_HEADERS = [
  "country",
  "country/region",
  "country name",
  "place",
  "location",
  "entity",
  "area",
  "name",
];
/** These hold parts of a country, the smallest first. `region` does too, but alone it is taken for the place. */
export const REGION_HEADERS = ["municipality", "county", "district", "Admin2", "province/state", "province", "state"];

const RANKS = [/county|district|municipal|admin2|kreis/i, /state|provinc|canton|kanton|bundesland/i, /region/i];

export const isCountryHeader = (header: string): boolean => /countr|nation|^iso|^land$|^pays$|^pa[ií]s$/i.test(header);

/** By its words: 0 for a column of counties, 1 for states, 2 for regions; otherwise undefined. */
export function rankOf(header: string): number | undefined {
  const rank = isCountryHeader(header) ? -1 : RANKS.findIndex((words) => words.test(header));
  return rank < 0 ? undefined : rank;
}

/** Headers that say how they count, and those that do not. */
export const COUNT_HEADERS: Record<Measure, { cumulative: string[]; unstated: string[]; daily: string[] }> = {
  deaths: {
    cumulative: ["total_deaths", "cumulative_deaths", "cum_deaths", "deaths_total", "deaths_cumulative"],
    unstated: ["deaths", "death", "fatalities", "covid_deaths", "covid19_deaths", "deceased"],
    daily: ["new_deaths", "daily_deaths", "deaths_new", "deaths_daily", "weekly_deaths", "deaths_weekly"],
  },
  cases: {
    cumulative: ["total_cases", "cumulative_cases", "cum_cases", "cases_total", "cases_cumulative"],
    unstated: ["cases", "confirmed", "confirmed_cases"],
    daily: ["new_cases", "daily_cases", "cases_new", "cases_daily", "weekly_cases", "cases_weekly"],
  },
};

export interface LongLayout {
  name: CountsFile["layout"];
  /** All of these headers mark the layout. */
  signature: string[];
  /** Default: those of a plain file. */
  levels?: Record<"place" | "region" | "code", string[]>;
  date?: string[];
  age: string[];
  population: string[];
  counts?: "daily";
  dateOrder?: "dmy";
}

// The populations in these files are of other years than the age structure, so the UN's are used instead.
const NATIONAL = { age: [], population: [] };

export const LONG_LAYOUTS: LongLayout[] = [
  {
    ...NATIONAL,
    name: "ecdc",
    signature: ["dateRep", "countriesAndTerritories"],
    levels: { place: ["countriesAndTerritories"], region: [], code: ["countryterritoryCode", "geoId"] },
    date: ["dateRep"],
    counts: "daily",
    dateOrder: "dmy",
  },
  {
    ...NATIONAL,
    name: "who",
    signature: ["Date_reported", "Country", "WHO_region"],
    levels: { place: ["Country"], region: [], code: ["Country_code"] },
    date: ["Date_reported"],
  },
  {
    ...NATIONAL,
    name: "owid",
    signature: ["date", "location", "total_deaths", "new_deaths"],
    levels: { place: ["location"], region: [], code: ["iso_code"] },
    date: ["date"],
  },
  {
    name: "plain",
    signature: [],
    age: AGE_HEADERS.filter((header) => header !== "x"),
    population: ["population", "pop"],
  },
];
