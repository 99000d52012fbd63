// Quarto leaves files beside its input, and the manuscript must be filled in. So it works on a likeness of the project.

import { constants, copyFileSync, cpSync, existsSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { join, posix } from "node:path";
import { foldPath, namesIn, writeWhole } from "../../engine/files.ts";
import { foldersAbove } from "../references.ts";

/** Folders that Quarto writes to. Those of its caches are left out. */
const WRITTEN = /^_|_(files|cache)$/;

/**
 * Makes `to` look like `from`, but with `files` in it, which go by their paths below both. The folders that lead to those
 * are real ones with copies in them, and the others are links.
 */
export function mirror(from: string, to: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const real = new Set([...files.keys()].flatMap(foldersAbove).map(foldPath));
  function fill(dir: string): void {
    mkdirSync(join(to, dir), { recursive: true });
    for (const name of namesIn(join(from, dir)).filter((one) => one !== ".quarto")) {
      const path = posix.join(dir, name);
      const [source, target] = [join(from, path), join(to, path)];
      const stats = existsSync(source) ? statSync(source) : undefined;
      if (stats?.isFile()) copyFileSync(source, target, constants.COPYFILE_FICLONE);
      else if (!stats?.isDirectory()) continue;
      else if (real.has(foldPath(path))) fill(path);
      else if (WRITTEN.test(name)) cpSync(source, target, { recursive: true, dereference: true });
      else symlinkSync(source, target, "junction");
    }
  }
  fill(".");
  for (const [path, contents] of files) writeWhole(join(to, path), contents);
}
