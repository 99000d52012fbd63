// The sheets from the counts to each place's infections, and the groups.

import { traitsOf } from "../../analysis/describe.ts";
import { groupBy, itemAt, memoize } from "../../common/collections.ts";
import { capital } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, ageLabel } from "../../model/ages.ts";
import { DEATH_PATTERN } from "../../model/constants.ts";
import { IFR_LIMIT } from "../../model/split-deaths.ts";
import type { Interval } from "../../model/types.ts";
import { eachLimit } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { boundsOf, intervalOf } from "../../tables/intervals.ts";
import { countLines } from "../../tables/steps.ts";
import { columnInWords } from "../explain/derivation.ts";
import type { Book } from "./book.ts";
import { addSource, LIMIT_WORDS } from "./book.ts";
import type { Formula, Ref } from "./formula.ts";
import { formula } from "./formula.ts";
import type { mappingSheets } from "./mapping.ts";
import type { Column, Entry, EntryOf, Sheet } from "./sheet.ts";
import { type FORMATS, positions } from "./sheet.ts";

/** By the position of a place among the book's. */
export type Counts = Record<"deaths" | "confirmed" | "population" | "recorded", Column>;

export function countsSheet(book: Book): Counts {
  const words = [
    "Each place on its last day",
    "D = recorded deaths, C = confirmed cases, N = population, B = the share of deaths recorded",
  ];
  const sheet = book.sheet("Counts", words, book.places);
  sheet.add("Place", (row) => row.place);
  sheet.add("Day", (row) => row.date);
  const input = (heading: string, column: keyof Counts): Column =>
    sheet.add(heading, (row) => ({ input: row[column] }), column === "recorded" ? "share" : "people");
  const counts = {
    deaths: input("Deaths D", "deaths"),
    confirmed: input("Cases C", "confirmed"),
    population: input("Population N", "population"),
    recorded: input("Recorded B", "recorded"),
  };
  for (const name of ["deaths", "cases"]) addSource(book, sheet, name, (row) => row.place);
  const isStated = book.find(countLines, { input: "population" }).length > 0;
  if (isStated) addSource(book, sheet, "population", (row) => row.place);
  else addSource(book, sheet, "population by age", (row) => row.age_structure);
  return counts;
}

const WEIGHTS = {
  pattern: "the authors' pattern",
  rates: "pattern × people",
  "equal-risk": "IFR × people",
  observed: "the reported deaths, which the pipeline puts into the nine groups; or else IFR × people",
};

/** Gives k, the infections for each death, by the position of a place. */
export type PerDeath = (place: number, bound: keyof Interval) => Formula;

export function sharesSheet(book: Book, rateOf: ReturnType<typeof mappingSheets>): PerDeath {
  const { split } = book.settings.choices[0];
  const rows = book.places.flatMap((place) => {
    const people = book.find(t.population, { place: place.age_structure });
    return book
      .find(t.deathShares, { place: place.place })
      .map((row, group) => ({ ...place, ...row, group, people: people[group]?.population ?? null }));
  });
  const words = [
    "Sharing the deaths among the age groups",
    `share(x) = weight(x) ÷ Σ weight(x), where the weight is ${WEIGHTS[split]}. Infections for each death: k = Σ share(x) ÷ IFR(x)`,
    "A higher IFR means fewer infections, so the lower bound takes the upper limit of the IFRs.",
  ];
  const sheet = book.sheet("Shares", words, rows);
  sheet.add("Place", (row) => row.place);
  sheet.add("Ages", (row) => ageLabel(row.age));
  const people = split === "pattern" ? undefined : sheet.add("People", (row) => ({ input: row.people }), "people");
  const pattern =
    ["pattern", "rates"].includes(split) &&
    sheet.add("The authors' pattern", (row) => ({ input: itemAt(DEATH_PATTERN, row.group) }), "rate");
  const termsAt = memoize((bound: keyof Interval): Column => {
    const name = bound === "central" ? "" : `, for the ${bound} bound`;
    const ifr = sheet.add(`IFR${name}`, (row) => rateOf(row.life_table, row.group, IFR_LIMIT[bound]), "rate");
    const weight = sheet.add(
      "Weight",
      (row, at) => {
        if (row.split === "observed") return { taken: intervalOf(row, "share")[bound] };
        const factor = (pattern || ifr)(at);
        return people ? formula`${factor}*${people(at)}` : factor;
      },
      people ? "number" : "rate",
    );
    const share = sheet.add(
      "Share",
      (row, at) => formula`${weight(at)}/SUM(${weight(at - row.group, AGE_GROUPS.length)})`,
      "rate",
      (row) => intervalOf(row, "share")[bound],
    );
    return sheet.add("Share ÷ IFR", (_, at) => formula`${share(at)}/${ifr(at)}`, "number");
  });
  if (book.settings.corrected) termsAt("central");
  else eachLimit(termsAt);
  if (people) addSource(book, sheet, "population by age", (row) => row.age_structure);
  const rowOf = positions(rows, (row) => row.place);
  return (place, bound) => formula`SUM(${termsAt(bound)(rowOf(itemAt(book.places, place).place), AGE_GROUPS.length)})`;
}

type Infections = Sheet<Row<typeof t.summary>>;

