import { closeSync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, UserError } from "../../common/errors.ts";
import type { Store } from "./store.ts";

const POLL_MS = 100;

/**
 * Does `work` as the store's only writer, waiting for any other. The lock is the operating system's, so it ends with
 * the process however that dies, and never has to be removed by hand.
 */
export async function withLock<T>(
  store: Store,
  onWait: ((message: string) => void) | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const path = join(store.dir, "lock");
  let file: number | undefined;
  try {
    try {
      const { tryLock } = createRequire(import.meta.url)("fs-native-extensions") as { tryLock(file: number): boolean };
      file = openSync(path, "a+");
      for (let tries = 0; !tryLock(file); tries++) {
        if (tries === 0) onWait?.("Another run is using the store. Waiting for it to finish.");
        await sleep(POLL_MS);
      }
    } catch (error) {
      throw new UserError(`Cannot lock ${path}: ${messageOf(error)}`);
    }
    return await work();
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
