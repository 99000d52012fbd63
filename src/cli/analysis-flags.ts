// The flags that `estimate` and `init` share. Each mirrors a key of the config.

import { own } from "../common/collections.ts";
import { configProblem } from "../config/check.ts";
import { BUILT_IN_EXCESS, defaultExcess, ifrChoices } from "../config/choices.ts";
import type { AnalysisConfig, Config, LocalSource, SourceRole } from "../config/types.ts";
import { PRINTED_IFR_SETS } from "../model/constants.ts";
import { ALL_METHODS, MAPPINGS, SPLITS } from "../model/types.ts";
import { COLUMN_ROLES, type ReadOptions } from "../readers/options.ts";
import { dateFlag, type Flags, numberFlag, pair, usageError, wholeFlag } from "./command.ts";

export const ANALYSIS_FLAGS = {
  deaths: { value: "FILE", help: "Deaths by place and day: CSV, TSV or xlsx" },
  confirmed: { value: "FILE", help: "Confirmed cases, if the file of deaths has none" },
  date: { value: "DATE", help: "The last day to use; default: the last in the file" },
  method: { choices: ALL_METHODS, help: "Default: published" },
  excess: { value: "economist|who|FILE", help: "Excess deaths for the method corrected; default: economist" },
  surveys: { value: "FILE", help: "Score the methods against your antibody surveys: place,start,end,prevalence" },
  mapping: { choices: MAPPINGS, help: "In place of the method's mapping" },
  split: { choices: SPLITS, help: "In place of the method's split of deaths" },
  ifr: { value: "SET|FILE", help: "verity (default), salje, odriscoll, brazeau, or your own file" },
  "ifr-unit": { choices: ["fraction", "percent"], help: "The unit of your own IFR file" },
  reference: { value: "PLACE", help: "The country whose life table the IFRs belong to" },
  lag: { value: "DAYS", help: "Add the cases of this many days before, and the ratio to them" },
  recorded: { value: "FRACTION|FILE", help: "The share of deaths recorded: one number, or a file of place,recorded" },
  "life-table": { value: "FILE", help: "Your own life tables: place,age,ex, or the UN's layout" },
  "life-table-period": { value: "PERIOD", help: "Which period of the UN's layout; default: 2015-2020" },
  population: { value: "FILE", help: "Your own populations: place,age,population, or the UN's layout" },
  "population-year": { value: "YEAR", help: "Which year of the UN's layout; default: 2019" },
  "deaths-by-age": { value: "FILE", help: "place,age,deaths, for the split observed" },
  borrow: {
    value: "[PLACE=]COUNTRY",
    multiple: true,
    help: "The country that lends all places, or one, its life table",
  },
  "no-wpp": { help: "Use only your own life tables and populations" },
  top: { value: "N", help: "How many places the figures show; default: 10" },
  "place-column": { value: "HEADER", help: "The column of countries or places" },
  "region-column": { value: "HEADER", help: "The column of regions within those" },
  "date-column": { value: "HEADER", help: "The column of dates" },
  "deaths-column": { value: "HEADER", help: "The column of deaths" },
  "cases-column": { value: "HEADER", help: "The column of confirmed cases" },
  "age-column": { value: "HEADER", help: "The column of age groups" },
  "population-column": { value: "HEADER", help: "The column of populations" },
  counts: { choices: ["daily", "cumulative"], help: "How deaths are counted, and cases whose header does not say" },
  "date-order": { choices: ["dmy", "mdy", "ymd"], help: "The order of day, month and year" },
  decimal: { choices: ["point", "comma"], help: "The decimal mark in your files" },
  encoding: { value: "NAME", help: "The encoding of your files, if not Unicode or Windows-1252" },
  sheet: { value: "NAME", help: "The sheet that holds the deaths" },
} as const;

type AnalysisFlags = Flags<typeof ANALYSIS_FLAGS>;

const looksLikePath = (text: string): boolean => /[./\\]/.test(text);

const defined = <T extends object>(object: T): T => JSON.parse(JSON.stringify(object));

/**
 * A config with the one analysis that the flags describe, and those of the `builtIn` config's sources that it needs.
 * `place` turns each of the user's paths into the one that the config holds.
 */
