// For a header that is not understood: what the columns hold, and the roles that this leaves no doubt about.

import { itemAt } from "../../common/collections.ts";
import type { ColumnRole, ReadOptions } from "../../config/read-options.ts";
import { parseAge } from "../cells/ages.ts";
import { looksLikeDate } from "../cells/dates.ts";
import { isMissing, isNumeric, isYear, textOf } from "../cells/grid.ts";
import { measureNamed, NOT_A_PLACE } from "../cells/words.ts";
import { countryNamed } from "../places/countries.ts";
import type { Roles } from "./kind.ts";
import { freeColumns } from "./roles.ts";

/** A column's header, and its values that are not missing: from all through the file, and in its first rows. */
export type Column = { header: string; values: string[]; first: string[] };

const [SAMPLED_ROWS, FIRST_ROWS] = [400, 2000];

const PLAIN_VALUE = /^(obs_)?(values?|valeur|valore?|wert|counts?|number|anzahl|n)$/i;

const AGE = /(^|[\s_])([aâ]ges?|alter|edad|et[aà]|idade|leeftijd|ålder)/i;

export const isMostly = ({ values }: Column, test: (text: string) => unknown): boolean =>
  values.filter(test).length > values.length / 2;

export const isDate = (text: string): boolean => !/^\d{1,7}([.,]\d+)?$/.test(text) && looksLikeDate(text);

export const isName = (text: string): boolean =>
  !isNumeric(text) && !/^(true|false|yes|no|[mfw]|(fe)?male)$/i.test(text) && !measureNamed(text) && !isDate(text);

/** The columns that have no role yet, and are not empty. */
export function sampleOf(roles: Roles): Column[] {
  const { grid, headerLine, header } = roles.sheet;
  const [spread, first]: [string[][], string[][]] = [[], []];
  // An odd step does not fall in with rows that take turns.
  const step = Math.floor(grid.lines / SAMPLED_ROWS) | 1;
  grid.each((cells, line) => {
    if (line <= headerLine) return;
    if (line % step === 0 || spread.length < 20) spread.push(cells.map(textOf));
    if (first.length < FIRST_ROWS) first.push(cells.map(textOf));
  });
  return freeColumns(roles)
    .map((column) => ({
      header: itemAt(header, column),
      values: spread.map((row) => row[column] ?? "").filter((text) => !isMissing(text)),
      first: first.map((row) => row[column] ?? ""),
    }))
    .filter(({ values }) => values.length > 0);
}

/** Gives a role only to the one column that could have it. */
export function sureRoles({ sheet, kind, at }: Roles, lacking: ColumnRole[], sample: Column[]): ReadOptions {
  // Without a header, the columns come in the order that the docs give.
  const usual = [...kind.keys, ...kind.values];
  if (sheet.headerLine === 0 && [kind.keys.length + 1, usual.length].includes(sheet.width))
    return { columns: Object.fromEntries(sheet.header.map((name, at) => [usual[at], name])) };

  const [value] = kind.values;
  const columns: Record<string, string> = {};
  const holding = (test: (text: string) => unknown): Column[] =>
    sample.filter((column) => !Object.values(columns).includes(column.header) && isMostly(column, test));
  function give(role: ColumnRole, [only, other]: Column[]): void {
    const isWanted = role === "year" ? kind.headers.year && at.year < 0 : lacking.includes(role);
    if (isWanted && only && !other) columns[role] = only.header;
  }

  give("date", holding(isDate));
  const years = holding(isYear).filter(({ values }) => values.every(isYear));
  give("year", years);
  const ages = holding(parseAge).filter((one) => AGE.test(one.header) || !isMostly(one, isNumeric));
  give("age", ages);
  const places = holding(isName).filter(({ header }) => !NOT_A_PLACE.test(header));
  if (places.every((one) => isMostly(one, countryNamed))) give("place", places);
  const numbers = holding(isNumeric);
  const plain = numbers.filter(({ header }) => PLAIN_VALUE.test(header));
  if (!kind.accumulates) give(value, plain);

  const countries = numbers.filter(({ header }) => countryNamed(header));
  const lacksBoth = lacking.includes(value) && lacking.includes("place") && !columns.place;
  const areCountries =
    countries.length > numbers.length / 2 && !numbers.some(({ header }) => measureNamed(header) === value);
  return { columns, ...(kind.isEstimated && lacksBoth && areCountries && { columnsAre: "place" }) };
}
