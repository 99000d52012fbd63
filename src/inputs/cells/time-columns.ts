// The day of each row: from one column, or from a year with a week or a month in another.

import { compareText, memoize } from "../../common/collections.ts";
import type { ReadOptions } from "../../config/read-options.ts";
import { type DateCell, type ResolvedDates, refuseStrayDate, resolveDates } from "./dates.ts";
import { type Cell, plainNumber, textOf } from "./grid.ts";
import { periodNamed } from "./periods.ts";
import type { Sheet } from "./sheet.ts";

const DAYS = ["date", "day", "date_reported", "report_date", "end_date", "week_ending_date", "week_ending", "week_end"];
const PERIODS = ["year_week", "year_month", "iso_week", "week", "mmwr_week", "week_number", "month", "quarter"];
export const YEAR = ["iso_year", "mmwr_year", "year", "jahr", "jaar", "année", "annee", "anno", "año", "ano", "år"];
const MONTH = ["month", "monat", "maand", "mois", "mese", "mes"];
const DAY_OF_MONTH = /^(day|tag|dag|jour|giorno|d[ií]a)$/i;
/** The World Mortality Dataset has `time`, and says in each row what that counts. */
const UNIT = "time_unit";

export const DATE_HEADERS = [...DAYS, ...PERIODS];

/** Gathers spellings while rows are read, so that all can be resolved together. */
export interface DateCollector {
  /** The position of the cell's spelling among those that `resolve` returns; -1 if it has no digit, and so is no time. */
  add(cells: Cell[], line: number, column: number): number;
  resolve(prescribed?: ReadOptions["dateOrder"]): ResolvedDates;
}

export function dateCollector(sheet: Sheet): DateCollector {
  const year = sheet.column("year", YEAR);
  const unit = sheet.find(UNIT);
  const month = year < 0 ? -1 : sheet.find(...MONTH);
  const countsMonths = sheet.header.map((header) => periodNamed(header) === "month");
  const countsWeeks = sheet.header.map((header) => periodNamed(header)?.endsWith("week"));
  const positions = new Map<Cell | undefined, number>();
  const spellings: DateCell[] = [];
  const last: { cell: Cell | undefined; position: number } = { cell: undefined, position: -1 };

  const hasPaddedWeeks = memoize((column: number): boolean => {
    const weeks = new Set<string>();
    sheet.each((cells) => weeks.add(textOf(cells[column]).slice(5)));
    return !["6", "7", "8", "9"].some((week) => weeks.has(week)) && [...weeks].some((week) => week.length === 2);
  });

  /** A day's, week's or month's number, or a month's name, means nothing without its year. */
  function spelling(cells: Cell[], column: number): Cell | undefined {
    if (year < 0 || year === column) return inFull(cells[column], column);
    const text = plainNumber(cells[column]);
    if (!/^(k?w|[mq])? ?\d{1,2}$|^[a-z]{3,9}\.?$/i.test(text)) return inFull(cells[column], column);
    if (DAY_OF_MONTH.test(textOf(sheet.header[column]))) {
      return month < 0 ? cells[column] : `${plainNumber(cells[year])}-${plainNumber(cells[month])}-${text}`;
    }
    const period = periodNamed(textOf(cells[unit]));
    const mark =
      period && /^\d/.test(text) ? { "ISO week": "W", "MMWR week": "W", month: "M", quarter: "Q" }[period] : "";
    return `${plainNumber(cells[year])}-${mark}${text.replace(" ", "")}`;
  }

  /** `Mar-20` could be a day, but not in a column of months. In one of weeks, `2020.1` is a spreadsheet's `2020.10`. */
  function inFull(cell: Cell | undefined, column: number): Cell | undefined {
    const [, ofYear, week = ""] = (countsWeeks[column] && /^(\d{4})[.,](\d\d?)$/.exec(textOf(cell))) || [];
    if (ofYear) return `${ofYear}-${hasPaddedWeeks(column) ? week.padEnd(2, "0") : week}`;
    return countsMonths[column] ? textOf(cell).replace(/^([a-z]{3,9})[- ]'?(\d\d)$/i, "$1 20$2") : cell;
  }

  return {
    add(cells, line, column) {
      const cell = spelling(cells, column);
      // A file that is sorted by date repeats each one many times over.
      if (cell === last.cell) return last.position;
      let position = positions.get(cell);
      if (position === undefined) {
        position = /\d/.test(textOf(cell)) ? spellings.push({ text: textOf(cell), line, column }) - 1 : -1;
        positions.set(cell, position);
      }
      last.cell = cell;
      last.position = position;
      return position;
    },
    resolve: (prescribed) => resolveDates(sheet, spellings, prescribed),
  };
}

/** A year is taken as it is written. After a change of borders, the HMD has one twice: `1990-` and then `1990+`. */
export function yearCollector(): DateCollector {
  const dates: string[] = [];
  const add = memoize((cell: Cell) => dates.push(plainNumber(cell).replace("–", "-").replace(/\+$/, "")) - 1);
  return { add: (cells, _, column) => add(cells[column] ?? null), resolve: () => ({ cells: [], dates }) };
}

/** The days of a header, rising, and the column of each. */
export function daysOfHeader(sheet: Sheet, given: number[]): ResolvedDates & { columns: number[] } {
  const line = sheet.headerLine;
  const cells = given.map((column) => ({ text: sheet.source.labels[column]?.at(-1) ?? "", line, column }));
  const resolved = resolveDates(sheet, cells);
  refuseStrayDate(sheet, resolved);
  const days = given.map((column, at) => ({ date: resolved.dates[at] as string, column }));
  days
    .sort((a, b) => compareText(a.date, b.date))
    .forEach(({ date, column }, at) => {
      const before = days[at - 1];
      if (before?.date === date) sheet.fail(line, column, `column ${before.column + 1} has the same date. Remove one.`);
    });
  return { ...resolved, dates: days.map(({ date }) => date), columns: days.map(({ column }) => column) };
}
