// The sheets from the life tables to each place's IFRs.

import { itemAt, unique, valueAt } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import type { Row } from "../../engine/table.ts";
import { ageLabel, GROUP_WIDTH, SINGLE_YEARS } from "../../model/ages.ts";
import { fallingPart, HALVING_YEARS } from "../../model/map-continuous.ts";
import type { Interval, LifeTable } from "../../model/types.ts";
import { eachLimit } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { intervalOf } from "../../tables/intervals.ts";
import { lifeTablesOf } from "../../tables/views.ts";
import type { Book } from "./book.ts";
import { addSource, LIMIT_WORDS } from "./book.ts";
import type { Formula, Ref } from "./formula.ts";
import { formula } from "./formula.ts";
import type { Column, Entry, EntryOf, Sheet } from "./sheet.ts";
import { positions } from "./sheet.ts";

/** The cells of one life table. */
type Lives = (place: string) => { table: LifeTable; ageAt(age: number): Ref; exAt(age: number): Ref };

function lifeTables(book: Book, reference: string | null): Lives {
  const place = unique([reference ?? [], book.places.map((row) => row.life_table)].flat());
  const rows = book.find(t.lifeExpectancy, { place });
  const words = ["Remaining life expectancy", "e(x) = the years that a person of exact age x has left, on average"];
  const sheet = book.sheet("Life tables", words, rows);
  sheet.add("Place", (row) => row.place);
  const age = sheet.add("Age x", (row) => ({ input: row.age }));
  const ex = sheet.add("e(x)", (row) => ({ input: row.ex }), "number");
  addSource(book, sheet, "life expectancy", (row) => row.place);
  const [tables, rowOf] = [lifeTablesOf(rows), positions(rows, (row) => `${row.age} ${row.place}`)];
  return (name) => ({
    table: valueAt(tables, name),
    ageAt: (x) => age(rowOf(`${x} ${name}`)),
    exAt: (x) => ex(rowOf(`${x} ${name}`)),
  });
}

/** Gives the reference's IFRs by single year, for each limit. */
function referenceRates(book: Book, set: string): Interval<Ref> {
  const given = book.sheet(
    "IFRs",
    ["The infection fatality rates of the reference", "IFR(x) = deaths ÷ infections in the age group x"],
    book.find(t.ifrSets, { ifr_set: set }),
  );
  given.add("Set", (row) => row.label);
  given.add("From age", (row) => row.age);
  eachLimit((limit) =>
    given.add(`IFR${LIMIT_WORDS[limit]}`, (row) => ({ input: intervalOf(row, "ifr")[limit] }), "rate"),
  );
  addSource(book, given, "IFRs", (row) => row.ifr_set);

  const words = [
    "The same by single year of age",
    "IFR(y) = a smooth curve through the groups",
    "No formula redoes the curve, so a change on the sheet IFRs reaches no further.",
  ];
  const years = book.sheet("IFRs by year", words, book.find(t.ungroupedIfr));
  years.add("Age y", (row) => row.age);
  const columns = eachLimit((limit) =>
    years.add(`IFR${LIMIT_WORDS[limit]}`, (row) => ({ taken: intervalOf(row, "ifr")[limit] }), "rate"),
  );
  return eachLimit((limit) => columns[limit](0, years.rows.length));
}

/** A straight line through the two points of a life table around `at`, which is an age or the years left. */
function between(life: ReturnType<Lives>, at: Ref, isAge: boolean): Formula {
  const { ages, ex, first, last } = fallingPart(life.table);
  const next = isAge
    ? ages.findIndex((age) => age >= Number(at.value))
    : ex.findIndex((years) => years <= Number(at.value));
  if (next === 0) return formula`${life.exAt(first.age)}+${life.ageAt(first.age)}-${at}`;
  const [oldest, least] = [life.ageAt(last.age), life.exAt(last.age)];
  if (next < 0)
    return isAge
      ? formula`${least}*POWER(2,(${oldest}-${at})/${HALVING_YEARS})`
      : formula`${oldest}+${HALVING_YEARS}*LN(${least}/${at})/LN(2)`;
  const [x, y] = isAge ? [life.ageAt, life.exAt] : [life.exAt, life.ageAt];
  const [a, b] = [itemAt(ages, next - 1), itemAt(ages, next)];
  return formula`${y(a)}+(${y(b)}-${y(a)})*(${at}-${x(a)})/(${x(b)}-${x(a)})`;
}

type Year = Row<typeof t.matchedAges>;

const addRate = (sheet: Sheet<Year>, limit: keyof Interval, entry: EntryOf<Year>): Column =>
  sheet.add(`IFR(x)${LIMIT_WORDS[limit]}`, entry, "rate", limit === "central" ? (row) => row.ifr : undefined);

const MAPPING_NOTES = {
  grid: [
    "The pipeline searches smoothed life tables for each match. The two columns of straight lines show that the life tables agree.",
    "As the authors did, it writes a match to the year before that of its exact age, and at most to 88. That makes everyone a year older.",
    "An age with no match takes the IFR of the age before it, or under 5 the smallest.",
  ],
  continuous: [
    "Each year is matched at its middle, along straight lines through the life tables. The IFR is log-linear between years.",
  ],
  none: ["This analysis does not map, so y is the middle of the year x itself."],
};