export async function configFromFlags(
  flags: AnalysisFlags & { deaths: string },
  builtIn: Config,
  place: (path: string, role: string) => string,
): Promise<Config & { analyses: { main: AnalysisConfig } }> {
  const sources: NonNullable<Config["sources"]> = {};
  const roles: Partial<Record<SourceRole, string>> = {};
  const local = (role: string, path: string, options: ReadOptions = {}): string => {
    const name = role.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    sources[name] = defined<LocalSource>({
      file: place(path, name),
      decimal: flags.decimal,
      encoding: flags.encoding,
      ...options,
    });
    return name;
  };
  const pinned = (name: string): string => {
    sources[name] = builtIn.sources![name]!;
    return name;
  };

  const named = COLUMN_ROLES.flatMap((role) => (flags[`${role}-column`] ? [[role, flags[`${role}-column`]]] : []));
  const counted = {
    columns: named.length > 0 ? Object.fromEntries(named) : undefined,
    counts: flags.counts,
    dateOrder: flags["date-order"],
  };
  roles.deaths = local("deaths", flags.deaths, { ...counted, sheet: flags.sheet });
  if (flags.confirmed) {
    // The column of cases is then in the second file, which need not have the first one's other columns.
    const { cases, ...ofDeaths } = counted.columns ?? {};
    if (cases) sources.deaths!.columns = ofDeaths;
    const { place, region, date } = ofDeaths;
    roles.confirmed = local("confirmed", flags.confirmed, {
      ...counted,
      columns: counted.columns && { place, region, date, cases },
    });
  }
  const isFactor = flags.recorded !== undefined && /^[-\d.,]+%?$/.test(flags.recorded);
  const isBuiltInExcess = BUILT_IN_EXCESS.some((name) => name === flags.excess);
  if (flags.excess && flags.method !== "corrected" && !flags.surveys) {
    throw usageError("--excess is for the method corrected. Add --method corrected.");
  }
  if (flags.excess && !isBuiltInExcess && !looksLikePath(flags.excess)) {
    throw usageError(`--excess is "${flags.excess}". Choose from ${BUILT_IN_EXCESS.join(", ")}, or give a file.`);
  }
  if (flags.excess && isBuiltInExcess) roles.excessDeaths = pinned(flags.excess);
  if (flags.surveys) roles.surveys = local("surveys", flags.surveys, { dateOrder: flags["date-order"] });
  const files = {
    lifeTable: flags["life-table"],
    population: flags.population,
    deathsByAge: flags["deaths-by-age"],
    excessDeaths: isBuiltInExcess ? undefined : flags.excess,
    recorded: isFactor ? undefined : flags.recorded,
  };
  for (const [role, path] of Object.entries(files))
    if (path)
      roles[role as SourceRole] = local(role, path, role === "excessDeaths" ? { dateOrder: flags["date-order"] } : {});
  if (flags["no-wpp"] && !flags["life-table"]) throw usageError("--no-wpp needs --life-table.");
  const paper = builtIn.analyses[builtIn.default!]!.sources!;
  if (!flags["no-wpp"])
    for (const role of ["wppLifeTables", "wppPopulation", "lookup"] as const) roles[role] = pinned(paper[role]!);

  const set = flags.ifr ?? "verity";
  const pooled = own(builtIn.ifrSets, set);
  const isOwn = !pooled && !own(PRINTED_IFR_SETS, set);
  if (isOwn && !looksLikePath(set)) {
    throw usageError(
      `--ifr is "${set}". Choose from ${Object.keys({ ...PRINTED_IFR_SETS, ...builtIn.ifrSets }).join(", ")}, or give a file.`,
    );
  }
  if ((isOwn || (pooled && flags.method !== "corrected")) && !flags.reference && flags.mapping !== "none") {
    throw usageError(
      `--ifr ${set} has no reference country. Name one with --reference, or take the rates as they are with --mapping none.`,
    );
  }
  const ifrSets: Config["ifrSets"] = isOwn
    ? { own: { source: local("ifr", set, { unit: flags["ifr-unit"] }), label: "the given file" } }
    : {};

  const main = defined<AnalysisConfig>({
    sources: roles,
    method: flags.method ?? "published",
    mapping: flags.mapping,
    split: flags.split,
    ifr: isOwn ? "own" : flags.ifr,
    validate: flags.surveys ? true : undefined,
    reference: flags.reference,
    date: dateFlag(flags.date),
    lag: wholeFlag(flags.lag, "lag"),
    top: wholeFlag(flags.top, "top", 1),
    recorded: isFactor ? numberFlag(flags.recorded, "recorded", "a fraction, such as 0.5", () => true) : undefined,
    borrow: flags.borrow && borrowing(flags.borrow),
    lifeTablePeriod: flags["life-table-period"],
    populationYear: wholeFlag(flags["population-year"], "population-year"),
  });
  // Whatever else the method needs is written out too, so that a project holds all of its pins.
  for (const { ifr } of ifrChoices(builtIn, main)) {
    const file = own(builtIn.ifrSets, ifr);
    if (file && !(isOwn && ifr === "own")) ifrSets[ifr] = { ...file, source: pinned(file.source) };
  }
  const { excessDeaths } = defaultExcess(main);
  if (excessDeaths && !roles.excessDeaths) main.sources = { ...main.sources, excessDeaths: pinned(excessDeaths) };

  const config = defined({
    analyses: { main },
    ifrSets: Object.keys(ifrSets).length > 0 ? ifrSets : undefined,
    sources,
  });
  const problem = await configProblem(config);
  if (problem) throw usageError(problem.replace("analyses.main.", "--"));
  return config;
}

const borrowing = (values: string[]): AnalysisConfig["borrow"] =>
  values.length === 1 && !values[0]!.includes("=")
    ? values[0]
    : Object.fromEntries(values.map((value) => pair(value, "borrow", "PLACE=COUNTRY when it is given more than once")));
