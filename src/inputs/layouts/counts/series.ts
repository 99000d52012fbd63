import { itemAt } from "../../../common/collections.ts";
import type { Cell } from "../../cells/grid.ts";
import { quote, textOf } from "../../cells/grid.ts";
import type { Sheet } from "../../cells/sheet.ts";
import { foldName, placeKey } from "../../places/countries.ts";

/** A place and the regions within it, the smallest first. */
export interface Path {
  place: string;
  regions: string[];
}

/** The counts of one place, or of one age group in a place, as a file gives them. */
export interface Series {
  /** The place as written. With a `region`, this is the country, and it may be empty. */
  place: string;
  /** A province, county or other part of the place, with what it lies in: `Alder, Ohio`. Otherwise empty. */
  region: string;
  /** The same by level, the smallest first. */
  regions: string[];
  /** Under `groupBy`, the place that these counts are to be added to. */
  group: Path | null;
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
  /** How many empty cells were taken as zero. */
  zeroed: number;
}

export interface CountsFile {
  layout: "jhu-global" | "jhu-us" | "wide" | "owid" | "who" | "ecdc" | "plain";
  /** Whether the file's counts were daily, and have been added up. */
  daily: boolean;
  series: Series[];
  /** What was assumed or passed over. Show these to the user. */
  notes: string[];
  /** The header above the places; null if the option `place` gave the place. */
  placeHeader: string | null;
  /** Which columns were taken, and as what. */
  reading: string;
}

export const seriesLabel = ({ place, region }: Pick<Series, "place" | "region">): string =>
  [region, place].filter(Boolean).join(", ");

/** Equal for all series of one place and region, however they are spelt. */
export const seriesKey = ({ place, region }: Pick<Series, "place" | "region">): string =>
  JSON.stringify([placeKey(place), foldName(region)]);

export const lineAt = ({ lines }: Series, index: number): number => lines[index] ?? itemAt(lines, 0);

export function readName(sheet: Sheet, cells: Cell[], line: number, column: number): string {
  const name = textOf(cells[column]).replace(/\s+/g, " ");
  if (name === "") sheet.fail(line, column, "the place has no name. Fill it in on every row.");
  if (name.length > 200)
    sheet.fail(line, column, `${quote(name)}… is too long for a name. Look for a stray quotation mark.`);
  // A slice would keep the whole piece of text that it was cut from in memory.
  return Buffer.from(name).toString();
}

/** The line of the last count up to that day. */
export const lineOn = (series: Series, date: string): number =>
  lineAt(
    series,
    series.dates.findLastIndex((day) => day <= date),
  );

export const partLabel = (series: Series): string =>
  `${seriesLabel(series)}${series.age === null ? "" : `, age ${series.age}`}`;