/** Starts the sheet on which every method ends. */
export function infectionsSheet(book: Book, words: string[]): Infections {
  const rows = book.find(t.summary, { place: book.places.map(({ place }) => place) });
  const sheet = book.sheet("Infections", ["Infections and their bounds", ...words], rows);
  sheet.add("Place", (row) => row.place);
  return sheet;
}

/** Ends that sheet. `workOut` adds the columns that lead to a bound, and gives the bound's formula. */
export function addResults(
  sheet: Infections,
  counts: Counts,
  workOut: (bound: keyof Interval) => EntryOf<unknown>,
): Interval<Column> {
  const bounds = eachLimit((bound) => {
    const heading = bound === "central" ? "Infections I" : `${capital(bound)} bound`;
    return sheet.add(heading, workOut(bound), "people", (row) => boundsOf(row)[bound]);
  });
  function over(divisor: Column): EntryOf<unknown> {
    return (_, at) => (divisor(at).value ? formula`${bounds.central(at)}/${divisor(at)}` : null);
  }
  sheet.add("Share infected, I ÷ N", over(counts.population), "share", (row) => row.prevalence);
  sheet.add("Ratio, I ÷ C", over(counts.confirmed), "number", (row) => row.ratio);
  return bounds;
}

export function linearSheet(book: Book, counts: Counts, perDeath: PerDeath): Interval<Column> {
  const sheet = infectionsSheet(book, [
    "I = D ÷ B × k, which is equations 3 and 4 of the paper",
    "The bounds are the same with the k of the IFRs' limits.",
  ]);
  const { deaths, recorded } = counts;
  const inAll = sheet.add("Deaths in all, D ÷ B", (_, at) => formula`${deaths(at)}/${recorded(at)}`, "people");
  return addResults(sheet, counts, (bound) => {
    const k = sheet.add(`k${LIMIT_WORDS[bound]}`, (_, at) => perDeath(at, bound), "number");
    return (_, at) => formula`${inAll(at)}*${k(at)}`;
  });
}

export function groupSheets(book: Book, counts: Counts, bounds: Interval<Column>): void {
  const placeAt = positions(book.places, (row) => row.place);
  const covered = [...groupBy(book.find(t.groupPlaces), (row) => row.group).values()].filter((own) =>
    own.every(({ place }) => placeAt(place) >= 0),
  );
  const members = book.sheet(
    "Group places",
    ["The places that each group counts", "A place that lies inside another place of the group is not among them."],
    covered.flat(),
  );
  members.add("Group", (row) => row.group);
  members.add("Place", (row) => row.place);
  const copy = (heading: string, from: Column): Column =>
    members.add(heading, ({ place }) => (from(placeAt(place)).value === null ? null : from(placeAt(place))), "people");
  const deaths = copy("Deaths", counts.deaths);
  const confirmed = copy("Cases", counts.confirmed);
  const population = copy("Population", counts.population);
  const infections = eachLimit((bound) => copy(`Infections${LIMIT_WORDS[bound]}`, bounds[bound]));
  const ratios = eachLimit((bound) => {
    const isKnown = (at: number): boolean => Boolean(confirmed(at).value) && infections[bound](at).value !== "";
    const ratio = (at: number): Formula => formula`${infections[bound](at)}/${confirmed(at)}`;
    return members.add(`Ratio${LIMIT_WORDS[bound]}`, (_, at) => (isKnown(at) ? ratio(at) : null), "number");
  });

  const words = [
    "The total of each group",
    "I(group) = Σ I(place)",
    `${traitsOf(book.settings).total} A group with a place that this workbook lacks is taken from the pipeline.`,
  ];
  const sheet = book.sheet("Groups", words, book.find(t.groups));
  const rowOf = positions(members.rows, (row) => row.group);
  type Measure = Exclude<keyof Row<typeof t.groups>, "group" | `${string}date`>;
  type OfMembers = (cells: (from: Column) => Ref, at: number) => Entry;
  function add(column: Measure, format: keyof typeof FORMATS, ofMembers?: OfMembers): Column {
    const entry: EntryOf<Row<typeof t.groups>> = (row, at) => {
      if (row[column] === null) return null;
      const first = rowOf(row.group);
      return ofMembers && first >= 0 ? ofMembers((from) => from(first, row.places), at) : { taken: row[column] };
    };
    return sheet.add(capital(columnInWords(column)), entry, format, (row) => row[column]);
  }
  const total = (column: Measure, from: Column | undefined): Column =>
    add(column, "people", from && ((cells) => formula`SUM(${cells(from)})`));
  sheet.add("Group", (row) => row.group);
  total("deaths", deaths);
  const cases = total("confirmed", confirmed);
  const people = total("population", population);
  const sum = total("infections", infections.central);
  for (const bound of ["lower", "upper"] as const)
    total(`infections_${bound}`, book.settings.corrected ? undefined : infections[bound]);
  add("prevalence", "share", (_, at) => formula`${sum(at)}/${people(at)}`);
  add("ratio", "number", (_, at) => formula`${sum(at)}/${cases(at)}`);
  add("mean_ratio", "number", (cells) => formula`AVERAGE(${cells(ratios.central)})`);
  for (const bound of ["lower", "upper"] as const)
    add(`mean_ratio_${bound}`, "number", (cells) => formula`AVERAGE(${cells(ratios[bound])})`);
}
