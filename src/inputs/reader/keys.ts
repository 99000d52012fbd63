// Columns that are keys and have no role. Rows that differ in sex or in what they count must not pass for one series.
import { unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import type { ReadOptions } from "../../config/read-options.ts";
import { parseAge } from "../cells/ages.ts";
import { looksLikeDate } from "../cells/dates.ts";
import { type Cell, headerKey, isMissing, isNumeric, isYear, quote, textOf, type Visit } from "../cells/grid.ts";
import { type Answer, examplesOf } from "../cells/question.ts";
import { isTotalLabel, KEY_HEADERS, measureNamed, NOT_A_PLACE, REMARK, sexNamed } from "../cells/words.ts";
import type { Roles } from "./kind.ts";
import { columnsOfLevels } from "./levels.ts";
import { freeColumns } from "./roles.ts";

const MOST_LABELS = 1000;
/** The UN's. */
const MAIN_VARIANT = { Variant: ["medium", "estimates"] };

const isRange = (label: string): boolean => !isNumeric(label) && parseAge(label) !== undefined;

/** What sort of key a column is, by its header or by its labels. */
function sortOf(header: string, labels: string[]): keyof typeof KEY_HEADERS | "measure" | undefined {
  const short = labels.length < 20 && labels.every(({ length }) => length < 30) ? labels : [];
  const several = (named: (label: string) => unknown): boolean => unique(short.map(named)).filter(Boolean).length > 1;
  if (several(measureNamed)) return "measure";
  if (several(sexNamed) && labels.length < 8) return "sex";
  if (labels.filter(isRange).length > labels.length / 2 && labels.some((label) => !parseAge(label)?.to)) return "age";
  return (["sex", "age", "other"] as const).find((sort) => KEY_HEADERS[sort].test(headerKey(header)));
}

/** A column's labels in the rows that are kept, the line of the second, and whether any place and age has more than one. */
function labelsOf({ sheet, levels, at }: Roles, column: number): { labels: string[]; line: number; varies: boolean } {
  const firstLines = new Map<Cell | undefined, number>();
  const byPlace = new Map<Cell | undefined, Cell | undefined>();
  const [smallest = -1] = columnsOfLevels(levels);
  let varies = false;
  const visit: Visit = (cells, line) => {
    if (firstLines.size < MOST_LABELS && !firstLines.has(cells[column])) firstLines.set(cells[column], line);
    if (varies) return;
    const key = at.age < 0 ? cells[smallest] : `${cells[smallest]}|${cells[at.age]}`;
    if (!byPlace.has(key)) byPlace.set(key, cells[column]);
    varies = byPlace.get(key) !== cells[column];
  };
  sheet.each(visit, undefined, [column, smallest, at.age]);
  const labels = unique([...firstLines.keys()].filter((cell) => !isMissing(cell)).map(textOf));
  return { labels, line: [...firstLines.values()][1] ?? 0, varies };
}

/** Gives sexes and variants the role that the kind has for them, in the sheet's reading, and refuses any other key. */
export function settleKeys(roles: Roles): void {
  const { sheet, kind, layout } = roles;
  const { options } = sheet;
  function keep(column: number, labels: string[]): void {
    if (labels.length > 0) options.where = { ...options.where, [sheet.nameOf(column)]: labels };
  }
  for (const [header, starts] of Object.entries({ ...layout.keep, ...(kind.time === "year" && MAIN_VARIANT) })) {
    const column = sheet.find(header);
    const isWanted = (label: string): boolean => starts.some((start) => label.toLowerCase().startsWith(start));
    if (freeColumns(roles).includes(column)) keep(column, labelsOf(roles, column).labels.filter(isWanted));
  }

  for (const column of kind.isList && !kind.time ? [] : freeColumns(roles)) {
    const header = column === sheet.column("sex", []) ? "sex" : sheet.nameOf(column);
    const first = unique(sheet.firstRows.map(({ cells }) => textOf(cells[column]))).filter(({ length }) => length < 30);
    if (!sortOf(header, []) && !first.some((label) => sexNamed(label) ?? measureNamed(label) ?? isRange(label)))
      continue;

    const { labels, line, varies } = labelsOf(roles, column);
    const [sort, totals] = [sortOf(header, labels), labels.filter(isTotalLabel)];
    if (sort === "sex" && labels.length === 1 && totals.length === 0)
      sheet.note("one-sex", `every row has ${quote(labels[0])} in ${quote(header)}, and is used for both sexes.`);
    // A column that never changes within a place describes it, unless it is called sex or age. So do a survey's.
    const isNamed = sortOf(header, []) === sort && !(sort === "age" && roles.at.age >= 0);
    const describes =
      sort !== "measure" && (sort === "other" || !isNamed) && (!varies || (kind.isList && sort !== "sex"));
    const isRemark = describes || labels.every((label) => REMARK.test(label));
    if (!sort || isRemark || labels.length < 2 || (options.counts === "rows" && sort !== "measure")) continue;

    const sexes = sort === "sex" && kind.sexes;
    const problem = `this column contains ${list(labels.map(quote), 4)}, and the reading does not say what to do with them.`;
    if (sexes && totals.length > 0 && (sexes !== "add" || layout.name !== "plain")) keep(column, totals);
    else if (sexes === "add" || (sexes === "mean" && labels.length === 2))
      options.sum = [...(options.sum ?? []), sheet.nameOf(column)];
    else sheet.fail(line, column, problem, { text: WHICH_ROWS, answers: answersFor(roles, column, labels) });
  }
}

const WHICH_ROWS = "What is to be done with them?";

/** The roles that a key with these labels could be given, and each label that could be kept. */
function answersFor({ sheet, kind, at }: Roles, column: number, labels: string[]): Answer[] {
  const header = sheet.nameOf(column);
  const sort = sortOf(header, labels);
  const isTime = labels.every(kind.time === "year" ? isYear : looksLikeDate);
  const answers: Answer[] = [];
  const offer = (reading: ReadOptions, means: string): number => answers.push({ reading, means });

  if (sort === "age" && kind.headers.age && at.age < 0) offer({ columns: { age: header } }, "they are age groups");
  if (isTime && kind.time && at[kind.time] < 0)
    offer({ columns: { [kind.time]: header } }, `they are the ${kind.time}s`);
  const mayBePlaces = !isTime && (sort ?? "other") === "other" && kind.keys.includes("place");
  if (mayBePlaces && !NOT_A_PLACE.test(header) && !sheet.options.columns?.region)
    offer({ columns: { region: header } }, `they are regions: ${examplesOf(labels)}`);
  if (kind.numbers === "count" && sort !== "measure" && !isTime) offer({ sum: [header] }, "add them up");
  if (kind.sexes === "mean" && labels.length === 2) offer({ sum: [header] }, "they are the sexes: take their mean");
  const isLikely = (label: string): boolean => isTotalLabel(label) || kind.words.test(label);
  for (const label of labels.toSorted((a, b) => Number(isLikely(b)) - Number(isLikely(a))))
    offer({ where: { [header]: label } }, "keep only these rows");
  return answers;
}

/** The columns of words that have no role, each with its labels. The rows could be chosen by them. */
export const unusedLabels = (roles: Roles): [header: string, labels: string[]][] =>
  freeColumns(roles)
    .map((column): [string, string[]] => [roles.sheet.nameOf(column), labelsOf(roles, column).labels])
    .filter(([, labels]) => labels.length > 1 && !labels.every(isNumeric));

/** What to do when two age groups of one place overlap. */
export const overlapIn =
  (roles: Roles) =>
  (lines: [number, number]): never => {
    const total = roles.kind.isEstimated && labelsOf(roles, roles.at.age).labels.find(isTotalLabel);
    const where = total && { [roles.sheet.nameOf(roles.at.age)]: total };
    const onlyTotals = where ? [{ reading: { where }, means: "keep only the rows for all ages" }] : [];
    return refuseClash(roles, lines, `this age group repeats or overlaps the one on line ${lines[0]}`, ...onlyTotals);
  };

/** Two rows have the same keys. Throws an error that names the further key in which they differ, if there is one. */
export function refuseClash(roles: Roles, lines: [number, number], problem: string, ...otherwise: Answer[]): never {
  const { sheet } = roles;
  const rows = new Map<number, string[]>();
  sheet.each((cells, line) => void (lines.includes(line) && rows.set(line, cells.map(textOf))));
  const candidates = [...freeColumns(roles), ...sheet.findAll(Object.keys(sheet.options.where ?? {}))].flatMap(
    (column) => {
      const texts = lines.map((line) => rows.get(line)?.[column] ?? "");
      // Words make a likelier key than a code, and both than a word that one row lacks. Other numbers are no key.
      const isCode =
        /id$|^id|code|fips|year|group|type|level/i.test(sheet.nameOf(column)) || /(^|,)0\d+(,|$)/.test(texts.join());
      if (texts[0] === texts[1] || (texts.some(isNumeric) && !isCode)) return [];
      const doubt = texts.some(isMissing) ? 2 : Number(texts.some((text) => /\d/.test(text) && !isRange(text)));
      return { column, doubt, ...labelsOf(roles, column) };
    },
  );
  const [key] = candidates.sort((a, b) => a.doubt - b.doubt || a.labels.length - b.labels.length);
  const answers = [...candidates.flatMap(({ column, labels }) => answersFor(roles, column, labels)), ...otherwise];
  const differ = key
    ? `The rows differ in ${quote(sheet.nameOf(key.column))}, which contains ${list(key.labels.map(quote), 4)}.`
    : "Remove or correct one.";
  const questions = answers.length > 0 ? [{ text: WHICH_ROWS, answers }] : [];
  return sheet.fail(lines[1], roles.at.age, `${problem}. ${differ}`, ...questions);
}
