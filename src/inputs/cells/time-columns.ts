// The day of each row: from one column, or from a year with a week or a month in another.

import { headersOf, type ReadOptions } from "../../config/read-options.ts";
import { type DateCell, type ResolvedDates, resolveDates } from "./dates.ts";
import { type Cell, plainNumber, textOf } from "./grid.ts";
import { periodNamed } from "./periods.ts";
import type { Has, Sheet } from "./sheet.ts";

const DAYS = ["date", "day", "date_reported", "report_date", "end_date", "week_ending_date", "week_ending", "week_end"];
const PERIODS = ["year_week", "year_month", "iso_week", "week", "mmwr_week", "week_number", "month", "quarter"];
const YEAR = ["iso_year", "mmwr_year", "year", "jahr", "jaar", "année", "annee", "anno", "año", "ano", "år"];
const MONTH = ["month", "monat", "maand", "mois", "mese", "mes"];
const DAY_OF_MONTH = /^(day|tag|dag|jour|giorno|d[ií]a)$/i;
/** The World Mortality Dataset has `time`, and says in each row what that counts. */
const UNIT = "time_unit";

export const DATE_HEADERS = [...DAYS, ...PERIODS];

export const hasTime = (has: Has, options: ReadOptions, known = DATE_HEADERS): boolean =>
  has(...headersOf(options, "date", known)) || (!options.columns?.date && has("time") && has(UNIT));

/** Gathers spellings while rows are read, so that all can be resolved together. */
export interface DateCollector {
  /** The position of the cell's spelling among those that `resolve` returns. */
  add(cells: Cell[], line: number, column: number): number;
  resolve(prescribed?: ReadOptions["dateOrder"]): ResolvedDates;
}

export function dateCollector(sheet: Sheet): DateCollector {
  const year = sheet.column("year", YEAR);
  const unit = sheet.find(UNIT);
  const month = year < 0 ? -1 : sheet.find(...MONTH);
  const countsMonths = sheet.header.map((header) => periodNamed(textOf(header)) === "month");
  const positions = new Map<Cell | undefined, number>();
  const spellings: DateCell[] = [];
  const last: { cell: Cell | undefined; position: number } = { cell: undefined, position: -1 };

  /** A day's, week's or month's number, or a month's name, means nothing without its year. */
  function spelling(cells: Cell[], column: number): Cell | undefined {
    if (year < 0 || year === column) return withCentury(cells[column], column);
    const text = plainNumber(cells[column]);
    if (!/^(k?w|[mq])? ?\d{1,2}$|^[a-z]{3,9}\.?$/i.test(text)) return withCentury(cells[column], column);
    if (DAY_OF_MONTH.test(textOf(sheet.header[column]))) {
      return month < 0 ? cells[column] : `${plainNumber(cells[year])}-${plainNumber(cells[month])}-${text}`;
    }
    const period = periodNamed(textOf(cells[unit]));
    const mark =
      period && /^\d/.test(text) ? { "ISO week": "W", "MMWR week": "W", month: "M", quarter: "Q" }[period] : "";
    return `${plainNumber(cells[year])}-${mark}${text.replace(" ", "")}`;
  }

  /** `Mar-20` could be a day too, but not in a column of months. */
  function withCentury(cell: Cell | undefined, column: number): Cell | undefined {
    return countsMonths[column] ? textOf(cell).replace(/^([a-z]{3,9})[- ]'?(\d\d)$/i, "$1 20$2") : cell;
  }

  return {
    add(cells, line, column) {
      const cell = spelling(cells, column);
      // A file that is sorted by date repeats each one many times over.
      if (cell === last.cell && last.position >= 0) return last.position;
      let position = positions.get(cell);
      if (position === undefined) {
        position = spellings.push({ text: textOf(cell), line, column }) - 1;
        positions.set(cell, position);
      }
      last.cell = cell;
      last.position = position;
      return position;
    },
    resolve: (prescribed) => resolveDates(sheet, spellings, prescribed),
  };
}

/** -1 if the sheet has none. */
export function dateColumn(sheet: Sheet, known = DATE_HEADERS): number {
  const column = sheet.column("date", known);
  return column < 0 && sheet.find(UNIT) >= 0 ? sheet.find("time") : column;
}
