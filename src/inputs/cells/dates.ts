import { itemAt, lastOf, unique } from "../../common/collections.ts";
import { addDays, dayOf, isIsoDate, isoOf, monthNamed } from "../../common/dates.ts";
import { plural, whole } from "../../common/format.ts";
import { extent, median } from "../../common/statistics.ts";
import type { ReadOptions } from "../../config/read-options.ts";
import { READ_CHOICES } from "../../config/read-options.ts";
import { type Cell, quote, textOf } from "./grid.ts";
import { isNumberedPeriod, type Period, periodEnd, periodNamed } from "./periods.ts";
import type { Sheet } from "./sheet.ts";

type Order = NonNullable<ReadOptions["dateOrder"]>;

/** A spelling of a date, and the first cell that contains it. */
export interface DateCell {
  text: string;
  line: number;
  column: number;
}

/** Spreadsheets count days from here. Serial numbers are accepted for the years 1954 to 2119. */
const SERIAL_EPOCH = dayOf("1899-12-30");
const SERIALS = [20_000, 80_000] as const;
const TIME = /[T\s,]+\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)?\s?([ap]m)?\s?(Z|UTC|GMT|[+-]\d{2}:?(\d{2})?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;

function calendarDate(year: string, month: string | number, day: string): string | undefined {
  const century = year.length === 2 ? (Number(year) < 70 ? "20" : "19") : "";
  const iso = `${century}${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  return /^(19|2[01])/.test(iso) && isIsoDate(iso) ? iso : undefined;
}

/** The date that `text` is if its numbers come in this order. Most spellings give the same under every order. */
function dateUnder(order: Order, text: string): string | undefined {
  if (text.length > 60) return undefined;
  // R puts an X before a header that starts with a digit.
  const bare = text
    .replace(TIME, "")
    .replace(WEEKDAY, "")
    .replace(/^[X'](?=\d)/, "");
  if (/^\d{5}([.,]\d+)?$/.test(bare)) {
    const serial = Number.parseInt(bare, 10);
    return serial >= SERIALS[0] && serial <= SERIALS[1] ? isoOf(SERIAL_EPOCH + serial) : undefined;
  }
  if (/^\d{8}$/.test(bare)) {
    const yearFirst = calendarDate(bare.slice(0, 4), bare.slice(4, 6), bare.slice(6));
    return yearFirst ?? (order === "ymd" ? undefined : dateUnder(order, bare.replace(/(..)(..)/, "$1-$2-")));
  }

  const parts = bare.replace(/(?<=\d)(st|nd|rd|th)\b/i, "").match(/\d+|[^\d\s.,/_年月日–-]+/g) ?? [];
  if (parts.length !== 3) return undefined;
  const [first, second, third] = parts as [string, string, string];
  const word = parts.find((part) => /\D/.test(part));
  if (word) {
    const month = monthNamed(word);
    const [a, b] = parts.filter((part) => part !== word) as [string, string | undefined];
    if (b === undefined) return undefined;
    const isYearFirst = a.length === 4 || (order === "ymd" && word === second && b.length <= 2);
    return isYearFirst ? calendarDate(a, month, b) : calendarDate(b, month, a);
  }
  if (first.length === 4 || order === "ymd") return calendarDate(first, second, third);
  return order === "dmy" ? calendarDate(third, second, first) : calendarDate(third, first, second);
}

const ORDERS = READ_CHOICES.dateOrder;

export const looksLikeDate = (cell: Cell): boolean =>
  ORDERS.some((order) => dateUnder(order, textOf(cell))) || periodEnd(textOf(cell), "ISO week") !== undefined;

export const notADate = (text: string): string => `${quote(text)} is not a date. Write it as YYYY-MM-DD.`;

export interface ResolvedDates {
  cells: readonly DateCell[];
  /** The ISO date of each cell. */
  dates: string[];
  /** Set if the cells name weeks or months, and not days. */
  period?: Period | undefined;
}

/** Days, or else weeks or months throughout. */
export function resolveDates(sheet: Sheet, cells: readonly DateCell[], prescribed?: Order): ResolvedDates {
  const [first] = cells;
  const isPeriod =
    first !== undefined && (isNumberedPeriod(first.text) || periodEnd(first.text, "ISO week") !== undefined);
  if (!isPeriod) return withPeriodEnds(sheet, cells, resolveDays(sheet, cells, prescribed));

  const numbered = numberedPeriod(sheet, cells, first);
  const problem = `is no week or month of the calendar, as ${quote(first.text)} is. Write 2020-W20 or 2020-M05.`;
  const ends = cells.map(
    ({ text, line, column }) => periodEnd(text, numbered) ?? sheet.fail(line, column, `${quote(text)} ${problem}`),
  );
  return { cells, dates: ends.map(({ date }) => date), period: ends[0]?.period };
}

const START = /start|begin|commenc/i;

/** A spreadsheet stores a month as its first day, and some offices give a week's. Both count on their last. */
function withPeriodEnds(sheet: Sheet, cells: readonly DateCell[], dates: string[]): ResolvedDates {
  const [first] = cells;
  // In a wide file the dates are the header, and two columns of dates give a span's ends themselves.
  const isOneColumn = first && first.line !== sheet.headerLine && cells.every(({ column }) => column === first.column);
  const header = isOneColumn ? textOf(sheet.header[first.column]) : "";
  const period = periodNamed(header);

  if (period === "month" && dates.every((date) => date.endsWith("-01")))
    return { cells, period, dates: dates.map((date) => periodEnd(date.slice(0, 7), period)?.date ?? date) };
  if (period?.endsWith("week") && START.test(header))
    return { cells, period, dates: dates.map((date) => addDays(date, 6)) };
  return { cells, dates };
}

/** What `2020-05` counts: as its header says, or else months unless a number is too high for one. */
function numberedPeriod(sheet: Sheet, cells: readonly DateCell[], first: DateCell): Period {
  const named = first.line === sheet.headerLine ? undefined : periodNamed(textOf(sheet.header[first.column]));
  if (named) return named;
  const numbered = cells.filter(({ text }) => isNumberedPeriod(text));
  if (numbered.some(({ text }) => !periodEnd(text, "month"))) return "ISO week";
  if (numbered.length > 0)
    sheet.note("months-assumed", `${quote(first.text)} and its like were read as months. For weeks, write 2020-W05.`);
  return "month";
}

/** A gap this long, and ten times the usual one, is suspect; one of years is not believed. */
const [LONG_GAP, INCREDIBLE_GAP] = [300, 3 * 365];

/** A first or last date that lies far from all others is a mistyped year. As the last, it would be the day of every result. */
export function refuseStrayDate(sheet: Sheet, { cells, dates }: ResolvedDates, onlyColumn?: number): void {
  const own = dates.filter((_, index) => onlyColumn === undefined || cells[index]?.column === onlyColumn);
  const days = unique(own).sort().map(dayOf);
  const gaps = days.slice(1).map((day, index) => day - (days[index] as number));
  if (gaps.length < 2) return;
  for (const isFirst of [true, false]) {
    const [gap = 0, ...others] = isFirst ? gaps : gaps.toReversed();
    const usual = others.length > 2 ? median(others) : extent(others)[1];
    if (gap < LONG_GAP || gap < 10 * usual) continue;
    const [stray, nearest] = (isFirst ? days : days.toReversed()).slice(0, 2).map(isoOf);
    const { text, line, column } = cells[dates.indexOf(stray as string)] as DateCell;
    const problem = `${quote(text)} lies ${whole(gap)} days from the nearest other date, ${nearest}. Check its year.`;
    if (gap > INCREDIBLE_GAP) sheet.fail(line, column, problem);
    sheet.note(isFirst ? "early-date" : "late-date", problem, line);
  }
}

/**
 * The ISO date of each spelling. The order of day and month comes from the option, or is the only one that fits every
 * date in the file, or is the one that the layout prescribes. If none of these settles it, that is an error.
 */
function resolveDays(sheet: Sheet, cells: readonly DateCell[], prescribed?: Order): string[] {
  const chosen = sheet.options.dateOrder;
  const readings = (chosen ? [chosen] : ORDERS).map((order) => ({
    order,
    dates: cells.map(({ text }) => dateUnder(order, text)),
  }));
  const fitting = readings.filter(({ dates }) => !dates.includes(undefined)) as { order: Order; dates: string[] }[];
  if (fitting.length === 0) {
    const { text, line, column } = itemAt(cells, Math.max(...readings.map(({ dates }) => dates.indexOf(undefined))));
    const unfit = `${quote(text)} does not fit the order of day and month of ${chosen ?? "the dates before it"}. Write it as YYYY-MM-DD.`;
    sheet.fail(line, column, looksLikeDate(text) ? unfit : notADate(text));
  }

  // `13/05/20` could be a day in 2013. A year is taken to come first only if that brings the dates closer together.
  const plausible = fitting.filter(
    ({ order, dates }) =>
      order !== "ymd" || fitting.every((other) => other.order === "ymd" || span(dates) < span(other.dates)),
  );
  const best = plausible.find(({ order }) => order === prescribed);
  if (best) return best.dates;
  const [first, ...others] = plausible as [(typeof plausible)[0], ...typeof plausible];
  for (const other of others) {
    const at = first.dates.findIndex((date, index) => date !== other.dates[index]);
    if (at < 0) continue;
    const { text, line, column } = itemAt(cells, at);
    const answers = plausible.map(({ order, dates }) => ({ reading: { dateOrder: order }, means: itemAt(dates, at) }));
    const problem = `day and month cannot be told apart: ${quote(text)} could be ${first.dates[at]} or ${other.dates[at]}.`;
    sheet.fail(line, column, problem, { text: "In which order are they?", answers });
  }
  const turned = readings.find(({ order }) => order === (first.order === "dmy" ? "mdy" : "dmy"));
  if (turned && first.order !== "ymd") noteDecidingDate(sheet, cells, first.dates, turned.dates);
  return first.dates;
}

const span = (dates: string[]): number => extent(dates.map(dayOf)).reduce((first, last) => last - first);

/** One mistyped date can rule out the true order. The other dates then lie far closer together under that order. */
function noteDecidingDate(
  sheet: Sheet,
  cells: readonly DateCell[],
  taken: string[],
  other: (string | undefined)[],
): void {
  const fitting = other.filter((date) => date !== undefined);
  const at = other.indexOf(undefined);
  if (fitting.length !== other.length - 1 || fitting.length < 3) return;
  const [near, far] = [span(fitting), span(taken.filter((_, index) => index !== at))];
  if (near > far / 3) return;
  const { text, line } = itemAt(cells, at);
  const [first, last] = [itemAt(fitting.toSorted(), 0), lastOf(fitting.toSorted())];
  const problem = `${quote(text)} alone decided the order of day and month, under which the other dates span ${plural(far, "day")}. The other way round, they run from ${first} to ${last}. If so, correct this date.`;
  sheet.note("date-order-doubtful", problem, line);
}