function onGrid(sheet: Sheet<Year>, lives: Lives, reference: string, curves: Interval<Ref>): Interval<Column> {
  function addStraightLine(age: Column, lifeTableOf: (row: Year) => string): void {
    const entry: EntryOf<Year> = (row, at) =>
      row.matched_at === null ? null : between(lives(lifeTableOf(row)), age(at), true);
    sheet.add("By a straight line", entry, "number");
  }
  const x = sheet.add("Exact age of the match", (row) => ({ taken: row.matched_at }), "number");
  sheet.add(
    "Year that it is written to",
    (row, at) => (row.matched_at === null ? null : formula`INT(MIN(${x(at)},89))-1`),
    "plain",
    (row) => (row.matched_at === null ? null : row.age),
  );
  sheet.add("Years left there, smoothed", (row) => ({ taken: row.ex }), "number");
  addStraightLine(x, (row) => row.place);
  const y = sheet.add("Reference age y", (row) => ({ taken: row.reference_age }));
  sheet.add("Years left at y, smoothed", (row) => ({ taken: row.reference_ex }), "number");
  addStraightLine(y, () => reference);
  return eachLimit((limit) => {
    const read = sheet.add(
      `IFR at y${LIMIT_WORDS[limit]}`,
      (row, at) => (row.reference_age === null ? null : formula`INDEX(${curves[limit]},${y(at)}+1)`),
      "rate",
    );
    return addRate(sheet, limit, ({ age, reference_age }, at, own) => {
      if (reference_age !== null) return read(at);
      return age < 5 ? formula`MIN(${read(at - age, SINGLE_YEARS)})` : own(at - 1);
    });
  });
}

function continuously(
  sheet: Sheet<Year>,
  age: Column,
  lives: Lives,
  reference: string | null,
  curves: Interval<Ref>,
): Interval<Column> {
  let y = sheet.add("Its middle", (_, at) => formula`${age(at)}+0.5`);
  if (reference) {
    const middle = y;
    const ex = sheet.add(
      "Years left there",
      (row, at) => between(lives(row.place), middle(at), true),
      "number",
      (row) => row.ex,
    );
    y = sheet.add(
      "Reference age y with as many left",
      (_, at) => between(lives(reference), ex(at), false),
      "number",
      (row) => row.reference_age,
    );
  }
  const years = (curves.central.value as Value[]).length;
  const position = sheet.add("y on the curve", (_, at) => formula`MIN(MAX(${y(at)}-0.5,0),${years - 1})`, "number");
  return eachLimit((limit) =>
    addRate(sheet, limit, (_, at) => {
      const read = (step: number): Formula =>
        formula`INDEX(${curves[limit]},MIN(INT(${position(at)})+${step},${years}))`;
      return formula`${read(1)}*POWER(${read(2)}/${read(1)},${position(at)}-INT(${position(at)}))`;
    }),
  );
}

/** Gives the cell of a life table's IFR in an age group. */
export function mappingSheets(book: Book): (lifeTable: string, group: number, limit: keyof Interval) => Ref {
  const { ifr: set, mapping } = book.settings.choices[0];
  const reference = mapping === "none" ? null : (book.find(t.ifrSets, { ifr_set: set })[0]?.reference ?? null);
  const lives = lifeTables(book, reference);
  const curves = referenceRates(book, set);

  const featured = book.places.flatMap((row) => (row.featured ? row.life_table : []));
  const equation = `IFR(x) = the reference's IFR(y), where e(y) in ${reference ?? "the reference"} = e(x) in the place`;
  const years = book.sheet(
    "Mapping",
    ["Carrying the IFRs to the places in the figures", equation, ...MAPPING_NOTES[mapping]],
    book.find(t.matchedAges, { place: featured }),
  );
  years.add("Life table", (row) => row.place);
  const age = years.add("Age x", (row) => row.age);
  const byYear =
    mapping === "grid" && reference
      ? onGrid(years, lives, reference, curves)
      : continuously(years, age, lives, reference, curves);

  const words = [
    "Each place's IFRs by age group",
    "IFR(group) = the mean of its ten years. The limits are the least and the greatest of the three means.",
    "For a place that the sheet Mapping lacks, they are taken from the pipeline. You can overwrite any of them.",
  ];
  const place = book.places.map((row) => row.life_table);
  const scaled = book.sheet("Scaled IFRs", words, book.find(t.scaledIfr, { place }));
  scaled.add("Life table", (row) => row.place);
  scaled.add("Ages", (row) => ageLabel(row.age));
  const yearOf = positions(years.rows, (row) => `${row.age} ${row.place}`);
  const columns = eachLimit((limit) => {
    function entry(row: Row<typeof t.scaledIfr>): Entry {
      const from = yearOf(`${row.age} ${row.place}`);
      if (from < 0) return { taken: intervalOf(row, "ifr")[limit] };
      const { central, lower, upper } = eachLimit((one) => formula`AVERAGE(${byYear[one](from, GROUP_WIDTH)})`);
      if (limit === "central") return central;
      return limit === "lower"
        ? formula`MIN(${central},${lower},${upper})`
        : formula`MAX(${central},${lower},${upper})`;
    }
    return scaled.add(`IFR${LIMIT_WORDS[limit]}`, entry, "rate", (row) => intervalOf(row, "ifr")[limit]);
  });
  const rowOf = positions(scaled.rows, (row) => row.place);
  return (lifeTable, group, limit) => columns[limit](rowOf(lifeTable) + group);
}
