import { whereHint } from "../../config/read-options.ts";
import { OLDEST_POSSIBLE_AGE } from "../../model/requirements.ts";
import { type Cell, plainNumber, quote, textOf } from "./grid.ts";
import { refuseClash } from "./repeats.ts";
import type { Sheet } from "./sheet.ts";

export const AGE_HEADERS = [
  "age",
  "age_group",
  "age group",
  "agegrp",
  "age_l",
  "age_min",
  "age_start",
  "age (years)",
  "age (x)",
  "x",
];

/** An age group's first year, and its last if the label gives one. */
export interface AgeSpan {
  from: number;
  to?: number;
}

/** Reads `5`, `5-9`, `5 to 9`, `80+`, `80 and over`, `>=80`, `<5` and `under 5`, and codes such as `A05..14` and `Y_GE85`. */
export function parseAge(cell: Cell | undefined): AgeSpan | undefined {
  const text = plainNumber(cell)
    .slice(0, 40)
    .toLowerCase()
    .replace(/^y_ge/, ">=")
    .replace(/^y_lt/, "<")
    .replace(/\b[ay](?=\d)/g, "")
    .replace(/(?<=\d)\.\.(?=\d)/, "-")
    .replace(/^'|\s?\b(years?|yrs?)\b( old)?|^(aged?|x)\s?|[.,]0+$/g, "")
    .trim();
  const [, below] = /^(?:<|under)\s?(\d+)$/.exec(text) ?? [];
  const [, from, to] =
    /^(?:>=|≥)?\s?(\d+)\s?(?:\+|plus|(?:and|or) (?:over|older|above|more)|(?:[-–—_]|to)\s?(\d+))?$/.exec(text) ?? [];
  const span = below ? { from: 0, to: Number(below) - 1 } : { from: Number(from), ...(to ? { to: Number(to) } : {}) };
  return span.from <= Math.min(OLDEST_POSSIBLE_AGE, span.to ?? Infinity) ? span : undefined;
}

export const readAge = (sheet: Sheet, cells: Cell[], line: number, column: number): AgeSpan =>
  parseAge(cells[column]) ??
  sheet.fail(
    line,
    column,
    `${quote(cells[column])} is not an age group. Write its first year (10) or its range (10-19, 80+), as text that a spreadsheet does not turn into a date.`,
  );

const ALL_AGES = /^(total|tot|all|all[ _]ages?|a?0+ ?\+)$/i;

/** The same for a column that may also hold all ages together, or deaths of unknown age. */
export function ageOfRow(sheet: Sheet, cells: Cell[], line: number, column: number): AgeSpan | "total" | "unknown" {
  const label = textOf(cells[column]);
  if (ALL_AGES.test(label)) return "total";
  if (/^(unknown|unk|unbekannt|missing|not stated|n\/?a)$/i.test(label)) return "unknown";
  return readAge(sheet, cells, line, column);
}

interface AgeRow {
  age: AgeSpan;
  line: number;
}

/** Sorts one place's age groups, and refuses any that repeat, overlap or leave a gap. `values` are the columns of numbers. */
export function inAgeOrder<G extends AgeRow>(
  sheet: Sheet,
  column: number,
  groups: G[],
  { gaps = false, totalsWillDo = false, values = [] as number[] } = {},
): G[] {
  const sorted = groups.toSorted((a, b) => a.age.from - b.age.from || a.line - b.line);
  sorted.forEach(({ age, line }, index) => {
    const before = sorted[index - 1];
    if (!before) return;
    const problem = `this age group repeats or overlaps the one on line ${before.line}`;
    const otherwise = "Keep one row for each group.";
    if (age.from === before.age.from)
      refuseClash(sheet, { lines: [before.line, line], column, problem, otherwise, known: [column, ...values] });
    // Some write a group's end as the next group's start (0-10, 10-20).
    const end = before.age.to ?? age.from;
    if (end > age.from)
      sheet.fail(line, column, `${problem}. ${otherwise}${totalsWillDo ? totalsHint(sheet, column) : ""}`);
    if (!gaps && end + 1 < age.from) {
      sheet.fail(
        line,
        column,
        `ages ${end + 1} to ${age.from - 1} are missing between this row and line ${before.line}. Add them.`,
      );
    }
  });
  return sorted;
}

/** How to take only the rows of all ages together, if the sheet has such rows. */
export function totalsHint(sheet: Sheet, column: number): string {
  let label: string | undefined;
  sheet.each((cells) => {
    if (label === undefined && ALL_AGES.test(textOf(cells[column]))) label = textOf(cells[column]);
  });
  return label ? ` Or take only the totals, with ${whereHint(textOf(sheet.header[column]), label)}.` : "";
}

/** A last group that ends below this leaves out people who matter. */
const OLD_ENOUGH = 99;

export const lacksOldest = (lastAge: number | null | undefined): boolean => (lastAge ?? OLD_ENOUGH) < OLD_ENOUGH;

/** Notes the ages that a place's sorted groups leave out, with the `effect` on them. */
export function noteOpenEnds(sheet: Sheet, sorted: readonly AgeRow[], effect: string): void {
  const afterGap = sorted.find(
    ({ age }, index) => age.from > (index === 0 ? 0 : (sorted[index - 1]?.age.to ?? age.from) + 1),
  );
  if (afterGap)
    sheet.note(
      `${sheet.name}, line ${afterGap.line}: some ages below ${afterGap.age.from} have no row, and ${effect}.`,
      "gap",
    );
  const last = sorted.at(-1);
  if (last && lacksOldest(last.age.to)) {
    const group = `${last.age.from}-${last.age.to}`;
    const fix = `Add their row, or write ${last.age.from}+ if this one holds them.`;
    sheet.note(
      `${sheet.name}, line ${last.line}: the oldest group is ${group}, so older people ${effect}. ${fix}`,
      "oldest",
    );
  }
}
