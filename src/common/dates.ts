import { itemAt, lastOf, memoize, unique } from "./collections.ts";

const MS_PER_DAY = 86_400_000;

export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

/** From 1 to 12, for an English name or its first three letters or more; otherwise 0. */
export const monthNamed = (word: string): number =>
  MONTHS.findIndex((name) => word.length >= 3 && name.toLowerCase().startsWith(word.toLowerCase())) + 1;

/** Days since 1970-01-01. All dates are calendar days in UTC. */
export const dayOf = /* @__PURE__ */ memoize((iso: string): number => Date.parse(`${iso}T00:00:00Z`) / MS_PER_DAY);

export const isoOf = /* @__PURE__ */ memoize((day: number): string =>
  new Date(day * MS_PER_DAY).toISOString().slice(0, 10),
);

export const addDays = (iso: string, days: number): string => isoOf(dayOf(iso) + days);

export function isIsoDate(text: string): boolean {
  const day = /^\d{4}-\d{2}-\d{2}$/.test(text) ? dayOf(text) : Number.NaN;
  return !Number.isNaN(day) && isoOf(day) === text;
}

/** `2020-05-13` as `13 May 2020`. */
export const longDate = (iso: string): string =>
  `${Number(iso.slice(8))} ${MONTHS[Number(iso.slice(5, 7)) - 1]} ${iso.slice(0, 4)}`;

/** `13 May`, or `13 May 2020`; the month has three letters. */
export const shortDate = (iso: string, withYear: boolean): string =>
  longDate(iso).replace(/ (\w{3})\w* (\d+)$/, withYear ? " $1 $2" : " $1");

/** `13 May 2020`, or `22 January to 13 May 2020` if the dates differ. */
export function dateSpan(dates: readonly string[]): string {
  const sorted = unique(dates).sort();
  const [first, last] = [itemAt(sorted, 0), lastOf(sorted)];
  if (first === last) return longDate(last);
  return `${first.slice(0, 4) === last.slice(0, 4) ? longDate(first).slice(0, -5) : longDate(first)} to ${longDate(last)}`;
}

/** Undefined unless they are a year of four digits and a month from 1 to 12. */
export function lastDayOfMonth(year: number, month: number): string | undefined {
  const isMonth = isIsoDate(`${year}-${String(month).padStart(2, "0")}-01`);
  return isMonth ? isoOf(Date.UTC(year, month, 0) / MS_PER_DAY) : undefined;
}
