// How figures and tables mark a place whose undercount is doubtful or unknown.

import type { Row } from "../engine/table.ts";
import { isUncertain } from "../model/undercount.ts";
import type { undercount } from "../tables/correction.ts";
import { intervalOf } from "../tables/intervals.ts";

export const DOUBTS = {
  doubtful: { mark: "†", reason: "most deaths may have gone unrecorded, or none." },
  uncertain: { mark: "‡", reason: "the true number of deaths is very uncertain, so a low estimate means little." },
};

export type Doubt = keyof typeof DOUBTS;

export interface Doubts {
  of(place: string): Doubt | undefined;
  has(place: string): boolean;

  /** The place's name with its mark. */
  name(place: string): string;
  /** The sentences that explain the marks of these places, each with a space before it. */
  note(places: readonly string[]): string;
}

export function doubtsAbout(undercounts: readonly Row<typeof undercount>[]): Doubts {
  const doubts = new Map<string, Doubt>();
  for (const row of undercounts) {
    if (row.doubtful) doubts.set(row.place, "doubtful");
    else if (isUncertain(intervalOf(row, "undercount"))) doubts.set(row.place, "uncertain");
  }
  return marking(doubts);
}

export function marking(doubts: ReadonlyMap<string, Doubt>): Doubts {
  function mark(place: string): string {
    const doubt = doubts.get(place);
    return doubt ? ` ${DOUBTS[doubt].mark}` : "";
  }
  return {
    of: (place) => doubts.get(place),
    has: (place) => doubts.has(place),
    name: (place) => place + mark(place),
    note: (places) =>
      Object.entries(DOUBTS)
        .filter(([doubt]) => places.some((place) => doubts.get(place) === doubt))
        .map(([, { mark, reason }]) => ` ${mark}: ${reason}`)
        .join(""),
  };
}
