import { foldName, placeKey } from "../places/countries.ts";
import type { Cell } from "./grid.ts";
import { textOf } from "./grid.ts";
import { optionHint } from "./options.ts";
import { quote, type Sheet } from "./sheet.ts";

/** The counts of one place, or of one age group in a place, as a file gives them. */
export interface Series {
  /** The place as written. With a `region`, this is the country, and it may be empty. */
  place: string;
  /** A province, county or other part of the place; otherwise empty. */
  region: string;
  /** An ISO code, if the file has a column of them; otherwise empty. */
  code: string;
  /** The first year of the age group; `unknown` for deaths of unknown age; null for all ages together. */
  age: number | "unknown" | null;
  /** The group's last year, if the file gives one. */
  lastAge: number | null;
  population: number | null;
  /** ISO dates, rising. */
  dates: string[];
  /** Cumulative, even if the file is daily. A missing count is null, never zero. */
  counts: (number | null)[];
  /** Cumulative confirmed cases, if a file of deaths holds them too. */
  cases: (number | null)[] | null;
  /** The line of each date's count. A wide file has one line for all dates. */
  lines: number[];
}

export interface CountsFile {
  layout: "jhu-global" | "jhu-us" | "wide" | "owid" | "who" | "ecdc" | "plain";
  /** Whether the file's counts were daily, and have been added up. */
  daily: boolean;
  series: Series[];
  /** What was assumed or passed over. Show these to the user. */
  notes: string[];
}

export const seriesLabel = ({ place, region }: Series): string => [region, place].filter(Boolean).join(", ");

/** Equal for all series of one place and region, however they are spelt. */
export const seriesKey = ({ place, region }: Pick<Series, "place" | "region">): string =>
  JSON.stringify([placeKey(place), foldName(region)]);

export const lineAt = ({ lines }: Series, index: number): number => lines[index] ?? lines[0]!;

export function readName(sheet: Sheet, cells: Cell[], line: number, column: number): string {
  const name = textOf(cells[column]).replace(/\s+/g, " ");
  if (name === "") sheet.fail(line, column, "the place has no name. Fill it in on every row.");
  if (name.length > 200)
    sheet.fail(line, column, `${quote(name)}… is too long for a name. Look for a stray quotation mark.`);
  return name;
}

/** Makes counts cumulative, and refuses a total below zero. After a missing day, a running sum stays missing. */
export function accumulate(
  sheet: Sheet,
  counts: (number | null)[],
  daily: boolean,
  cellAt: (index: number) => [line: number, column: number],
): (number | null)[] {
  let total: number | null = 0;
  return counts.map((count, index) => {
    if (daily && count === null && total !== null) {
      const [line, column] = cellAt(index);
      sheet.note(
        `${sheet.name}, line ${line}, column ${column + 1}: a daily count is missing, so the total is unknown from then on. Write 0 if there were none.`,
        "missing day",
      );
    }
    total = !daily ? count : total === null || count === null ? null : total + count;
    if (total !== null && total < 0) {
      const fix = daily
        ? "Correct it."
        : `Correct it, or if the counts are daily, use ${optionHint("counts", "daily")}.`;
      sheet.fail(...cellAt(index), `the total is ${total}, and a total cannot be negative. ${fix}`);
    }
    return total;
  });
}

/** Real totals fall now and then, when they are revised. Daily counts fall about as often as they rise. */
const MOST_FALLS = 0.2;

/** For a header that does not say whether counts are daily: takes them as cumulative, if they behave so, with a note. */
export function assumeCumulative(sheet: Sheet, series: readonly Series[], columnAt: (index: number) => number): void {
  let [moves, falls] = [0, 0];
  let first: [number, number] | undefined;
  for (const one of series) {
    one.counts.forEach((count, index) => {
      const before = one.counts[index - 1] ?? null;
      if (count === null || before === null || count === before) return;
      moves++;
      if (count > before) return;
      falls++;
      first ??= [lineAt(one, index), columnAt(index)];
    });
  }
  if (first && falls > MOST_FALLS * moves) {
    const fix = `Say which they are, with ${optionHint("counts", "daily", "cumulative")}.`;
    sheet.fail(
      ...first,
      `the counts fall in ${falls} of ${moves} changes, so they may be daily and not cumulative. ${fix}`,
    );
  }
  sheet.notes.push(
    `${sheet.name}: the counts were read as cumulative. If they are daily, use ${optionHint("counts", "daily")}.`,
  );
}
