import type { Notice } from "../../common/notice.ts";
import type { StageOutline } from "../graph/stage.ts";
import type { FileHash } from "../hash.ts";
import type { RunRecord, StoredTable } from "../store/record.ts";
import { noticesIn } from "../store/record.ts";
import type { Job } from "./job.ts";

/** What the stages so far have made. */
export interface Products {
  tables: Map<string, StoredTable>;
  /** By stage. */
  figures: Map<string, FileHash>;
  /** The paths of each stage's files. */
  paths: Map<string, string[]>;
  notices: Map<string, Notice[]>;
}

export const noProducts = (): Products => ({
  tables: new Map(),
  figures: new Map(),
  paths: new Map(),
  notices: new Map(),
});

export function addProducts(products: Products, record: RunRecord): void {
  for (const [name, stored] of Object.entries(record.tables)) products.tables.set(name, stored);
  products.paths.set(record.parts.stage, Object.keys(record.files));
  products.notices.set(record.parts.stage, noticesIn([record]));
  if (record.figures) products.figures.set(record.parts.stage, record.figures);
}

/** The warnings of the stages that a stage reports on. */
export const noticesBefore = ({ graph }: Job, { after }: StageOutline, { notices }: Products): Notice[] =>
  after ? [...graph.notices, ...after.flatMap((name) => notices.get(name) ?? [])] : [];
