// Life tables and populations: a value for each place and age, at the time that is asked for.
import { groupBy, itemAt, lastOf, unique } from "../../common/collections.ts";
import { list, whole } from "../../common/format.ts";
import { warningOf } from "../../common/notice.ts";
import { extent, sum } from "../../common/statistics.ts";
import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import { AGE_GROUPS, type AgeCount } from "../../model/ages.ts";
import { implausibleAgeGroup, impossibleLifeExpectancy, lifeTableProblem } from "../../model/requirements.ts";
import type { LifeTable } from "../../model/types.ts";
import { AGE_HEADERS, noteOpenEnds } from "../cells/ages.ts";
import { Refusal } from "../cells/sheet.ts";
import { rankOf } from "../cells/words.ts";
import { MOST_PEOPLE } from "../limits.ts";
import { countryNamed, findCountry, foldName, isAggregate } from "../places/countries.ts";
import { type Kind, leaveOut, type Notes, type PassedOver, type TidyTable } from "../reader/kind.ts";
import { readAs } from "../reader/read.ts";
import { type AgeValue, ageValuesByPlace, type NamedPlace, PLACES, wholeTable } from "./named-places.ts";
import {
  DEFAULT_PERIOD,
  DEFAULT_YEAR,
  liesAfter,
  notNeeded,
  timesUsedFor,
  type When,
  weightsFor,
} from "./reference-time.ts";

export interface PlacesFile<T> extends Notes {
  /** Countries go by their standard names and have an ISO code; other places keep their own names. */
  places: (Named & { line: number } & T)[];
  /** Rows that are not used: groups of countries, other years, and single sexes. */
  passedOver: PassedOver[];
}

interface Flexible {
  /** @internal Take the nearest time if the file lacks the one asked for, as is done for the default. */
  orNearest?: boolean;
}

type Named = { place: string; iso3: string | null };
type Places<T> = Omit<PlacesFile<T>, keyof Notes>;
type Maker<T> = (table: TidyTable, name: string, rows: Rows) => T;
type Rows = (AgeValue & { value: number })[];

const BY_AGE = { keys: ["place", "age"], time: "year" } as const;
const KEY_HEADERS = { ...PLACES, age: AGE_HEADERS, year: ["Time", "Period", "Year"] };

export const lifeTableKind = (period = DEFAULT_PERIOD, orNearest = false): Kind<Places<LifeTable>> => ({
  ...BY_AGE,
  name: "life-table",
  headers: { ...KEY_HEADERS, ex: ["ex", "life_expectancy", "remaining_life_expectancy", "Expectation of life e(x)"] },
  values: ["ex"],
  numbers: "measure",
  words: /expectanc|^e.?x\b|lebenserwartung|esp[eé]ran|speranza|levensverwachting/i,
  sexes: "mean",
  timesUsed: (times) => timesUsedFor(period, times),
  finish: (table, isLast) =>
    placesAt(table, { wanted: period, isFlexible: orNearest || period === DEFAULT_PERIOD }, isLast, lifeTableOf),
});

export const populationKind = (year = DEFAULT_YEAR, orNearest = false): Kind<Places<{ groups: AgeCount[] }>> => ({
  ...BY_AGE,
  name: "population",
  headers: { ...KEY_HEADERS, population: ["population", "pop", "count", "people", "PopTotal", "Total"] },
  values: ["population"],
  numbers: "count",
  words: /pop|pobla|bev[oö]lk|[ei]i?nw[oh]+ner|habitant|resident|person|total/i,
  sexes: "add",
  timesUsed: (times) => timesUsedFor(year, times),
  finish: (table, isLast) =>
    placesAt(table, { wanted: year, isFlexible: orNearest || year === DEFAULT_YEAR }, isLast, populationOf),
});

