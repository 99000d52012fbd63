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
import type { Column, Entry, Sheet } from "./sheet.ts";
import { type FORMATS, positions } from "./sheet.ts";

/** By the position of a place among the book's. */
export interface Counts {
  deaths: Column;
  confirmed: Column;
  population: Column;
  recorded: Column;
}

export function countsSheet(book: Book): Counts {
  const sheet = book.sheet(
    "Counts",
    [
      "Each place on its last day",
      "D = recorded deaths, C = confirmed cases, N = population, B = the share of deaths recorded",
    ],
    book.places,
  );
  sheet.add("Place", (row) => row.place);
  sheet.add("Day", (row) => row.date);
  const input = (heading: string, column: "deaths" | "confirmed" | "population" | "recorded"): Column =>
    sheet.add(heading, (row) => ({ input: row[column] }), column === "recorded" ? "share" : "people");
  const counts = {
    deaths: input("Deaths D", "deaths"),
    confirmed: input("Cases C", "confirmed"),
    population: input("Population N", "population"),
    recorded: input("Recorded B", "recorded"),
  };
  for (const name of ["deaths", "cases"]) addSource(book, sheet, name, (row) => row.place);
  const stated = book.find(countLines, { input: "population" }).length > 0;
  addSource(book, sheet, stated ? "population" : "population by age", (row) =>
    stated ? row.place : row.age_structure,
  );
  return counts;
}

const BOUNDS = ["central", "lower", "upper"] as const;

const WEIGHTS = {
  pattern: "the authors' pattern",
  rates: "pattern × people",
  "equal-risk": "IFR × people",
  observed: "the reported deaths, which the pipeline puts into the nine groups; or else IFR × people",
};

/** Gives k, the infections for each death, by the position of a place. */
export function sharesSheet(
  book: Book,
  rateOf: ReturnType<typeof mappingSheets>,
): (place: number, bound: keyof Interval) => Formula {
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
  const termsOf = (bound: keyof Interval): Column => {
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
  };
  const termsAt = memoize(termsOf);
  for (const bound of book.settings.corrected ? (["central"] as const) : BOUNDS) termsAt(bound);
  if (people) addSource(book, sheet, "population by age", (row) => row.age_structure);
  const rowOf = positions(rows, (row) => row.place);
  return (place, bound) => formula`SUM(${termsAt(bound)(rowOf(itemAt(book.places, place).place), AGE_GROUPS.length)})`;
}

export type Infections = Sheet<Row<typeof t.summary>>;

export const addBound = (sheet: Infections, bound: keyof Interval, entry: (at: number) => Entry): Column =>
  sheet.add(
    bound === "central" ? "Infections I" : `${capital(bound)} bound`,
    (_, at) => entry(at),
    "people",
    (row) => boundsOf(row)[bound],
  );

export function linearSheet(
  counts: Counts,
  perDeath: ReturnType<typeof sharesSheet>,
  start: (words: string[]) => Infections,
): [Infections, Interval<Column>] {
  const sheet = start([
    "I = D ÷ B × k, which is equations 3 and 4 of the paper",
    "The bounds are the same with the k of the IFRs' limits.",
  ]);
  const deaths = sheet.add(
    "Deaths in all, D ÷ B",
    (_, at) => formula`${counts.deaths(at)}/${counts.recorded(at)}`,
    "people",
  );
  const bounds = eachLimit((bound) => {
    const k = sheet.add(`k${LIMIT_WORDS[bound]}`, (_, at) => perDeath(at, bound), "number");
    return addBound(sheet, bound, (at) => formula`${deaths(at)}*${k(at)}`);
  });
  return [sheet, bounds];
}

export function addRatios(sheet: Infections, infections: Column, counts: Counts): void {
  const over =
    (divisor: Column) =>
    (_: unknown, at: number): Entry =>
      divisor(at).value ? formula`${infections(at)}/${divisor(at)}` : null;
  sheet.add("Share infected, I ÷ N", over(counts.population), "share", (row) => row.prevalence);
  sheet.add("Ratio, I ÷ C", over(counts.confirmed), "number", (row) => row.ratio);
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
  const [deaths, confirmed, population] = [
    copy("Deaths", counts.deaths),
    copy("Cases", counts.confirmed),
    copy("Population", counts.population),
  ];
  const infections = eachLimit((bound) => copy(`Infections${LIMIT_WORDS[bound]}`, bounds[bound]));
  const ratios = eachLimit((bound) =>
    members.add(
      `Ratio${LIMIT_WORDS[bound]}`,
      (_, at) =>
        confirmed(at).value && infections[bound](at).value !== ""
          ? formula`${infections[bound](at)}/${confirmed(at)}`
          : null,
      "number",
    ),
  );

  const words = [
    "The total of each group",
    "I(group) = Σ I(place)",
    `${traitsOf(book.settings).total} A group with a place that this workbook lacks is taken from the pipeline.`,
  ];
  const sheet = book.sheet("Groups", words, book.find(t.groups));
  const rowOf = positions(members.rows, (row) => row.group);
  type Measure = keyof Row<typeof t.groups> &
    `${"deaths" | "confirmed" | "population" | "infections" | "prevalence" | "ratio" | "mean_ratio"}${"" | "_lower" | "_upper"}`;
  const add = (
    column: Measure,
    format: keyof typeof FORMATS,
    entry?: (cells: (from: Column) => Ref, at: number) => Entry,
  ): Column =>
    sheet.add(
      capital(columnInWords(column)),
      (row, at) =>
        row[column] === null
          ? null
          : entry && rowOf(row.group) >= 0
            ? entry((from) => from(rowOf(row.group), row.places), at)
            : { taken: row[column] },
      format,
      (row) => row[column],
    );
  const total = (column: Measure, from: Column | undefined): Column =>
    add(column, "people", from && ((cells) => formula`SUM(${cells(from)})`));
  sheet.add("Group", (row) => row.group);
  total("deaths", deaths);
  const [cases, people, sum] = [
    total("confirmed", confirmed),
    total("population", population),
    total("infections", infections.central),
  ];
  for (const bound of ["lower", "upper"] as const)
    total(`infections_${bound}`, book.settings.corrected ? undefined : infections[bound]);
  add("prevalence", "share", (_, at) => formula`${sum(at)}/${people(at)}`);
  add("ratio", "number", (_, at) => formula`${sum(at)}/${cases(at)}`);
  for (const bound of BOUNDS)
    add(
      bound === "central" ? "mean_ratio" : `mean_ratio_${bound}`,
      "number",
      (cells) => formula`AVERAGE(${cells(ratios[bound])})`,
    );
}
