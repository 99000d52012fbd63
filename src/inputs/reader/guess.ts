// For a header that is not understood: drafts the roles from what the columns hold.
import { unique } from "../../common/collections.ts";
import { say } from "../../common/message.ts";
import { type ColumnRole, type ReadOptions, readingHint } from "../../config/read-options.ts";
import { parseAge } from "../cells/ages.ts";
import { looksLikeDate } from "../cells/dates.ts";
import { isMissing, isNumeric, isYear, textOf } from "../cells/grid.ts";
import { periodNamed } from "../cells/periods.ts";
import type { Fix } from "../cells/sheet.ts";
import { countryNamed } from "../places/countries.ts";
import type { Roles } from "./kind.ts";
import { freeColumns } from "./roles.ts";
import * as words from "./words.ts";

/** A column's header, and values from all through the file, none of them missing. */
type Column = { header: string; values: string[] };

const SAMPLED_ROWS = 400;
const GENERIC = /(^|[\s_])(values?|valeur|valore?|wert|counts?|number|anzahl|n)$/i;
const AGE = /(^|[\s_])([aâ]ges?|alter|edad|et[aà]|idade|leeftijd|ålder)/i;
const LIMITS = { lower: /low|bot|lci|_l$|min|2\.5/i, upper: /upp|high|top|uci|_u$|max|97\.5/i };

const isMostly = ({ values }: Column, test: (text: string) => unknown): boolean =>
  values.filter(test).length > values.length / 2;
const best = (some: Column[], score: (one: Column) => number): Column[] => some.toSorted((a, b) => score(b) - score(a));
const variety = ({ values }: Column): number => unique(values).length;
const isDate = (text: string): boolean => !/^\d{1,7}([.,]\d+)?$/.test(text) && looksLikeDate(text);
const isName = (text: string): boolean =>
  !isNumeric(text) &&
  !/^(true|false|yes|no|[mfw]|(fe)?male)$/i.test(text) &&
  !words.measureNamed(text) &&
  !isDate(text);

const scoreOfPlaces = (one: Column): number =>
  4 * Number(isMostly(one, (text) => text.length > 3 && !/\d/.test(text))) +
  2 * Number(words.rankOf(one.header) !== undefined || /countr|name|nom/i.test(one.header)) +
  (variety(one) > 1 ? 3 + variety(one) / 1000 : 0);

function sampleOf(roles: Roles): Column[] {
  const { grid, headerLine, header } = roles.sheet;
  const rows: string[][] = [];
  // An odd step does not fall in with rows that take turns.
  const step = Math.floor(grid.lines / SAMPLED_ROWS) | 1;
  grid.each(
    (cells, line) => line > headerLine && (line % step === 0 || rows.length < 20) && rows.push(cells.map(textOf)),
  );
  const valuesOf = (column: number): string[] =>
    rows.map((row) => row[column] ?? "").filter((text) => !isMissing(text));
  return freeColumns(roles).map((column) => ({ header: header[column] as string, values: valuesOf(column) }));
}

