// The rule for a user's files: what we did not write, and git does not have, is copied before it is replaced or removed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { groupBy } from "../../common/collections.ts";
import type { Notify } from "../../common/notice.ts";
import { warningOf } from "../../common/notice.ts";
import { portablePath, writeWhole } from "../files.ts";
import { hashBytes } from "../hash.ts";

/** It lies outside the store, which users clear, and outside `reports/`, which is the same on every build. */
const KEPT_DIR = "data/kept";

export const isInRepository = (dir: string): boolean =>
  existsSync(join(dir, ".git")) || (dirname(dir) !== dir && isInRepository(dirname(dir)));

/** Those of a folder's files that differ from the last commit. Without git, that is all of them. */
function uncommitted(dir: string, files: readonly string[]): readonly string[] {
  if (!isInRepository(dir)) return files;
  const git = (args: string[], input?: string): string =>
    spawnSync("git", args, { cwd: dir, input, encoding: "utf8", maxBuffer: 1e9 }).stdout ?? "";
  const committed = git(["ls-tree", "-z", "HEAD"]).split("\0");
  const blobs = git(["hash-object", "--stdin-paths"], `${files.join("\n")}\n`).split("\n");
  return files.filter(
    (file, at) => !committed.some((entry) => entry.endsWith(` blob ${blobs[at]}\t${basename(file)}`)),
  );
}

/** `files` are about to be replaced or removed, and are not as we wrote them. */
export function keepCopies(root: string, files: readonly string[], notify: Notify): void {
  for (const path of [...groupBy(files, dirname)].flatMap(([dir, own]) => uncommitted(dir, own))) {
    const bytes = readFileSync(path);
    const [file, copy] = [portablePath(root, path), `${KEPT_DIR}/${hashBytes(bytes).slice(0, 8)}-${basename(path)}`];
    writeWhole(join(root, copy), bytes);
    const message = `${file} was edited, or was not written by demoscale, and had to be replaced or removed. Your version is kept as ${copy}.`;
    notify(warningOf("copy-kept", message, { file }));
  }
}
