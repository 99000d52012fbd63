import { closeSync, openSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";
import type { Notify } from "../../common/notice.ts";
import { noteOf } from "../../common/notice.ts";
import { hashBytes } from "../hash.ts";
import { hasUnfinishedWrite, undoUnfinishedWrite } from "../write/journal.ts";
import type { Store } from "./store.ts";

const POLL_MS = 100;

type Release = () => unknown;

/** Gives nothing while another process holds the lock. */
type TryLock = (path: string) => Promise<Release | undefined>;

/**
 * Does `work` as the store's only writer, waiting for any other. The lock is the operating system's, so it ends with
 * the process however that dies, and never has to be removed by hand.
 */
export async function withLock<T>(store: Store, notify: Notify, work: () => Promise<T>): Promise<T> {
  const path = join(realpathSync(store.dir), "lock");
  const release = await acquire(path, notify).catch((error) => {
    throw new UserError(`Cannot lock ${path}: ${messageOf(error)}`);
  });
  try {
    if (hasUnfinishedWrite(store.dir)) {
      undoUnfinishedWrite(store.dir, notify);
      notify(
        noteOf("write-undone", "A command was killed while it replaced files. They are now as they were before it."),
      );
    }
    return await work();
  } finally {
    await release();
  }
}

async function acquire(path: string, notify: Notify): Promise<Release> {
  const tryLock = locker();
  for (let tries = 0; ; tries++) {
    const release = await tryLock(path);
    if (release) return release;
    if (tries === 0) notify(noteOf("waiting", "Another run is using the store. Waiting for it to finish."));
    await sleep(POLL_MS);
  }
}

function locker(): TryLock {
  try {
    return fileLocker(createRequire(import.meta.url)("fs-native-extensions"));
  } catch (error) {
    // The package has no build for musl, as on Alpine.
    if (process.platform === "linux") return trySocket;
    throw error;
  }
}

function fileLocker(native: { tryLock(file: number): boolean }): TryLock {
  return async (path) => {
    const file = openSync(path, "a+");
    if (native.tryLock(file)) return () => closeSync(file);
    closeSync(file);
    return undefined;
  };
}

/** Linux lets one process at a time hold a name in its abstract namespace, and frees the name when that process ends. */
async function trySocket(path: string): Promise<Release | undefined> {
  const server = (await import("node:net")).createServer((connection) => connection.destroy());
  const release = (): Promise<unknown> => new Promise((done) => server.close(done));
  return new Promise((resolve, reject) => {
    server.once("error", (error) => (codeOf(error) === "EADDRINUSE" ? resolve(undefined) : reject(error)));
    server.listen(`\0demoscale-${hashBytes(path)}`, () => resolve(release));
  });
}