/** `sure` leaves no room for doubt, and is used at once. Each of `likely` is only tried, and suggested. */
export function guessRoles(roles: Roles, lacking: ColumnRole[]): { sure: ReadOptions; likely: Fix[] } {
  const { sheet, kind, at } = roles;
  // Without a header, the columns come in the order that the docs give.
  const usual = [...kind.keys, ...kind.values];
  if (sheet.headerLine === 0 && [kind.keys.length + 1, usual.length].includes(sheet.width))
    return { sure: { columns: Object.fromEntries(sheet.header.map((name, at) => [usual[at], name])) }, likely: [] };

  const [value] = kind.values;
  let free = sampleOf(roles).filter(({ values }) => values.length > 0);
  const [sure, likely]: [Record<string, string>, Record<string, string>] = [{}, {}];
  /** Gives the first candidate the role. It is sure if it is the only one of `obvious`. */
  function give(role: ColumnRole, [first]: Column[], obvious: Column[] = []): void {
    if (!first || !kind.headers[role] || at[role] >= 0 || (role === "place" && !lacking.includes(role))) return;
    (obvious.length === 1 && obvious[0] === first ? sure : likely)[role] = first.header;
    free = free.filter((column) => column !== first);
  }
  const holding = (test: (text: string) => unknown): Column[] => free.filter((column) => isMostly(column, test));
  const named = (pattern: RegExp): Column[] => holding(isNumeric).filter(({ header }) => pattern.test(header));

  const dates = best(holding(isDate), (one) => variety(one) + (/end/i.test(one.header) ? 0.5 : 0));
  const periods = free.filter(({ header }) => periodNamed(header) || /date|datum/i.test(header));
  for (const role of ["start", "end"] as const) if (lacking.includes(role)) give(role, [...holding(isDate), ...dates]);
  if (lacking.includes("date")) give("date", [...dates, ...periods], dates);
  const years = free.filter(({ values }) => values.every(isYear));
  give("year", years, years);
  const ages = holding(parseAge).filter((one) => AGE.test(one.header) || !isMostly(one, isNumeric));
  if (lacking.includes("age")) give("age", ages, ages);
  const places = holding(isName).filter(({ header }) => !words.NOT_A_PLACE.test(header));
  give("place", best(places, scoreOfPlaces), places.length === 1 ? holding(countryNamed) : []);

  const isCount = ({ header }: Column): boolean => kind.numbers !== "count" || !words.NOT_A_COUNT.test(header);
  const likeliest = (some: Column[]): Column[] =>
    best(some.filter(isCount), ({ header }) => words.scoreOfCounts(header));
  const measuring = (role: string): Column[] => named(/./).filter(({ header }) => words.measureNamed(header) === role);
  const unnamed = named(/./).filter(({ header }) => !words.measureNamed(header) && !/^X?\d/.test(header));
  const areAllUnnamed = unnamed.length === named(/./).length;
  if (lacking.includes(value)) {
    // A column of plain counts holds deaths only if another says which of its rows do.
    const isTold = free.some(({ values }) => values.some((text) => text.length < 30 && kind.words.test(text)));
    const plain = kind.accumulates ? [] : named(GENERIC).filter(({ header }) => /^(obs_)?[a-z]+$/i.test(header));
    const others = [
      ...(isTold ? likeliest(named(GENERIC)) : []),
      ...(!kind.accumulates && unnamed.length === 1 ? unnamed : []),
    ];
    give(value, [...plain, ...likeliest(kind.isEstimated ? measuring(value) : named(kind.words)), ...others], plain);
    if (likely.deaths) give("cases", likeliest(measuring("cases")));
    for (const limit of ["lower", "upper"] as const) give(limit, named(LIMITS[limit]));
  }

  const reading = Object.keys(likely).length > 0 ? { columns: likely } : {};
  const open = lacking.filter((role) => !sure[role] && !likely[role]);
  const areCountries = unnamed.filter(({ header }) => countryNamed(header)).length > named(/./).length / 2;
  if (open.includes(value) && lacking.includes("place") && !sure.place && areCountries && kind.isEstimated)
    return { sure: { columns: sure, columnsAre: "place" }, likely: [] };
  const fixes: Fix[] = [];
  const ask = say`No column contains places. Name the file's place with ${readingHint({ place: "NAME" })}.`;
  if (!open.includes(value))
    fixes.push({ reading }, ...(open.includes("place") ? [{ reading: { place: "?" }, ask }] : []));
  if (open.includes("date") && sheet.header.some(isDate)) fixes.push({ reading: { columnsAre: "date" } });
  if (open.includes(value) && areAllUnnamed && unnamed.length > 1 && kind.keys.includes("place"))
    fixes.push({ reading: { ...reading, columnsAre: "place" }, assumes: "each column of numbers is a place" });
  if (open.includes(value) && areAllUnnamed && kind.isEstimated)
    fixes.push({
      reading: { ...reading, counts: "rows" },
      assumes: `the file has a row for each ${value.slice(0, -1)}`,
    });
  return { sure: { columns: sure }, likely: fixes };
}
