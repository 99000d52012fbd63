// Changing a project's files together or not at all.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { reworded, UserError } from "../common/errors.ts";
import { say } from "../common/message.ts";
import { noteOf } from "../common/notice.ts";
import { type ReadOptions, SAVED_READING } from "../config/read-options.ts";
import { withLock } from "../engine/store/lock.ts";
import { Store } from "../engine/store/store.ts";
import { Writer } from "../engine/write/writer.ts";
import { type Folder, openFolder, type Project, type Tool } from "./project.ts";

/** Gives `work` a writer, and puts all that it wrote in place if it succeeds. */
export async function writing<T>({ store, root, tool }: Folder, work: (writer: Writer) => T | Promise<T>): Promise<T> {
  const writer = new Writer(store.dir, root);
  try {
    const result = await work(writer);
    await withLock(store, tool.notify, async () => writer.commit(tool.notify));
    return result;
  } finally {
    writer.discard();
  }
}

/** The project as it will be once `writer` commits. Its runs leave their reports and their log with that writer. */
export const draftOf = (project: Project, writer: Writer): Project => ({
  ...project,
  store: new Store(project.store.dir, true, writer),
});

export function nothingChanged(error: unknown): never {
  throw reworded(error, (message) => say`${message}\nNothing in the project was changed.`);
}

/** Refuses a folder that already holds one of `names`, unless an earlier use of the command wrote there. */
export function guardDestination(dir: string, names: readonly string[], isEarlierOutput = false): void {
  if (existsSync(dir) && !statSync(dir).isDirectory()) throw new UserError(`${dir} is a file. Name a folder.`);
  const taken = isEarlierOutput ? undefined : names.find((name) => existsSync(join(dir, name)));
  if (taken)
    throw new UserError(`${join(dir, taken)} exists and would be overwritten. Name another folder, or move it away.`);
}

/** Writes `FILE.read.json`. */
export async function saveReading(tool: Tool, name: string, reading: ReadOptions): Promise<void> {
  const text = `${JSON.stringify(reading, null, 2)}\n`;
  await writing(await openFolder(tool, "write"), (writer) => writer.put(name + SAVED_READING, text));
  const message = `The reading is saved in ${name}${SAVED_READING}. To change it, edit or remove that file.`;
  tool.notify(noteOf("reading-saved", message));
}