/** Reads remaining life expectancy: `place,age,ex`, or a table of several periods, of which `period` is taken. */
export const readLifeTables = (
  file: InputFile,
  options: ReadOptions & Flexible & { period?: string } = {},
): Promise<PlacesFile<LifeTable>> => readAs(lifeTableKind(options.period, options.orNearest), file, options);

/** Reads people by age: `place,age,population`, or a table of several years, interpolated to `year`. */
export const readPopulations = (
  file: InputFile,
  options: ReadOptions & Flexible & { year?: number } = {},
): Promise<PlacesFile<{ groups: AgeCount[] }>> =>
  readAs(populationKind(options.year, options.orNearest), file, options);

function lifeTableOf({ sheet }: TidyTable, name: string, rows: Rows): LifeTable {
  const table = { ages: rows.map(({ age }) => age.from), ex: rows.map(({ value }) => value) };
  // This fault has a line of its own, so it comes before those of the whole table.
  const impossible = impossibleLifeExpectancy(table);
  const [{ line, column }, next] = rows.slice(impossible?.index) as [AgeValue, AgeValue?];
  const where = next?.line === line ? "this cell or the next" : `this line or line ${next?.line}`;
  const problem = impossible ? `${impossible.problem} Correct ${where}.` : lifeTableProblem(table);
  if (problem) sheet.fail(line, column, `${name}: ${problem}`);
  const oldest = lastOf(rows);
  const isShort = `the life table of ${name} ends at ${oldest.age.from}, so the years left at older ages are extrapolated. That can move the estimate by a sixth.`;
  if (oldest.age.from < lastOf(AGE_GROUPS)) sheet.note("short-life-table", isShort, oldest.line);
  return table;
}

function populationOf({ sheet, layout, at }: TidyTable, name: string, rows: Rows): { groups: AgeCount[] } {
  const [youngest, oldest] = [itemAt(rows, 0), lastOf(rows)];
  if (youngest.age.from > 0) sheet.fail(youngest.line, at.age, `${name} lacks ages 0 to ${youngest.age.from - 1}.`);
  // An open group that starts below 80 is split later, by its country's ages.
  if (oldest.age.from < (oldest.age.to === undefined ? 60 : lastOf(AGE_GROUPS)) || !rows.some(({ value }) => value > 0))
    sheet.fail(
      youngest.line,
      -1,
      `${name}: the last age group must be open from 60 or above, such as 80+, and some must have people.`,
    );
  noteOpenEnds(sheet, rows, "are not counted");
  const isInThousands = (layout.unit ?? sheet.options.unit) === "thousands" || at.population === sheet.find("PopTotal");
  const groups = rows.map(({ age, value }) => ({ age: age.from, count: value * (isInThousands ? 1000 : 1) }));
  const people = sum(groups.map(({ count }) => count));
  if (people > MOST_PEOPLE && !isAggregate(name) && layout.name === "plain") {
    const cause = isInThousands ? "Its numbers were read as thousands." : "Are some rows totals of others?";
    sheet.note(
      "population-too-large",
      `${name} has ${whole(people)} people, which no place has. ${cause}`,
      youngest.line,
    );
  }
  const odd = implausibleAgeGroup(groups);
  const line = odd && rows.findLast(({ age }) => age.from <= odd.age)?.line;
  if (odd) sheet.note("odd-age-structure", `${name} ${odd.problem} Check for a mistyped count.`, line);
  return { groups };
}

