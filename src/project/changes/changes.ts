// What differs between two builds of an analysis. `update --format json` prints this as it is.

import type { Notice } from "../../common/notice.ts";
import type { Doubt } from "../../figures/doubts.ts";
import type { Causes } from "./causes.ts";
import type { Renaming } from "./renamings.ts";
import type { Snapshot } from "./snapshot.ts";

export interface Pair<T> {
  old: T | null;
  new: T | null;
}

export interface Revision extends Pair<number> {
  place: string;
  date: string;
  measure: "deaths" | "confirmed";
}

export interface Changes {
  analysis: string;
  changed: boolean;
  headline: Pair<string>;
  /** The group that the report leads with. The next three are of that group. */
  group: string;
  deaths: Pair<number>;
  infections: Pair<number>;
  lastDay: Pair<string>;
  /** The upper bound ÷ the lower one. */
  width: Pair<number>;
  /** The change in the group's deaths and infections, split by its causes. */
  causes: Causes;
  /** The group's places whose deaths were revised, by how much on the last day of both builds, the largest first. */
  revisedPlaces: { place: string; deaths: number }[];
  /** Each changed setting, with its old and new value. */
  settings: string[];
  codeChanged: boolean;
  /** What is new, and could change the decision to merge. */
  toCheck: string[];
  /** The mark that the report gives each place whose undercount is in doubt. */
  doubts: Record<string, Doubt>;
  renamings: Renaming[];
  vanishedPlaces: string[];
  newPlaces: string[];
  /** Cumulative counts of days that the old build had, the largest change first. */
  revisions: Revision[];
  newFlags: Snapshot["flags"];
  /** The run's warnings that the old build did not have. */
  notices: Notice[];
  /** Those that changed. `counts` is given for the deaths and the cases. */
  sources: { role: string; name: string; path: string; bytes: Pair<number>; counts?: Pair<number> }[];
  /** Those whose deaths or infections changed, the largest change in infections first. */
  places: { place: string; deaths: Pair<number>; infections: Pair<number> }[];
  sentences: Pair<string>[];
  figures: string[];
  tables: string[];
}
