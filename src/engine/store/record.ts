// What the store keeps of a stage's run. These shapes are part of the stored format.

import { entryOf } from "../../common/collections.ts";
import type { Notice } from "../../common/notice.ts";
import { asNotice } from "../../common/notice.ts";
import type { FileHash, Fingerprint, Key, TableHash } from "../hash.ts";

/** An input file of an analysis. Further fields, such as a URL, pass through to the stage and are part of its key. */
export interface SourceFile {
  /** What the file is for; unique within an analysis. */
  role: string;
  /** Relative to the project. */
  path: string;
  sha256: string;
}

/** Raise this when the runner starts to make something else of the same parts. Every stage then reruns once. */
export const KEY_FORMAT = 1;

/** Everything that can make a stage stale. No clock, modification time, absolute path or locale belongs here. */
export interface KeyParts extends Fingerprint {
  keyFormat: number;
  stage: string;
  params: Record<string, unknown>;
  /** Only if the stage sees keys in an order other than the sorted one. */
  order?: string | undefined;
  /** Null for a table whose stage is switched off. */
  inputs: Record<string, TableHash | null>;
  /** By stage. Only for a stage that reports on the others, and only if some returned figures. */
  figures?: Record<string, FileHash>;
  /** Likewise, the files that a project's stages write, to which the built-in ones give way. */
  ownPaths?: string[];
  /** Likewise, the hash of their warnings. */
  notices?: Key;
  /** By role. For the stage that fetches them, as the others see their hashes in its table; or a stage's documents. */
  sources: Record<string, SourceFile>;
  /** Only for a stage that reports on the graph, or that leaves some of its tables to a project's stage. */
  graph: string | null;
}

export interface StoredTable {
  hash: TableHash;
  /** Of the Arrow file, which is far quicker to check than the table's own hash. */
  file: FileHash;
  rows: number;
}

/** What a stage made from one key. It is written only once every output is whole. */
export interface RunRecord {
  key: Key;
  parts: KeyParts;
  tables: Record<string, StoredTable>;
  files: Record<string, FileHash>;
  /** The remembered results that the run used; `gc` keeps them. */
  memos: Key[];
  /** The messages of `notices`. Earlier releases stored only these. */
  warnings: string[];
  notices?: Notice[];
  /** The stage as people see it. Earlier releases stored only its name. */
  label?: string;
  /** The main result in a sentence, for the terminal. */
  headline?: string;
  /** The stored JSON of the figures that the stage returned, if any. */
  figures?: FileHash;
  /** The tables that the analysis has no use for, and that listings leave out. */
  unused?: string[];
}

/** The stored table of this name. If several records have one, the last counts. */
export const tableIn = (records: readonly RunRecord[], name: string): StoredTable | undefined =>
  records.findLast(({ tables }) => entryOf(tables, name))?.tables[name];

/** The result in words, if a stage gave one. */
export const headlineIn = (records: readonly RunRecord[]): string | undefined =>
  records.find((record) => record.headline)?.headline;

/** The one list of a run's warnings, in the order of its stages. */
export const noticesIn = (records: readonly RunRecord[]): Notice[] =>
  records.flatMap(({ warnings, notices = warnings.map(asNotice) }) => notices);
