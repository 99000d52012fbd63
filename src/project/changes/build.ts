import type { Notice } from "../../common/notice.ts";
import type { Row, Table } from "../../engine/table.ts";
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
  flags: Row<typeof flags>[];
  counts: Table<Row<typeof counts>>;
  sources: (Row<typeof sources> & { bytes: number | null })[];
  /** The hash of each table, and of each file of the report. */
  tables: Record<string, string>;
  files: Record<string, string>;
  /** Their text, with the numbers filled in. */
  manuscripts: string[];
}
