// What the report hands to the page's script.
import type { Value } from "../common/csv.ts";
import type { AgeCount } from "../model/ages.ts";
import type { LifeTable, Mapping, Split } from "../model/types.ts";
import type { Row } from "../pipeline/table.ts";
import type { Citation } from "../tables/citation.ts";
import type { places } from "../tables/inputs.ts";
import type { IfrSet } from "../tables/views.ts";

export interface EmbeddedTable {
  header: string[];
  /** All rows, or of a very large table those that the page cites. */
  rows: Value[][];
  total: number;
  /** By the id of each citation's anchor. */
  citations: Record<string, { where: Citation["where"]; rows: number }>;
}

export type ExplorerPlace = Row<typeof places> & Record<"dailyDeaths" | "dailyConfirmed", (number | null)[]>;

export interface ExplorerData {
  places: ExplorerPlace[];
  dates: string[];
  sets: IfrSet[];
  /** The analysis's own comes first. */
  methods: Record<string, { mapping: Mapping; split: Split }>;
  lifeTables: [string, LifeTable][];
  populations: [string, number[]][];
  observed: [string, AgeCount[]][];
}

export interface PageData {
  tables: Record<string, EmbeddedTable>;
  explorer: ExplorerData;
}
