// Cumulative excess deaths: The Economist's file, WHO's workbook, or a plain table.
import { compareText, groupBy } from "../common/collections.ts";
import { lastDayOfMonth } from "../common/dates.ts";
import { eachLimit, type Interval } from "../model/types.ts";
import { dateCollector } from "./dates.ts";
import { type Cell, textOf } from "./grid.ts";
import { ANY_PLACE_HEADERS } from "./layouts.ts";
import { numberReader } from "./numbers.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { type NamedPlace, placeReader } from "./place-columns.ts";
import { readName, seriesKey } from "./series.ts";
import { openSheet, quote, type Sheet } from "./sheet.ts";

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
      has(...HEADERS.central) && has(...ANY_PLACE_HEADERS, "iso3c") && (has("date") || (has("year") && has("month"))),
    description:
      'the columns "place,date,excess", cumulative, and optionally "excess_lower,excess_upper,recorded_deaths"; or the layout of The Economist or WHO.',
  });
  const code = sheet.find(ECONOMIST, WHO) < 0 ? -1 : sheet.find("iso3c", "iso3");
  const readPlace = placeReader(sheet);
  const readValues = valueReader(sheet);
  const dates = dateCollector(sheet);
  const dateColumn = sheet.find("date");

  const found: (NamedPlace & Omit<ExcessRow, "date"> & { date: string | number })[] = [];
  sheet.each((cells, line) => {
    const values = readValues(cells, line);
    if (!values) return;
    const place = code < 0 ? readPlace(cells, line) : { name: readName(sheet, cells, line, code), within: "" };
    const date = dateColumn < 0 ? monthEnd(sheet, cells, line) : dates.add(cells, line, dateColumn);
    found.push({ ...place, ...values, line, date });
  });

  const isoDates = dates.resolve();
  const dated = found.map((row) => ({ ...row, date: typeof row.date === "string" ? row.date : isoDates[row.date]! }));
  const byPlace = groupBy(dated, ({ name, within }) => seriesKey({ place: within || name, region: within && name }));
  const places = [...byPlace.values()].map((rows) => {
    const { name, within } = rows[0]!;
    return { name, within, rows: inDateOrder(sheet, Math.max(dateColumn, 0), name, rows) };
  });
  return { byCode: code >= 0, places, notes: sheet.notes };
}

/** A row without a central value says nothing, and gives undefined. */
function valueReader(sheet: Sheet): (cells: Cell[], line: number) => Omit<ExcessRow, "line" | "date"> | undefined {
  const columns = eachLimit((limit) => sheet.find(...HEADERS[limit]));
  const recorded = sheet.find(...HEADERS.recorded);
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

function monthEnd(sheet: Sheet, cells: Cell[], line: number): string {
  const [year, month] = [cells[sheet.find("year")], cells[sheet.find("month")]];
  return (
    lastDayOfMonth(Number(textOf(year)), Number(textOf(month))) ??
    sheet.fail(line, sheet.find("month"), `${quote(year)} and ${quote(month)} are not a year and a month from 1 to 12.`)
  );
}

function inDateOrder(sheet: Sheet, column: number, name: string, rows: ExcessRow[]): ExcessRow[] {
  const sorted = rows.toSorted((a, b) => compareText(a.date, b.date));
  sorted.forEach(({ date, line }, index) => {
    const before = sorted[index - 1];
    if (before?.date === date)
      sheet.fail(line, column, `${name} on ${date} is also on line ${before.line}. Remove one.`);
  });
  return sorted.map(({ line, date, excess, hasLimits, recordedDeaths }) => ({
    line,
    date,
    excess,
    hasLimits,
    recordedDeaths,
  }));
}
