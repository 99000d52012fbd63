// What undoes a change to several files that was made only in part.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Notify } from "../../common/notice.ts";
import { hashOfFile, moveFile, portablePath, remove, removeWithEmptyFolders, writeWhole } from "../files.ts";
import { readSealed, seal } from "../sealed.ts";
import { keepCopies } from "./keep.ts";

export interface Entry {
  path: string;
  /** Null if there was no such file. */
  backup: string | null;
  /** The hashes of what was to be written there. */
  written?: string[];
}

/** Paths are relative to the store. Earlier releases stored the bare list. */
type Journal = { root: string; entries: Entry[] } | Entry[];

const journalIn = (storeDir: string): string => join(storeDir, "unfinished-update.json");

export const hasUnfinishedWrite = (storeDir: string): boolean => existsSync(journalIn(storeDir));

export function openJournal(storeDir: string, root: string, entries: readonly Entry[]): void {
  const inStore = (path: string): string => portablePath(storeDir, path);
  const journal: Journal = {
    root: inStore(root),
    entries: entries.map(({ path, backup, written }) => ({
      path: inStore(path),
      backup: backup && inStore(backup),
      written,
    })),
  };
  writeWhole(journalIn(storeDir), seal(journal));
}

export const closeJournal = (storeDir: string): void => remove(journalIn(storeDir));

/** Puts back the files that a failed or killed command had replaced. Call it with the store's lock. */
export function undoUnfinishedWrite(storeDir: string, notify: Notify): void {
  const journal = readSealed<Journal>(journalIn(storeDir)) ?? [];
  const { root, entries } = Array.isArray(journal) ? { root: "../..", entries: journal } : journal;
  for (const { path, backup, written = [] } of entries.toReversed()) {
    const [file, saved] = [resolve(storeDir, path), backup && resolve(storeDir, backup)];
    const [now, before] = [hashOfFile(file), saved ? hashOfFile(saved) : undefined];
    if (now === before || (saved && !before)) continue;
    // Days may have passed since the kill, and somebody may have edited the file.
    if (now && !written.includes(now)) keepCopies(resolve(storeDir, root), [file], notify);
    if (saved) moveFile(saved, file);
    else removeWithEmptyFolders(file);
  }
  closeJournal(storeDir);
}
