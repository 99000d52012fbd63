// Every command writes a user's files through this. They change together or not at all, and no edit is lost.

interface Step {
  path: string;
  /** Where the new content waits. Undefined if the file is to be removed. */
  draft?: { file: string; hash: string };
}

import { copyFileSync, existsSync, linkSync, mkdirSync, mkdtempSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { entryOf, groupBy, lastOf, memoize, valueAt } from "../../common/collections.ts";
import type { Notify } from "../../common/notice.ts";
import {
  foldPath,
  hashOfFile,
  moveFile,
  namesIn,
  portablePath,
  remove,
  removeWithEmptyFolders,
  writeWhole,
} from "../files.ts";
import type { Contents } from "../hash.ts";
import { hashBytes } from "../hash.ts";
import { readSealed, seal } from "../sealed.ts";
import { closeJournal, hasUnfinishedWrite, openJournal, undoUnfinishedWrite } from "./journal.ts";
import { keepCopies } from "./keep.ts";

export class Writer {
  readonly #storeDir: string;
  readonly #root: string;
  #dir: string | undefined;
  #count = 0;
  readonly #steps: Step[] = [];
  /** By path: hashes that are known to be ours, though the store may not remember writing them. */
  readonly #ours = new Map<string, readonly (string | undefined)[]>();
  readonly #namesIn = memoize((dir: string) =>
    groupBy(statSync(dir, { throwIfNoEntry: false })?.isDirectory() ? namesIn(dir) : [], foldPath),
  );

  constructor(storeDir: string, root: string) {
    this.#storeDir = storeDir;
    this.#root = root;
  }

  /** Where a file is to be read, as it will be after `commit`. */
  located = (path: string): string => this.#steps.findLast((step) => step.path === path)?.draft?.file ?? path;

  /** Whether any command has written this file. */
  hasWritten = (path: string): boolean => entryOf(this.#lastWritten(), this.#keyOf(path)) !== undefined;

  /** Null removes the file. `ours` are further hashes that it has if nobody has edited it. */
  put(given: string, bytes: Contents | null, ours: readonly (string | undefined)[] = []): void {
    const path = resolve(given);
    this.#ours.set(path, [...(this.#ours.get(path) ?? []), ...ours]);
    if (bytes === null) return void this.#steps.push({ path });
    const file = this.#nextDraft();
    writeWhole(file, bytes, dirname(file), path);
    this.#steps.push({ path, draft: { file, hash: hashBytes(bytes) } });
  }

  /** The same in a folder of results. A name that differs only in letter case is the same file, as on Windows and macOS. */
  putResult(path: string, bytes: Contents, ours?: readonly (string | undefined)[]): void {
    for (const name of this.#namesIn(dirname(path)).get(foldPath(basename(path))) ?? [])
      if (name !== basename(path)) this.put(join(dirname(path), name), null);
    this.put(path, bytes, ours);
  }

  /** Call it with the store's lock. All the slow work comes first, so that the files change within milliseconds. */
  commit(notify: Notify): void {
    if (this.#steps.length === 0) return;
    const lastWritten = this.#lastWritten();
    const byPath = [...groupBy(this.#steps, ({ path }) => path)];
    const ofUser = byPath.filter(([path]) => !path.startsWith(this.#storeDir + sep));
    const edited = ofUser.filter(([path, steps]) => {
      const now = hashOfFile(path);
      const ours = [entryOf(lastWritten, this.#keyOf(path)), lastOf(steps).draft?.hash, ...valueAt(this.#ours, path)];
      return now && !ours.includes(now);
    });
    keepCopies(
      this.#root,
      edited.map(([path]) => path),
      notify,
    );

    const written = Object.fromEntries(ofUser.map(([path, steps]) => [this.#keyOf(path), lastOf(steps).draft?.hash]));
    if (ofUser.length > 0) this.put(this.#listPath, seal({ ...lastWritten, ...written }));
    this.#apply(notify);
  }

  discard(): void {
    this.#steps.length = 0;
    if (this.#dir && !hasUnfinishedWrite(this.#storeDir)) remove(this.#dir);
  }

  #apply(notify: Notify): void {
    const entries = [...groupBy(this.#steps, ({ path }) => path)].map(([path, steps]) => ({
      path,
      backup: existsSync(path) ? this.#backUp(path) : null,
      written: steps.flatMap(({ draft }) => draft?.hash ?? []),
    }));
    // While the signals have a listener, Ctrl-C waits for the last file.
    const wait = (): void => {};
    const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
    for (const signal of signals) process.on(signal, wait);
    try {
      openJournal(this.#storeDir, this.#root, entries);
      for (const { path, draft } of this.#steps) draft ? moveFile(draft.file, path) : removeWithEmptyFolders(path);
      closeJournal(this.#storeDir);
    } finally {
      undoUnfinishedWrite(this.#storeDir, notify);
      for (const signal of signals) process.off(signal, wait);
    }
  }

  #backUp(path: string): string {
    const backup = this.#nextDraft();
    try {
      linkSync(path, backup);
    } catch {
      // A link is quicker, but cannot lead to another disk.
      copyFileSync(path, backup);
    }
    return backup;
  }

  #nextDraft(): string {
    if (!this.#dir) {
      mkdirSync(join(this.#storeDir, "drafts"), { recursive: true });
      this.#dir = mkdtempSync(join(this.#storeDir, "drafts", `update-${process.pid}-`));
    }
    return join(this.#dir, String(this.#count++));
  }

  get #listPath(): string {
    return join(this.#storeDir, "written.json");
  }

  #lastWritten = (): Record<string, string> => readSealed(this.#listPath) ?? {};
  #keyOf = (path: string): string => portablePath(this.#root, resolve(path));
}
