// A table with a row for each place and day.
import { compareText, groupBy, isSame, range } from "../../../common/collections.ts";
import { ageOfRow, inAgeOrder, noteOpenEnds, totalsHint } from "../../cells/ages.ts";
import { refuseStrayDate } from "../../cells/dates.ts";
import { type Cell, textOf } from "../../cells/grid.ts";
import { numberReader } from "../../cells/numbers.ts";
import { refuseClash } from "../../cells/repeats.ts";
import type { Sheet } from "../../cells/sheet.ts";
import { DATE_HEADERS, dateCollector, dateColumn } from "../../cells/time-columns.ts";
import { refuseBeyond } from "../../limits.ts";
import { bySpelling, NumberRows } from "./by-series.ts";
import {
  accumulate,
  type CountColumn,
  type Counts,
  countColumn,
  countReader,
  findCounts,
  movementCheck,
} from "./count-columns.ts";
import { LONG_LAYOUTS, type LongLayout, type Measure } from "./known.ts";
import {
  columnsOfLevels,
  dropOtherNames,
  identityOf,
  type Levels,
  levelsOf,
  noteRegions,
  PLAIN_LEVELS,
  refuseSeveralPlaces,
  soleLevel,
} from "./levels.ts";
import { describeReading } from "./reading.ts";
import { type CountsFile, type Series, seriesKey, seriesLabel } from "./series.ts";

interface Columns {
  levels: Levels;
  date: number;
  /** The first day of each row's period, where the file gives it. */
  start: number;
  counts: number;
  cases: number;
  age: number;
  population: number;
}

/** A series while it is read. Its rows hold the line, the day, the count, and then the cases and the start if there are any. */
interface Draft {
  series: Series;
  rows: NumberRows;
}

const widthOf = (at: Columns): number => 3 + Number(at.cases >= 0) + Number(at.start >= 0);

export function readLong(sheet: Sheet, measure: Measure): CountsFile {
  const layout = LONG_LAYOUTS.find(({ signature }) =>
    signature.every((header) => sheet.find(header) >= 0),
  ) as LongLayout;
  const at: Columns = {
    levels: levelsOf(sheet, layout.levels ?? PLAIN_LEVELS),
    date: dateColumn(sheet, layout.date ?? DATE_HEADERS),
    start: sheet.column("start", ["start_date"]),
    counts: findCounts(sheet, measure),
    cases: measure === "deaths" ? findCounts(sheet, "cases") : -1,
    age: sheet.column("age", layout.age),
    population: sheet.column("population", layout.population),
  };
  const prescribed = layout.counts && ({ kind: layout.counts, basis: "layout" } as const);
  const counted = countColumn(sheet, measure, textOf(sheet.header[at.counts]), prescribed);
  const cases =
    at.cases < 0
      ? undefined
      : countColumn(sheet, "cases", textOf(sheet.header[at.cases]), prescribed ?? { ...counted, basis: "assumed" });
  if (counted.kind !== "daily" || at.start === at.date) at.start = -1;
  refuseSeveralPlaces(sheet, at.levels);

  const collector = dateCollector(sheet);
  const drafts = readDrafts(sheet, at, collector.add);
  const resolved = collector.resolve(layout.dateOrder);
  refuseStrayDate(sheet, resolved, at.date);
  const series = inDateOrder(sheet, at, drafts, resolved.dates);

  makeCumulative(sheet, series, "counts", counted, at.counts);
  if (cases) makeCumulative(sheet, series, "cases", cases, at.cases);
  if (at.age >= 0) checkAgeGroups(sheet, at, series);
  const levels = dropOtherNames(sheet, at.levels, series);
  noteRegions(sheet, levels, series);

  return {
    layout: layout.name,
    daily: counted.kind === "daily",
    series,
    notes: sheet.notes,
    placeHeader: sheet.options.place ? null : textOf(sheet.header[levels.place]),
    reading: describeReading(sheet, {
      ...at,
      levels,
      period: resolved.period,
      counted: cases ? [counted, cases] : [counted],
    }),
  };
}

const knownColumns = (at: Columns): number[] => [
  ...columnsOfLevels(at.levels),
  at.date,
  at.start,
  at.counts,
  at.cases,
  at.age,
  at.population,
];

function readDrafts(
  sheet: Sheet,
  at: Columns,
  addDate: (cells: Cell[], line: number, column: number) => number,
): Draft[] {
  const count = countReader(sheet, [at.counts, at.cases, at.population]);
  const people = numberReader(sheet, [at.counts, at.cases, at.population], "count");
  const identity = [...columnsOfLevels(at.levels), at.age].filter((column) => column >= 0);
  const drafts = new Map<string, Draft>();
  const draftOf = bySpelling(identity, (cells, line) => draftFor(sheet, cells, line, at, drafts));

  sheet.each((cells, line) => {
    const { series, rows } = draftOf(cells, line);
    rows.push(line);
    rows.push(addDate(cells, line, at.date));
    rows.push(count(cells, line, at.counts));
    if (at.cases >= 0) rows.push(count(cells, line, at.cases));
    if (at.start >= 0) rows.push(addDate(cells, line, at.start));
    if (at.population >= 0) setPopulation(sheet, at, series, people(cells, line, at.population), line);
  });
  return [...drafts.values()];
}

