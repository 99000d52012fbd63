// For each role that no column is known to have, the question which one has it.

import { groupBy, unique } from "../../common/collections.ts";
import type { ColumnRole, ReadOptions } from "../../config/read-options.ts";
import { parseAge } from "../cells/ages.ts";
import { isNumeric, textOf } from "../cells/grid.ts";
import { periodNamed } from "../cells/periods.ts";
import type { Answer, Question } from "../cells/question.ts";
import { examplesOf, TYPED_PLACE } from "../cells/question.ts";
import { measureNamed } from "../cells/words.ts";
import type { Column } from "./guess.ts";
import { isDate, isMostly, isName } from "./guess.ts";
import type { Roles } from "./kind.ts";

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
