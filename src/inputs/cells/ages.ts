import { OLDEST_POSSIBLE_AGE } from "../../model/requirements.ts";
import { type Cell, plainNumber, quote, textOf } from "./grid.ts";
import type { Sheet } from "./sheet.ts";

export const AGE_HEADERS = "age age_group agegrp age_l age_min age_start age_years age_x x".split(" ");

/** An age group's first year, and its last if the label gives one. */
export interface AgeSpan {
  from: number;
  to?: number;
}

/** A last group that is only called "open" starts where the one before it ends. */
const OPEN = 999;

const YEARS =
  /(?<!\p{L})(years?|yrs?|old|aged?|from|jahr(?:en?)?|ans?|años?|anni|anos?|jaar|år|de|von|da|pop)(?!\p{L})/gu;
const BELOW = /^(?:<|under|less than|unter|moins|menos|menor(?:es)?|meno di)\s?(\d+)$/;
const AND_OVER =
  /\+|plus|(?:and|or|und|oder|et|ou|y|o|e|en|of) (?:over|older|above|more|up|mehr|älter|plus|más|mais|più|oltre|ouder)/;
const SPAN = new RegExp(
  String.raw`^(?:>=|≥)?\s?(\d+)\s?(?:${AND_OVER.source}|(?:[-–—_]|to|bis|à|a|tot)\s?(under|unter|<)?\s?(\d+))?$`,
);

/** Reads `5`, `5-9`, `5 to 9`, `80+`, `80 and over` and `<5`, the same in some other languages, and codes such as `Y_GE85`. */
export function parseAge(cell: Cell | undefined): AgeSpan | undefined {
  const text = plainNumber(cell)
    .slice(0, 40)
    .toLowerCase()
    .replace(/^y_ge/, ">=")
    .replace(/^y_lt/, "<")
    .replace(/(?<=^|[-.])[ayx]\s?(?=\d)/g, "")
    .replace(/(?<=\d)\.\.(?=\d)/, "-")
    .replace(/(?<=^\d+)-\p{L}[\p{L}-]{4,}$/u, "")
    .replace(YEARS, "")
    .replace(/^['\s_]+|[.,]0+$|\s(?=\s)/g, "")
    .trim();
  if (/^(y_)?open\b/.test(text)) return { from: OPEN };
  const [, below] = BELOW.exec(text) ?? [];
  const [, from, before, to] = SPAN.exec(text) ?? [];
  const last = below ? Number(below) - 1 : to && Number(to) - (before ? 1 : 0);
  const span = { from: below ? 0 : Number(from), ...(typeof last === "number" ? { to: last } : {}) };
  return span.from <= Math.min(OLDEST_POSSIBLE_AGE, span.to ?? Infinity) ? span : undefined;
}

export const ALL_AGES = /^(total\w*|tot|all|all[ _]ages?|a?0+ ?\+|insgesamt|ensemble|todas las edades)$/i;

/** A row's age group. It may also hold all ages together, or deaths of unknown age. */
export function ageNamed(cell: Cell | undefined): AgeSpan | "total" | "unknown" | undefined {
  const label = textOf(cell);
  if (ALL_AGES.test(label)) return "total";
  if (/^(unknown|unk|unbekannt|missing|not stated|n\/?a)$/i.test(label)) return "unknown";
  return parseAge(label);
}

export const notAnAge = (cell: Cell | undefined): string =>
  `${quote(cell)} is not an age group. Write 10, 10-19 or 80+, as text and not as a date, or rename the label in a saved reading.`;

export interface AgeRow {
  age: AgeSpan;
  line: number;
}

/** Sorts one place's age groups, and refuses any that leave a gap. `onOverlap` gets the lines of two that overlap. */
export function inAgeOrder<G extends AgeRow>(
  sheet: Sheet,
  groups: readonly G[],
  onOverlap: (lines: [number, number]) => never,
  allowsGaps = false,
): G[] {
  const sorted = groups.toSorted((a, b) => a.age.from - b.age.from || a.line - b.line);
  return sorted.map((group, index) => {
    const before = sorted[index - 1];
    if (!before) return group;
    const { age, line } = group;
    // Some write a group's end as the next group's start (0-10, 10-20).
    const end = before.age.to ?? age.from;
    if (age.from === before.age.from || (end > age.from && age.from !== OPEN)) onOverlap([before.line, line]);
    if (age.from === OPEN) return { ...group, age: { from: (before.age.to ?? before.age.from) + 1 } };
    const gap = `ages ${end + 1} to ${age.from - 1} are missing between this row and line ${before.line}. Add them.`;
    return allowsGaps || end + 1 >= age.from ? group : sheet.fail(line, sheet.column("age", AGE_HEADERS), gap);
  });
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
    sheet.note("age-gap", `some ages below ${afterGap.age.from} have no row, and ${effect}.`, afterGap.line);
  const last = sorted.at(-1);
  if (!last || !lacksOldest(last.age.to)) return;
  const fix = `Add their row, or write ${last.age.from}+ if this one contains them.`;
  const group = `${last.age.from}-${last.age.to}`;
  sheet.note("oldest-group-closed", `the oldest group is ${group}, so older people ${effect}. ${fix}`, last.line);
}
