// A series of counts, with the places that it counts toward.
import type { Series } from "../kinds/series.ts";

export interface Place {
  place: string;
  iso3: string | null;
  lifeTable: string;
  /** The country that lends a region what it lacks. */
  lender: string | null;
  /** Another name under which the user's tables may list a region. */
  shortName?: string | undefined;
}

export interface Located {
  series: Series;
  /** Empty if the series is left out. A province that is estimated apart also counts toward its country. */
  places: Place[];
  omission: Omission | undefined;
  /** Whether it is one of several that add up to its place. */
  isPart: boolean;
  /** The name or code that was taken for a country, if it may be a region's. */
  doubted?: string | undefined;
}

/** Why some rows belong to no place. The deaths of an `overlap` are in other rows too, so they are not lost. */
export interface Omission {
  kind: "overlap" | "unknown-place" | "no-life-table" | "no-count";
  reason: string;
}
