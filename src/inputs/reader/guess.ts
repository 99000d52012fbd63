// For a header that is not understood: what the columns hold, the roles that this leaves no doubt about, and a
// question for each other role.
import { groupBy, itemAt, unique } from "../../common/collections.ts";
import type { ColumnRole, ReadOptions } from "../../config/read-options.ts";
import { parseAge } from "../cells/ages.ts";
import { looksLikeDate } from "../cells/dates.ts";
import { isMissing, isNumeric, isYear, textOf } from "../cells/grid.ts";
import { periodNamed } from "../cells/periods.ts";
import { type Answer, examplesOf, type Question, TYPED_PLACE } from "../cells/question.ts";
import { measureNamed, NOT_A_PLACE } from "../cells/words.ts";
import { countryNamed } from "../places/countries.ts";
import type { Roles } from "./kind.ts";
import { freeColumns } from "./roles.ts";

/** A column's header, and its values that are not missing: from all through the file, and in its first rows. */
type Column = { header: string; values: string[]; first: string[] };

const [SAMPLED_ROWS, FIRST_ROWS] = [400, 2000];

const PLAIN_VALUE = /^(obs_)?(values?|valeur|valore?|wert|counts?|number|anzahl|n)$/i;

const AGE = /(^|[\s_])([aâ]ges?|alter|edad|et[aà]|idade|leeftijd|ålder)/i;

const isMostly = ({ values }: Column, test: (text: string) => unknown): boolean =>
  values.filter(test).length > values.length / 2;

const isDate = (text: string): boolean => !/^\d{1,7}([.,]\d+)?$/.test(text) && looksLikeDate(text);

const isName = (text: string): boolean =>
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

const NAMES: Partial<Record<ColumnRole, string>> = {
  date: "day",
  start: "first day",
  end: "last day",
  ex: "life expectancy",
  ifr: "IFR",
  excess: "excess deaths",
  recorded: "share of deaths recorded",
};

export const roleName = (role: ColumnRole): string => NAMES[role] ?? role;

const holdsDays = (one: Column): boolean =>
  isMostly(one, isDate) ||
  (isMostly(one, (text) => /\d/.test(text)) && Boolean(periodNamed(one.header) || /date|datum/i.test(one.header)));

const holdsNumbers = (one: Column): boolean => isMostly(one, (text) => isNumeric(text) && !isDate(text));

const holdsNames = (one: Column): boolean => isMostly(one, (text) => isName(text) && /\p{L}.|.\p{L}/u.test(text));

function couldBe(role: ColumnRole, one: Column): boolean {
  if (role === "place") return holdsNames(one);
  if (role === "age") return isMostly(one, parseAge);
  return ["date", "start", "end"].includes(role) ? holdsDays(one) : holdsNumbers(one);
}

/** `all` are the columns that their headers gave no role, and `sure` the roles that their values gave. */
export function askForRoles(
  { sheet, kind, at }: Roles,
  lacking: ColumnRole[],
  all: Column[],
  sure: ReadOptions,
): Question[] {
  const [value] = kind.values;
  const sample = all.filter(({ header }) => !Object.values(sure.columns ?? {}).includes(header));
  const known = at.date < 0 ? [] : [sheet.firstRows.map(({ cells }) => textOf(cells[at.date]))];
  const dated = [...known, ...all.filter(holdsDays).map(({ first }) => first)];
  const numbers = sample.filter(holdsNumbers);
  const areUnnamed = lacking.includes(value) && !numbers.some(({ header }) => measureNamed(header));

  function shapesFor(role: ColumnRole): Answer[] {
    if (role === "place") return [{ reading: { place: TYPED_PLACE }, means: "none: the whole file is of one place" }];
    const dates = sheet.header.filter(isDate);
    if (role === "date" && dates.length > 0 && lacking.includes(value))
      return [{ reading: { columnsAre: "date" }, means: `none: the headers are the days: ${examplesOf(dates)}` }];
    if (role !== value || !areUnnamed) return [];
    const answers: Answer[] = [];
    const headers = numbers.map(({ header }) => header).filter((header) => !/\d{4}/.test(header));
    const hasRowPerDay = !sample.some(holdsNames) || dated.some((own) => unique(own).length === own.length);
    if (lacking.includes("place") && headers.length > 1 && hasRowPerDay)
      answers.push({ reading: { columnsAre: "place" }, means: `all: each column is a place: ${examplesOf(headers)}` });
    if (kind.isEstimated && dated.some((own) => isList(own, sample)))
      answers.push({ reading: { counts: "rows" }, means: `none: the file has a row for each ${value.slice(0, -1)}` });
    return answers;
  }

  // What the values are comes first, since the answer can settle the places and days too.
  return lacking
    .toSorted((a, b) => Number(b === value) - Number(a === value))
    .map((role) => {
      const isNamed = ({ header }: Column): number => Number(role === value && kind.words.test(header));
      const columns = sample.filter((one) => couldBe(role, one)).sort((a, b) => isNamed(b) - isNamed(a));
      const answers = columns.map(({ header, values }) => ({
        reading: { columns: { [role]: header } },
        // The first counts of a series are mostly zeros, and tell little.
        means: examplesOf(role === value && kind.accumulates ? values.slice(values.length >> 1) : values),
      }));
      return {
        text: `Which column has the ${roleName(role)}?`,
        answers: [...shapesFor(role).filter(isWhole), ...answers, ...shapesFor(role).filter((one) => !isWhole(one))],
      };
    });
}

/** It speaks of all the columns, which would push it out of sight if it came after them. */
const isWhole = ({ reading }: Answer): boolean => reading.columnsAre !== undefined;

/**
 * A series has about as many rows on each day. A list of deaths does not, and its rows are told apart by an identifier
 * or not at all.
 */
function isList(days: string[], sample: Column[]): boolean {
  if (!sample.some(holdsNumbers)) return true;
  const sizes = [...groupBy(days, String).values()].map(({ length }) => length);
  if ([...groupBy(sizes, Number).values()].some(({ length }) => length >= 0.8 * (sizes.length - 1))) return false;
  const labels = sample.filter((one) => !holdsNumbers(one));
  const keys = days.map((day, row) => [day, ...labels.map(({ first }) => first[row])].join());
  return unique(keys).length < keys.length || sample.some(({ first }) => unique(first).length === first.length);
}
