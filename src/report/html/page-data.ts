// What the report hands to the page's script.

import type { SourceLine } from "../../analysis/source-lines.ts";
import type { NonEmpty } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import type { Row } from "../../engine/table.ts";
import type { StoredFigure } from "../../figures/figure.ts";
import type { AgeCount } from "../../model/ages.ts";
import type { LifeTable, MethodSettings } from "../../model/types.ts";
import type { Citation } from "../../tables/citation.ts";
import type * as t from "../../tables/index.ts";
import type { places } from "../../tables/inputs.ts";
import type { summary } from "../../tables/results.ts";
import type { IfrSet } from "../../tables/views.ts";
import type { Derivation } from "../explain/derivation.ts";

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
    undercount: Row<typeof t.undercount> | null;
    lines: SourceLine[];
  };

export interface ExplorerData {
  places: ExplorerPlace[];
  dates: string[];
  earlierUndercount: Row<typeof t.earlierUndercount>[];
  /** By IFR set. */
  setLines: [string, SourceLine[]][];
  sets: NonEmpty<IfrSet>;
  /** The analysis's own comes first. */
  methods: Record<string, MethodSettings>;
  lifeTables: [string, LifeTable][];
  populations: [string, number[]][];
  observed: [string, AgeCount[]][];
}

/** The value of a field that leaves a method its own setting. No IFR set can have this name. */
export const THE_METHODS_OWN = "*";

/** A row of table summary, with its estimate on some of its days. */
export type PagePlace = Row<typeof summary> &
  Record<"central" | "lower" | "upper", (number | null)[]> & {
    days: number[];
    /** The anchor of its derivation. */
    how: string;
    /** What must be said beside its estimate. */
    remarks: string[];
    /** The id of its figure of assumptions, if it has one. */
    assumptions: string | null;
  };

export type PageFigure = Pick<StoredFigure, "title" | "subtitle" | "caption" | "chart">;

export interface PageData {
  tables: Record<string, EmbeddedTable>;
  /** The names in the file of deaths that have no estimate, and why. */
  leftOut: { name: string; reason: string }[];
  /** For each country's other names and codes, as `simplify` leaves them: its name here. */
  aliases: Record<string, string>;
  derivations: Record<string, Derivation>;
  figures: Record<string, PageFigure>;
  places: PagePlace[];
  explorer: ExplorerData;
}
