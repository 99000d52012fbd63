import { itemAt } from "../../common/collections.ts";
import type { Notes, PassedOver, Path, RowGroup } from "../reader/kind.ts";
import { pathLabel } from "../reader/levels.ts";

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
  /** Cumulative confirmed cases, if a file of deaths contains them too. */
  cases: (number | null)[] | null;
  /** The line of each date's count. A wide file has one line for all dates. */
  lines: number[];
  /** How many empty cells were taken as zero. */
  zeroed: number;
  /** @internal How many rows of the file it holds. */
  rows: number;
  /** @internal Its labels in the columns of `sum`. */
  part: string;
  /** @internal Under `sum`, the series that were added up to it. */
  parts?: Series[] | undefined;
  /** @internal */
  everyRow?: RowGroup["everyRow"];
  /** Set if it is the total of other places in the file. */
  isTotal?: boolean | undefined;
}

export interface CountsFile extends Notes {
  layout: "jhu-global" | "jhu-us" | "wide" | "owid" | "who" | "ecdc" | "plain";
  /** Whether the file's counts were daily, and have been added up. */
  daily: boolean;
  series: Series[];
  /** What was assumed or skipped. Show these to the user. */
  notes: string[];
  /** The header above the places; null if the option `place` gave the place. */
  placeHeader: string | null;
  /** Which columns were taken, and as what. */
  reading: string;
  /** Rows that `where` or `sum` did not use. */
  passedOver: PassedOver[];
}

/** The line of the last count up to that day. */
export const lineOn = ({ lines, dates }: Series, date: string): number =>
  lines[dates.findLastIndex((day) => day <= date)] ?? itemAt(lines, 0);

export const partLabel = (series: Series): string =>
  [pathLabel(series), series.part, series.age !== null && `age ${series.age}`].filter(Boolean).join(", ");
