import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { valueAt } from "../../common/collections.ts";
import { codeOf, UserError } from "../../common/errors.ts";
import { bundlePath, type ProgramRecord } from "../code/program.ts";
import { hashOfFile, namesIn, remove, UNFINISHED } from "../files.ts";
import { readSealed } from "../sealed.ts";
import { type Memo, memoPath } from "../store/memo.ts";
import type { RunRecord } from "../store/record.ts";
import { analysesIn, isDamagedState, readState } from "../store/state.ts";
import type { Store } from "../store/store.ts";

/**
 * The files that nothing current needs, keeping the last `keep` versions of each table. A file is listed only if the
 * store's own records name it or its content proves it the store's, so nobody else's file is ever among them.
 */
export function garbageIn(store: Store, keep: number): { path: string; bytes: number }[] {
  const damaged = analysesIn(store).find((analysis) => isDamagedState(store, analysis));
  if (damaged)
    throw new UserError(`The state of ${damaged} is damaged, so its current tables are unknown. Run it first.`);

  const sealedIn = <T>(folder: string): T[] =>
    namesIn(join(store.dir, folder)).flatMap((name) =>
      name.endsWith(".json") ? (readSealed<T>(join(store.dir, folder, name)) ?? []) : [],
    );
  const memos = new Map(sealedIn<Memo>("memos").map((memo) => [memo.key, memo]));
  const pathsOfMemo = (key: Memo["key"]): string[] =>
    memos.has(key) ? [memoPath(store, key), ...valueAt(memos, key).files.map(store.filePath)] : [];
  const pathsOfRun = (record: RunRecord): string[] => [
    store.recordPath(record.key),
    ...Object.values(record.tables).map(({ hash }) => store.tablePath(hash)),
    ...Object.values(record.files).map(store.filePath),
    ...(record.figures ? [store.filePath(record.figures)] : []),
    ...record.memos.flatMap(pathsOfMemo),
  ];

  const states = analysesIn(store).map((analysis) => readState(store, analysis));
  const histories = states.flatMap((state) => Object.values(state.versions));
  const needed = new Set([
    ...states.flatMap((state) => Object.values(state.stages)).flatMap(pathsOfRun),
    ...histories.flatMap((versions) => versions.slice(-keep)).map(({ hash }) => store.tablePath(hash)),
    ...sealedIn<ProgramRecord>("code").flatMap(({ bundles }) => bundles.map((hash) => bundlePath(store, hash))),
  ]);
  const written = new Set([
    ...sealedIn<RunRecord>("runs").flatMap(pathsOfRun),
    ...[...memos.keys()].flatMap(pathsOfMemo),
    ...histories.flat().map(({ hash }) => store.tablePath(hash)),
    ...bundlesIn(store),
    ...abandonedDrafts(store),
  ]);
  return [...written]
    .filter((path) => !needed.has(path) && existsSync(path))
    .map((path) => ({ path, bytes: statSync(path).size }));
}

export function removeGarbage(garbage: readonly { path: string }[]): void {
  // Records go last: until then they are the proof that the other files are the store's.
  for (const { path } of garbage.toSorted((a, b) => +a.path.endsWith(".json") - +b.path.endsWith(".json")))
    remove(path);
}

const bundlesIn = (store: Store): string[] =>
  namesIn(join(store.dir, "code"))
    .flatMap((name) => /^([0-9a-f]{64})\.mjs$/.exec(name)?.[1] ?? [])
    .filter((hash) => hashOfFile(bundlePath(store, hash)) === hash)
    .map((hash) => bundlePath(store, hash));

function abandonedDrafts(store: Store): string[] {
  const dir = join(store.dir, "drafts");
  return namesIn(dir).flatMap((name) => {
    const [, pid] = UNFINISHED.exec(name) ?? /^update-(\d+)(?:-\w+)?$/.exec(name) ?? [];
    return pid && !isAlive(Number(pid)) ? join(dir, name) : [];
  });
}

function isAlive(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
