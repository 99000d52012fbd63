import { OLDEST_POSSIBLE_AGE } from "../model/requirements.ts";
import { type Cell, textOf } from "./grid.ts";
import { quote, type Sheet } from "./sheet.ts";

export const AGE_HEADERS = [
  "age",
  "age_group",
  "age group",
  "agegrp",
  "age_l",
  "age_min",
  "age_start",
  "age (years)",
  "x",
];

/** An age group's first year, and its last if the label gives one. */
export interface AgeSpan {
  from: number;
  to?: number;
}

/** Reads `5`, `5-9`, `5 to 9`, `80+`, `80 and over`, `>=80`, `<5` and `under 5`. */
export function parseAge(cell: Cell | undefined): AgeSpan | undefined {
  const text = textOf(cell)
    .slice(0, 40)
    .toLowerCase()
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

/** Sorts one place's age groups, and refuses any that repeat, overlap or leave a gap. */
export function inAgeOrder<G extends { age: AgeSpan; line: number }>(
  sheet: Sheet,
  column: number,
  groups: G[],
  gaps = false,
): G[] {
  const sorted = groups.toSorted((a, b) => a.age.from - b.age.from || a.line - b.line);
  sorted.forEach(({ age, line }, index) => {
    const before = sorted[index - 1];
    if (!before) return;
    // Some write a group's end as the next group's start (0-10, 10-20).
    const end = before.age.to ?? age.from;
    if (age.from === before.age.from || end > age.from) {
      sheet.fail(
        line,
        column,
        `this age group repeats or overlaps the one on line ${before.line}. Keep one row for each group.`,
      );
    }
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
