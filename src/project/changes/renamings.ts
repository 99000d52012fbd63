// A place that has vanished, while a new name in the file of deaths has its past counts.

import { groupBy } from "../../common/collections.ts";
import { type ReadOptions, SAVED_READING } from "../../config/read-options.ts";
import { rows } from "../../engine/table.ts";
import type { RowGroup } from "../../inputs/reader/kind.ts";
import { pathLabel } from "../../inputs/reader/levels.ts";
import { valueBy } from "../../inputs/reader/totals.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Renaming {
  place: string;
  /** Its new name in the file. */
  to: string;
  /** The place that the new name has become; null if its rows are left out. */
  newPlace: string | null;
  /** What the file's saved reading needs, to go on under the old name. */
  file: string;
  reading: ReadOptions;
}

/** A few days may have been revised at the same time. */
const LEAST_AGREEING = 0.8;

export async function renamingsIn(before: Snapshot, after: Snapshot): Promise<Renaming[]> {
  const kept = new Set(after.summary.map(({ place }) => place));
  const vanished = before.used.filter(({ place }) => !kept.has(place));
  const table = vanished.length > 0 ? await after.readDeaths() : undefined;
  if (!table) return [];

  const { sheet, levels, groups } = table;
  const known = new Set([...before.used, ...before.leftOut].map(({ name }) => name));
  const unclaimed = new Set(groups.filter((one) => one.age === "total" && !known.has(pathLabel(one))));
  const past = groupBy(rows(before.counts), ({ place }) => place);

  return vanished.flatMap(({ place, name }) => {
    const counted = (past.get(place) ?? []).filter(({ deaths }) => deaths);
    const agreeing = (one: RowGroup): number =>
      counted.filter(({ date, deaths }) => valueBy(one, "deaths", date) === deaths).length;
    const match = [...unclaimed].find((one) => counted.length > 0 && agreeing(one) >= LEAST_AGREEING * counted.length);
    if (!match) return [];
    unclaimed.delete(match);

    // Only the smallest of a place's names is taken to have changed.
    const [to, label] = [pathLabel(match), match.regions[0] ?? match.place];
    const column = match.regions.length > 0 ? levels.regions.at(-match.regions.length) : levels.place;
    const [header, oldLabel] = [sheet.nameOf(column ?? -1), name.slice(0, name.length - (to.length - label.length))];
    const reading = { rename: { [header]: { [label]: oldLabel } } };
    const newPlace = after.used.find((row) => row.name === to)?.place ?? null;
    return { place, to, newPlace, file: sheet.name + SAVED_READING, reading };
  });
}