function draftFor(sheet: Sheet, cells: Cell[], line: number, at: Columns, drafts: Map<string, Draft>): Draft {
  const identity = identityOf(sheet, cells, line, at.levels);
  const span = at.age < 0 ? "total" : ageOfRow(sheet, cells, line, at.age);
  const age = span === "total" ? null : span === "unknown" ? span : span.from;
  const lastAge = (typeof span === "object" ? span.to : undefined) ?? null;

  const key = `${seriesKey(identity)}${age}`;
  const known = drafts.get(key);
  if (!known) {
    // Spreading `identity` into this object is slow enough to show with many places.
    const { place, region, regions, group, code } = identity;
    const series = {
      place,
      region,
      regions,
      group,
      code,
      age,
      lastAge,
      population: null,
      dates: [],
      counts: [],
      cases: null,
      lines: [line],
      zeroed: 0,
    };
    const draft = { series, rows: new NumberRows(widthOf(at)) };
    drafts.set(key, draft);
    refuseBeyond("places", age === null ? drafts.size : drafts.size / 10, sheet.name);
    return draft;
  }

  const { series } = known;
  // Of several spellings, keep one that does not depend on the order of the rows.
  if (compareText(seriesLabel(identity), seriesLabel(series)) < 0) Object.assign(series, identity);
  if (series.lastAge === lastAge) return known;
  const first = series.lines[0] as number;
  return refuseClash(sheet, {
    lines: [first, line],
    column: at.age,
    problem: `this age group overlaps the one on line ${first}`,
    otherwise: `Use one grouping for each place.${totalsHint(sheet, at.age)}`,
    known: knownColumns(at),
  });
}

function setPopulation(sheet: Sheet, at: Columns, series: Series, population: number | null, line: number): void {
  if (population === null || population === series.population) return;
  if (population < 0) sheet.fail(line, at.population, `${population} is negative. Correct it.`);
  if (series.population !== null) {
    const first = series.lines[0] as number;
    refuseClash(sheet, {
      lines: [first, line],
      column: at.population,
      problem: `an earlier row of ${seriesLabel(series)} gives ${series.population}`,
      otherwise: "Give one population for each place.",
      known: knownColumns(at),
      mayBeRegions: true,
    });
  }
  series.population = population;
}

/** Gives each series its dates, rising. Series with the same days share one list of them. */
function inDateOrder(sheet: Sheet, at: Columns, drafts: Draft[], isoDates: string[]): Series[] {
  let shared = { days: [] as Counts, dates: [] as string[] };
  const datesOf = (days: Counts): string[] => days.map((day) => isoDates[day as number] as string);
  return drafts.map((draft) => {
    const { series, rows } = draft;
    const days = rows.column(1);
    series.lines = rows.column(0) as number[];
    series.counts = rows.column(2);
    series.cases = at.cases < 0 ? null : rows.column(3);
    let starts = at.start < 0 ? [] : datesOf(rows.column(widthOf(at) - 1));
    draft.rows = new NumberRows(0);
    if (at.start < 0 && isSame(days, shared.days)) return Object.assign(series, { dates: shared.dates });

    let dates = datesOf(days);
    const isInOrder = dates.every((date, index) => index === 0 || date >= (dates[index - 1] as string));
    if (!isInOrder) {
      const order = range(dates.length).sort((a, b) => compareText(dates[a] as string, dates[b] as string));
      const sorted = <T>(values: T[]): T[] => (values.length === 0 ? values : order.map((index) => values[index] as T));
      Object.assign(series, {
        lines: sorted(series.lines),
        counts: sorted(series.counts),
        cases: series.cases && sorted(series.cases),
      });
      [dates, starts] = [sorted(dates), sorted(starts)];
    }
    refuseOverlaps(sheet, at, series, dates, starts);
    series.dates = isSame(dates, shared.dates) ? shared.dates : dates;
    shared = { days: isInOrder ? days : [], dates: series.dates };
    return series;
  });
}

/** Two rows of one day, or of periods that overlap, as when a file has both weeks and months. */
function refuseOverlaps(sheet: Sheet, at: Columns, series: Series, dates: string[], starts: string[]): void {
  // Some files give a period's start as the last one's end.
  const second = dates.findIndex(
    (date, index) => index > 0 && (date === dates[index - 1] || (starts[index] ?? date) < (dates[index - 1] as string)),
  );
  if (second < 0) return;
  const lines = series.lines.slice(second - 1, second + 1) as [number, number];
  const isSameDay = dates[second] === dates[second - 1];
  const subject = `${seriesLabel(series)} ${isSameDay ? "on" : "up to"} ${dates[second]}`;
  refuseClash(sheet, {
    lines,
    column: at.date,
    problem: isSameDay
      ? `${subject} is also on line ${lines[0]}`
      : `the period of ${subject} overlaps that on line ${lines[0]}`,
    otherwise: "Remove one.",
    known: knownColumns(at),
    mayBeRegions: isSameDay,
    groupHeader: soleLevel(sheet, at.levels),
  });
}

function makeCumulative(
  sheet: Sheet,
  all: Series[],
  field: "counts" | "cases",
  counted: CountColumn,
  column: number,
): void {
  const movement = movementCheck(sheet, counted);
  for (const series of all) {
    const counts = series[field] as Counts;
    const cellAt = (index: number): [number, number] => [series.lines[index] as number, column];
    movement.add(counts, cellAt);
    series.zeroed += accumulate(sheet, counts, counted, cellAt);
  }
  movement.finish();
}

function checkAgeGroups(sheet: Sheet, at: Columns, series: Series[]): void {
  const aged = series.filter(({ age }) => typeof age === "number");
  for (const groups of groupBy(aged, seriesKey).values()) {
    const spans = groups.map(({ age, lastAge, lines }) => ({
      age: { from: age as number, ...(lastAge === null ? {} : { to: lastAge }) },
      line: lines[0] as number,
    }));
    noteOpenEnds(
      sheet,
      inAgeOrder(sheet, at.age, spans, { gaps: true, totalsWillDo: true }),
      "count as having no deaths",
    );
  }
}
