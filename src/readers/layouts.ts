// The long layouts, with a row for each place and day, and the headers by which each is known.
import { AGE_HEADERS } from "./ages.ts";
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
const CODE_HEADERS = ["iso3", "iso_code", "iso", "iso2", "country_code", "code"];
/** These hold parts of a country. `region` does too, but beside no country column it is taken for the place. */
export const REGION_HEADERS = ["province/state", "county", "province", "state"];

/** For files that name one place in each row, the most specific column first. */
export const ANY_PLACE_HEADERS = ["place", "region", ...REGION_HEADERS, ...PLACE_HEADERS, "iso3"];

/** Headers that say how they count, and those that do not. */
export const COUNT_HEADERS: Record<Measure, { cumulative: string[]; unstated: string[]; daily: string[] }> = {
  deaths: {
    cumulative: ["total_deaths", "cumulative_deaths", "cum_deaths", "deaths_total", "deaths_cumulative"],
    unstated: ["deaths", "death", "fatalities"],
    daily: ["new_deaths", "daily_deaths", "deaths_new", "deaths_daily"],
  },
  cases: {
    cumulative: ["total_cases", "cumulative_cases", "cum_cases", "cases_total", "cases_cumulative"],
    unstated: ["cases", "confirmed", "confirmed_cases"],
    daily: ["new_cases", "daily_cases", "cases_new", "cases_daily"],
  },
};

export interface LongLayout {
  name: CountsFile["layout"];
  /** All of these headers mark the layout. */
  signature: string[];
  place: string[];
  date: string[];
  code: string[];
  region: string[];
  age: string[];
  population: string[];
  counts?: "daily";
  dateOrder?: "dmy";
}

// The populations in these files are of other years than the age structure, so the UN's are used instead.
const NATIONAL = { region: [], age: [], population: [] };

export const LONG_LAYOUTS: LongLayout[] = [
  {
    ...NATIONAL,
    name: "ecdc",
    signature: ["dateRep", "countriesAndTerritories"],
    place: ["countriesAndTerritories"],
    date: ["dateRep"],
    code: ["countryterritoryCode", "geoId"],
    counts: "daily",
    dateOrder: "dmy",
  },
  {
    ...NATIONAL,
    name: "who",
    signature: ["Date_reported", "Country", "WHO_region"],
    place: ["Country"],
    date: ["Date_reported"],
    code: ["Country_code"],
  },
  {
    ...NATIONAL,
    name: "owid",
    signature: ["date", "location", "total_deaths", "new_deaths"],
    place: ["location"],
    date: ["date"],
    code: ["iso_code"],
  },
  {
    name: "plain",
    signature: [],
    place: PLACE_HEADERS,
    date: ["date", "day", "date_reported", "report_date"],
    code: CODE_HEADERS,
    region: [...REGION_HEADERS, "region"],
    age: AGE_HEADERS.filter((header) => header !== "x"),
    population: ["population", "pop"],
  },
];
