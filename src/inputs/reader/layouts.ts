// The layouts of well-known publishers. Each is a reading, with the headers by which its files are known.
import type { ColumnRole, ReadOptions } from "../../config/read-options.ts";
import { DATE_HEADERS } from "../cells/time-columns.ts";
import { PLACE_HEADERS } from "../cells/words.ts";

export interface Layout extends Pick<ReadOptions, "columnsAre" | "dateOrder" | "unit"> {
  name: string;
  kinds: string[];
  /** A file must have each of these headers, or one of each list. */
  signature: (string | string[])[];
  /** Each role's headers, in place of the usual ones. */
  columns?: Partial<Record<ColumnRole, string[]>>;
  /** By column, how the labels of the rows to keep start. It applies only if there are such rows. */
  keep?: Record<string, string[]>;
  counts?: "daily" | "cumulative";
  /** Its counts are estimates, and have decimals. */
  isFractional?: boolean;
  isSparse?: boolean;
  /** Columns of codes that name a row's country. With `onlyCountries`, other rows are skipped. */
  countryCodes?: string[];
  onlyCountries?: boolean;
  /** Finds the place, and perhaps a sex, in the first line. */
  title?: RegExp;
}

export const PLAIN: Layout = { name: "plain", kinds: [], signature: [] };

const COUNTS = ["deaths", "cases"];
const BY_AGE = ["life-table", "population"];
const JHU = { kinds: COUNTS, columnsAre: "date", counts: "cumulative" } as const;
const WIDE = { place: ["country/region", ...PLACE_HEADERS], code: ["iso3"], population: ["population"] };
// The populations in these files are of other years than the age structure, so the UN's are used instead.
const NATIONAL = { region: [], age: [], population: [] };
const UN_CODE = ["Country code", "Location code", "LocID"];
const UN_TIME = ["Period", "Year", "Reference date (as of 1 July)"];
const UN = {
  name: "un",
  kinds: BY_AGE,
  isFractional: true,
  countryCodes: [...UN_CODE, "ISO3_code", "ISO3 Alpha-code"],
};
const UN_PLACE = { place: ["Region, subregion, country or area *", "Country", "Location", ...UN_CODE], region: [] };
const HMD = {
  name: "hmd",
  kinds: BY_AGE,
  isFractional: true,
  isSparse: true,
  title:
    /^(.+?), (?:(?:Total|Civilian) Population, )?(?:Life tables|Population size|Exposure)(?:.*\b((?:Fem|M)ales)\b)?/i,
};
const excessByCode = (excess: string, lower: string, upper: string, recorded: string[]): Layout => ({
  name: "excess-by-code",
  kinds: ["excess"],
  signature: [excess, ["iso3c", "iso3"]],
  columns: { place: ["iso3c", "iso3"], region: [], excess: [excess], lower: [lower], upper: [upper], recorded },
  counts: "cumulative",
});
const ECONOMIST = "cumulative_estimated_daily_excess_deaths";

/** The first that fits is used. */
export const LAYOUTS: Layout[] = [
  { ...JHU, name: "jhu-us", signature: ["province/state", "country/region", "Admin2"], columns: WIDE },
  { ...JHU, name: "jhu-global", signature: ["province/state", "country/region"], columns: WIDE },
  { name: "wide", kinds: COUNTS, columnsAre: "date", signature: [], columns: WIDE },
  {
    name: "ecdc",
    kinds: COUNTS,
    signature: ["dateRep", "countriesAndTerritories"],
    columns: {
      ...NATIONAL,
      place: ["countriesAndTerritories"],
      code: ["countryterritoryCode", "geoId"],
      date: ["dateRep"],
    },
    counts: "daily",
    dateOrder: "dmy",
  },
  {
    name: "who",
    kinds: COUNTS,
    signature: ["Date_reported", "Country", "WHO_region"],
    columns: { ...NATIONAL, place: ["Country"], code: ["Country_code"], date: ["Date_reported"] },
  },
  {
    name: "owid",
    kinds: COUNTS,
    signature: ["date", "location", "total_deaths", "new_deaths"],
    columns: { ...NATIONAL, place: ["location"], code: ["iso_code"], date: ["date"] },
  },
  // The World Mortality Dataset says in each row whether its time counts weeks or months.
  {
    name: "plain",
    kinds: [...COUNTS, "excess"],
    signature: ["time", "time_unit"],
    columns: { date: [...DATE_HEADERS, "time"] },
  },
  {
    ...UN,
    signature: [UN_CODE, "Type", UN_TIME, ["0", "0-4"]],
    columns: { ...UN_PLACE, year: UN_TIME },
    keep: { Type: ["country"] },
    unit: "thousands",
  },
  { ...UN, signature: [UN_CODE, ["AgeGrp", "Age (x)"], ["Time", ...UN_TIME]], columns: UN_PLACE, onlyCountries: true },
  { ...HMD, signature: ["Year", "Age", ["lx", "Tx"], "ex"] },
  { ...HMD, signature: ["Year", "Age", "Female", "Total"] },
  {
    name: "eurostat",
    kinds: BY_AGE,
    signature: ["geo", "sex", "age", "unit"],
    columns: { place: ["geo"], year: ["TIME_PERIOD", "time"] },
    isSparse: true,
  },
  {
    name: "coverage",
    kinds: ["deaths-by-age", "profiles"],
    signature: ["AgeInt"],
    columns: { profile: ["Code"] },
    counts: "cumulative",
    dateOrder: "dmy",
    isFractional: true,
  },
  excessByCode(ECONOMIST, `${ECONOMIST}_ci_95_bot`, `${ECONOMIST}_ci_95_top`, ["cumulative_daily_covid_deaths"]),
  excessByCode("c.excess.mean", "c.excess.low", "c.excess.high", ["c.report.covid"]),
  excessByCode("cumul.excess.mean", "cumul.excess.low", "cumul.excess.high", []),
  { name: "excess-by-code", kinds: ["excess"], signature: ["iso3c"], columns: { place: ["iso3c"], region: [] } },
  { name: "odriscoll", kinds: ["surveys"], signature: ["tmin", "tmax"], dateOrder: "dmy" },
];
