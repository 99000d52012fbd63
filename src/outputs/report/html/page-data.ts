// What the report hands to the page's script.

import type { SourceLine } from "../../../analysis/source-lines.ts";
import type { Some } from "../../../common/collections.ts";
import type { Value } from "../../../common/csv.ts";
import type { Row } from "../../../engine/table.ts";
import type { AgeCount } from "../../../model/ages.ts";
import type { LifeTable, Recipe } from "../../../model/types.ts";
import type { Undercount } from "../../../model/undercount.ts";
import type { Citation } from "../../../tables/citation.ts";
import type { places } from "../../../tables/inputs.ts";
import type { IfrSet } from "../../../tables/views.ts";

export interface EmbeddedTable {
  header: string[];
  /** All rows, or of a very large table those that the page cites. */
  rows: Value[][];
  total: number;
  /** By the id of each citation's anchor. */
  citations: Record<string, { where: Citation["where"]; rows: number }>;
}

export type ExplorerPlace = Row<typeof places> &
  Record<"dailyDeaths" | "dailyConfirmed", (number | null)[]> & {
    /** Null if the analysis does not compute the method `corrected`. */
    undercount: Undercount | null;
    lines: SourceLine[];
  };

export interface ExplorerData {
  places: ExplorerPlace[];
  dates: string[];
  /** By IFR set. */
  setLines: [string, SourceLine[]][];
  sets: Some<IfrSet>;
  /** The analysis's own comes first. */
  methods: Record<string, Recipe>;
  lifeTables: [string, LifeTable][];
  populations: [string, number[]][];
  observed: [string, AgeCount[]][];
}

/** The value of the IFR field that leaves a method its own sets. No set can have this name. */
export const OWN_SETS = "*";

export interface PageData {
  tables: Record<string, EmbeddedTable>;
  explorer: ExplorerData;
}
