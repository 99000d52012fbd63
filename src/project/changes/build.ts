import type { Notice } from "../../common/notice.ts";
import type { Row, Table } from "../../engine/table.ts";
import type { TidyTable } from "../../inputs/reader/kind.ts";
import type * as t from "../../tables/index.ts";
import type { counts, sources } from "../../tables/inputs.ts";
import type { flags, summary } from "../../tables/results.ts";

/** One build of an analysis, as a summary of changes sees it. */
export interface Snapshot {
  headline: string;
  notices: Notice[];
  summary: Row<typeof summary>[];
  /** The row of table groups that the report leads with. */
  total: Row<typeof t.groups>;
  /** The places that this group counts. */
  members: string[];
  flags: Row<typeof flags>[];
  counts: Table<Row<typeof counts>>;
  estimates: Table<Row<typeof t.estimates>>;
  /** The rows of the file of deaths, used or not. */
  used: Row<typeof t.usedRows>[];
  leftOut: Row<typeof t.leftOut>[];
  /** Reads that file again. Only the latest build can. */
  readDeaths(): Promise<TidyTable | undefined>;
  settings: Record<string, unknown>;
  /** The hash of each file of code, and the version of each package. */
  code: Record<string, unknown>;
  sources: (Row<typeof sources> & { bytes: number | null })[];
  /** The hash of each table, and of each file of the report. */
  tables: Record<string, string>;
  files: Record<string, string>;
  /** Their text, with the numbers filled in. */
  manuscripts: string[];
}