/** In a file of many places, one whose table is incomplete is named and left out. */
function placesAt<T>(table: TidyTable, when: When, isLast: boolean, make: Maker<T>): Places<T> | undefined {
  const { sheet, kind, layout, passedOver } = table;
  const times = unique(table.groups.flatMap((group) => group.times));
  if (!isLast && layout.name === "un" && liesAfter(times, when)) return undefined;
  const all = ageValuesByPlace(table);
  const identify = identifier(table, all);
  const used = new Set<number>();
  const faults: Refusal[] = [];

  const places = all.flatMap((one) => {
    try {
      const rows = tableAt(table, one.values, when, used);
      return { ...identify(one), line: itemAt(rows, 0).line, ...make(table, one.name, rows) };
    } catch (fault) {
      const lacksYoungest = kind.name === "population" && one.values.every(({ age }) => age.from > 0);
      if (!(fault instanceof Refusal && (layout.isSparse || lacksYoungest))) throw fault;
      for (const group of unique(one.values.map(({ group }) => group))) leaveOut(table, group, one.name, "incomplete");
      faults.push(Object.assign(fault, { cause: one.name }));
      return [];
    }
  });
  const names = faults.map(({ cause }) => cause as string);
  if (faults[0] && places.length < Math.max(3, faults.length)) throw faults[0];
  if (faults[0]) {
    const { file, line, message } = faults[0].notice;
    const about = { file, line, places: names };
    sheet.notes.push(warningOf("incomplete-tables", `${message} Left out for such gaps: ${list(names, 3)}.`, about));
  }
  if (places.length === 0) sheet.fail(sheet.headerLine, -1, "no row has a place and an age group.");
  const unused = unique(all.flatMap(({ values }) => values.map(({ line }) => line))).filter((line) => !used.has(line));
  const reason = notNeeded(when.wanted);
  if (unused.length > 0) passedOver.push({ name: "other years", line: extent(unused)[0], rows: unused.length, reason });
  return { places, passedOver };
}

/** One place's table at the time asked for, which may lie between two. Adds the lines that it takes to `used`. */
function tableAt(table: TidyTable, values: AgeValue[], when: When, used: Set<number>): Rows {
  const { sheet, layout } = table;
  const byTime = groupBy(values, ({ time }) => time);
  for (const [time, own] of byTime)
    if (byTime.size > 1 && (time.endsWith("-") || own.every(({ value }) => value === null))) byTime.delete(time);
  const [first = "", ...others] = byTime.keys();
  // A plain table with one year for a place offers no choice.
  const hasChoice = others.length > 0 || (first !== "" && layout.name !== "plain");
  const weights = [...(hasChoice ? weightsFor(sheet, [first, ...others], when) : [[first, 1] as const])];
  for (const [time] of weights) for (const { line } of byTime.get(time) ?? []) used.add(line);
  table.time ??= lastOf(weights)[0];
  const tables = weights.map(([time]) => wholeTable(table, byTime.get(time) ?? []));
  const agesOf = (rows: Rows): string => rows.map(({ age }) => age.from).join();
  const [odd] = tables.find((rows) => agesOf(rows) !== agesOf(itemAt(tables, 0))) ?? [];
  if (odd)
    sheet.fail(odd.line, -1, `the ages of ${odd.time} differ from those of ${weights[0]?.[0]}. Give both the same.`);
  const valueAt = (age: number): number =>
    sum(weights.map(([, weight], at) => weight * (tables[at]?.[age]?.value ?? 0)));
  return itemAt(tables, 0).map((row, age) => ({ ...row, value: valueAt(age) }));
}

/** A region goes by its name alone, unless another region or a country has that name too. */
function identifier({ sheet, levels }: TidyTable, places: NamedPlace[]): (one: NamedPlace) => Named {
  const namesakes = groupBy(places, ({ name }) => foldName(name));
  // Among a country's states, RO is not Romania.
  const isOfStates = rankOf(sheet.nameOf(levels.regions[0] ?? levels.place)) === 1;
  const areStates = isOfStates && !places.every(({ name }) => findCountry(name));
  return ({ name, within }) => {
    const country = areStates ? countryNamed(name) : findCountry(name);
    if (!within) return { place: country?.name ?? name, iso3: country?.iso3 ?? null };
    const isShared = country !== null || (namesakes.get(foldName(name))?.length ?? 0) > 1;
    return { place: isShared ? `${name}, ${findCountry(within)?.name ?? within}` : name, iso3: null };
  };
}
