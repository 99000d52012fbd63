// Cumulative excess deaths: The Economist's file, WHO's workbook, or a plain table.
import { compareText, groupBy, itemAt } from "../../common/collections.ts";
import { headersOf, type InputFile, type ReadOptions } from "../../config/read-options.ts";
import { eachLimit, type Interval } from "../../model/types.ts";
import type { Cell } from "../cells/grid.ts";
import { numberReader } from "../cells/numbers.ts";
import { openSheet } from "../cells/open-sheet.ts";
import { refuseClash } from "../cells/repeats.ts";
import type { Sheet } from "../cells/sheet.ts";
import { dateCollector, dateColumn, hasTime } from "../cells/time-columns.ts";
import { readName } from "./counts/series.ts";
import { hasPlace, keyOfPlace, type NamedPlace, placeReader } from "./place-columns.ts";

export interface ExcessRow {
  line: number;
  date: string;
  /** Without limits in the file, both equal the central value. */
  excess: Interval;
  hasLimits: boolean;
  /** The file's own count of recorded deaths by that day. */
  recordedDeaths: number | null;
}

export interface ExcessFile {
  /** Whether every place is a country's ISO code, which no region's name may be taken for. */
  byCode: boolean;
  /** Each place's rows, earliest first. */
  places: (NamedPlace & { rows: ExcessRow[] })[];
  notes: string[];
}

const ECONOMIST = "cumulative_estimated_daily_excess_deaths";
const WHO = "c.excess.mean";
const HEADERS = {
  central: [ECONOMIST, WHO, "excess", "excess_deaths", "cumulative_excess", "cumulative_excess_deaths"],
  lower: [
    `${ECONOMIST}_ci_95_bot`,
    "c.excess.low",
    "excess_lower",
    "excess_deaths_lower",
    "excess_low",
    "lower",
    "low",
  ],
  upper: [
    `${ECONOMIST}_ci_95_top`,
    "c.excess.high",
    "excess_upper",
    "excess_deaths_upper",
    "excess_high",
    "upper",
    "high",
  ],
  recorded: ["cumulative_daily_covid_deaths", "c.report.covid", "recorded_deaths", "covid_deaths", "recorded"],
};

export async function readExcess(file: InputFile, options: ReadOptions = {}): Promise<ExcessFile> {
  const sheet = await openSheet(file, options, {
    matches: (has) =>
      has(...headersOf(options, "excess", HEADERS.central)) &&
      (hasPlace(has, options) || has("iso3c")) &&
      hasTime(has, options),
    description:
      'the columns "place,date,excess", cumulative, and optionally "excess_lower,excess_upper,recorded_deaths"; or the layout of The Economist or WHO.',
  });
  const isPublished = sheet.find(ECONOMIST, WHO) >= 0 && !options.columns?.place;
  const code = isPublished ? sheet.find("iso3c", "iso3") : sheet.find("iso3c");
  const readPlace = placeReader(sheet);
  const readValues = valueReader(sheet);
  const collector = dateCollector(sheet);
  const date = dateColumn(sheet);

  const found: (NamedPlace & Omit<ExcessRow, "date"> & { day: number })[] = [];
  sheet.each((cells, line) => {
    const values = readValues(cells, line);
    if (!values) return;
    const place = code < 0 ? readPlace(cells, line) : { name: readName(sheet, cells, line, code), within: "" };
    found.push({ ...place, ...values, line, day: collector.add(cells, line, date) });
  });

  const { dates } = collector.resolve();
  const places = [...groupBy(found, keyOfPlace).values()].map((own) => {
    const { name, within } = own[0] as NamedPlace;
    const rows = own.map(({ line, day, excess, hasLimits, recordedDeaths }) => ({
      line,
      date: dates[day] as string,
      excess,
      hasLimits,
      recordedDeaths,
    }));
    return { name, within, rows: inDateOrder(sheet, date, name, rows) };
  });
  if (!isPublished) noteFalls(sheet, places);
  return { byCode: code >= 0, places, notes: sheet.notes };
}

/** Totals of excess deaths do fall in quiet months, but those of each week fall as often as they rise. */
const MOST_FALLS = 1 / 3;

function noteFalls(sheet: Sheet, places: ExcessFile["places"]): void {
  const steps = places.flatMap(({ rows }) =>
    rows
      .slice(1)
      .map(({ line, excess }, before) => ({ line, change: excess.central - itemAt(rows, before).excess.central })),
  );
  const falls = steps.filter(({ change }) => change < 0);
  if (falls.length < 2 || falls.length <= MOST_FALLS * steps.length) return;
  sheet.note(
    `${sheet.name}, from line ${falls[0]?.line}: the excess deaths were read as cumulative, but fall in ${falls.length} of ${steps.length} steps. If they are those of each week or month, give their running total instead.`,
  );
}

/** A row without a central value says nothing, and gives undefined. */
function valueReader(sheet: Sheet): (cells: Cell[], line: number) => Omit<ExcessRow, "line" | "date"> | undefined {
  const columns = eachLimit((limit) => sheet.column(limit === "central" ? "excess" : limit, HEADERS[limit]));
  const recorded = sheet.column("recorded", HEADERS.recorded);
  const number = numberReader(sheet, [...Object.values(columns), recorded], "count");

  return (cells, line) => {
    const { central, lower, upper } = eachLimit((limit) => number(cells, line, columns[limit]));
    if (central === null) return undefined;
    if ((lower === null) !== (upper === null)) {
      const lone = lower === null ? columns.upper : columns.lower;
      sheet.fail(line, lone, 'this limit has no partner. Give both "excess_lower" and "excess_upper", or neither.');
    }
    const excess = { central, lower: lower ?? central, upper: upper ?? central };
    // Published limits are rounded apart from the central value.
    if (excess.lower > central + 0.5 || excess.upper < central - 0.5) {
      sheet.fail(line, columns.central, `${central} lies outside its limits, ${lower} to ${upper}. Check the columns.`);
    }
    const recordedDeaths = number(cells, line, recorded);
    if ((recordedDeaths ?? 0) < 0) sheet.fail(line, recorded, `${recordedDeaths} is negative. Correct it.`);
    return { excess, hasLimits: lower !== null, recordedDeaths };
  };
}

function inDateOrder(sheet: Sheet, column: number, name: string, rows: ExcessRow[]): ExcessRow[] {
  const sorted = rows.toSorted((a, b) => compareText(a.date, b.date));
  sorted.forEach(({ date, line }, index) => {
    const before = sorted[index - 1];
    if (before?.date !== date) return;
    const problem = `${name} on ${date} is also on line ${before.line}`;
    refuseClash(sheet, { lines: [before.line, line], column, problem, otherwise: "Remove one.", known: [column, 0] });
  });
  return sorted;
}
