// Deaths and confirmed cases, by place and day.
import { groupBy } from "../../common/collections.ts";
import { type InputFile, READ_OPTIONS, type ReadOptions } from "../../config/read-options.ts";
import { AGE_HEADERS, type AgeSpan, inAgeOrder, noteOpenEnds } from "../cells/ages.ts";
import { DATE_HEADERS } from "../cells/time-columns.ts";
import { MEASURES, PLACE_HEADERS, REGION_HEADERS } from "../cells/words.ts";
import { describeReading } from "../reader/describe.ts";
import { overlapIn } from "../reader/keys.ts";
import type { Kind, Notes, RowGroup, TidyTable } from "../reader/kind.ts";
import { pathKey } from "../reader/levels.ts";
import { hasColumn, readAs } from "../reader/read.ts";
import { checkCounts } from "./check-counts.ts";
import { dropOtherNames, markTotals, noteRegions, refuseGroupsOfCountries } from "./regions.ts";
import type { CountsFile, Series } from "./series.ts";

/** Those that say "cumulative" come first, and those that say "daily" last. */
const headersFor = (measure: string, unstated: string[]): string[] => [
  ...["total_*", "cumulative_*", "cum_*", "*_total", "*_cumulative"].map((form) => form.replace("*", measure)),
  ...unstated,
  ...["new_*", "daily_*", "*_new", "*_daily", "weekly_*", "*_weekly"].map((form) => form.replace("*", measure)),
];

const COVID = ["covid_deaths", "covid19_deaths"];
export const DEATHS_HEADERS = headersFor("deaths", ["deaths", "death", "fatalities", ...COVID, "deceased"]);

const countsKind = (measure: "deaths" | "cases"): Kind<Omit<CountsFile, keyof Notes>> => ({
  name: measure,
  headers: {
    place: PLACE_HEADERS,
    region: REGION_HEADERS,
    code: ["iso3", "iso_code", "iso", "iso2", "country_code", "code"],
    date: DATE_HEADERS,
    start: ["start_date"],
    age: AGE_HEADERS.filter((header) => header !== "x"),
    population: ["population", "pop"],
    ...(measure === "deaths" && { deaths: DEATHS_HEADERS }),
    cases: headersFor("cases", ["cases", "confirmed", "confirmed_cases"]),
  },
  keys: ["place", "date"],
  values: measure === "deaths" ? ["deaths", "cases"] : ["cases"],
  time: "date",
  numbers: "count",
  words: MEASURES[measure],
  accumulates: "positive",
  isEstimated: true,
  flags: measure === "deaths" ? READ_OPTIONS.filter((key) => key !== "ignore") : ["caseCounts", "missing"],
  finish,
});

export const DEATHS = countsKind("deaths");
export const CASES = countsKind("cases");

/** Reads a file of deaths. Throws a `UserError` with the line and column of anything unclear. */
export const readDeaths = (file: InputFile, options: ReadOptions = {}): Promise<CountsFile> =>
  readAs(DEATHS, file, options);

/** The same for a file of confirmed cases, which come back as each series' `counts`. */
export async function readCases(file: InputFile, options: ReadOptions = {}): Promise<CountsFile> {
  // `init` gives a file of cases the names of the deaths' columns too, of which JHU's file has none.
  const { place, region, date, ...others } = options.columns ?? {};
  const isJhu =
    (place ?? region ?? date) !== undefined &&
    (await hasColumn(file, options, "Country/Region")) &&
    !(await hasColumn(file, options, date ?? "date"));
  return readAs(CASES, file, isJhu ? { ...options, columns: others } : options);
}

function finish(table: TidyTable): Omit<CountsFile, keyof Notes> {
  const { sheet, layout, levels, groups, counted } = table;
  const isOtherPlace = layout.name.startsWith("jhu") && levels.place !== sheet.find("country/region");
  const name = (isOtherPlace ? "wide" : layout.name) as CountsFile["layout"];
  if (table.at.age >= 0) checkAges(table);
  dropOtherNames(table);
  refuseGroupsOfCountries(table);
  checkCounts(table);
  if (name !== "jhu-global") {
    markTotals(table);
    noteRegions(table);
  }
  return {
    layout: name,
    daily: counted[0]?.kind === "daily",
    series: groups.map((group) => seriesOf(table, group)),
    placeHeader: sheet.options.place ? null : sheet.nameOf(levels.place),
    reading: describeReading(table),
    passedOver: table.passedOver,
  };
}

function seriesOf(table: TidyTable, one: RowGroup): Series {
  const { place, regions, group, code, age, population, lines, zeroed, rows, parts, isTotal } = one;
  const [counts = [], cases = null] = table.kind.values.map((role) => one.values[role]);
  return {
    place,
    region: regions.join(", "),
    regions,
    group,
    code,
    age: age === "total" ? null : age === "unknown" ? age : age.from,
    lastAge: (typeof age === "object" ? age.to : null) ?? null,
    population,
    dates: one.times,
    counts,
    cases,
    lines,
    zeroed,
    rows,
    part: Object.values(one.labels).filter(Boolean).join(", "),
    ...(parts && { parts: parts.map((part) => seriesOf(table, part)) }),
    ...(isTotal && { isTotal }),
    ...(one.everyRow && { everyRow: one.everyRow }),
  };
}

function checkAges(table: TidyTable): void {
  const aged = table.groups.filter(({ age }) => typeof age === "object");
  for (const own of groupBy(aged, pathKey).values()) {
    const spans = own.map((group) => ({ group, age: group.age as AgeSpan, line: group.lines[0] }));
    const sorted = inAgeOrder(table.sheet, spans, overlapIn(table), true);
    for (const { group, age } of sorted) group.age = age;
    // Where each row is one death, an age without a row had none, and so had the ages above the oldest.
    if (table.sheet.options.counts !== "rows") noteOpenEnds(table.sheet, sorted, "count as having no deaths");
  }
}
