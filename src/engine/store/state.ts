import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Notify } from "../../common/notice.ts";
import { warningOf } from "../../common/notice.ts";
import { hashOfFile, namesIn } from "../files.ts";
import { type FileHash, hashBytes } from "../hash.ts";
import { readSealed, seal } from "../sealed.ts";
import type { Writer } from "../write/writer.ts";
import type { RunRecord, StoredTable } from "./record.ts";
import { tableIn } from "./record.ts";
import type { Store } from "./store.ts";

export interface Version extends StoredTable {
  stage: string;
  /** The stage as people see it. Earlier releases stored only its name. */
  label?: string;
  cause: string[];
  time: string;
  /** The git commit at the time, with `+` if tracked files differed from it. */
  commit: string | null;
}

/** Where an analysis stands. It changes in one step, when a run has succeeded. */
export interface State {
  /** The current run record of each stage. */
  stages: Record<string, RunRecord>;
  /** Each table's versions, oldest first. */
  versions: Record<string, Version[]>;
  /** The report files that runs have written, with each content they may have: only these are ever removed. */
  published: Record<string, FileHash[]>;
}

const emptyState = (): State => ({ stages: {}, versions: {}, published: {} });

const statePath = (store: Store, analysis: string): string => join(store.dir, "analyses", `${analysis}.json`);

export const analysesIn = (store: Store): string[] =>
  namesIn(join(store.dir, "analyses")).flatMap((file) => (file.endsWith(".json") ? [file.slice(0, -5)] : []));

export const isDamagedState = (store: Store, analysis: string): boolean =>
  existsSync(statePath(store, analysis)) && !readSealed(statePath(store, analysis));

/** An analysis that has never run, or whose state is damaged, has an empty state. */
export const readState = (store: Store, analysis: string): State =>
  readSealed<State>(statePath(store, analysis)) ?? emptyState();

export function writeState(store: Store, writer: Writer, analysis: string, state: State): void {
  const path = statePath(store, analysis);
  const text = seal(state);
  if (hashOfFile(path) !== hashBytes(text)) writer.put(path, text);
}

/** The state that a run starts from. A damaged file contains the only copy of the log, so it is kept under another name. */
export function openState(store: Store, analysis: string, notify: Notify): State {
  const path = statePath(store, analysis);
  const state = readSealed<State>(path);
  if (state) return state;

  const damaged = hashOfFile(path);
  if (damaged) {
    const aside = `${path}.damaged-${damaged.slice(0, 8)}`;
    renameSync(path, aside);
    notify(
      warningOf("damaged-log", `The log of ${analysis} was damaged. It is kept as ${aside}, and a new one starts.`),
    );
  }
  return emptyState();
}

export const currentTable = (state: State, table: string): StoredTable | undefined =>
  tableIn(Object.values(state.stages), table);
