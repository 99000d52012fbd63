import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { codeOf, isUserError, messageOf, UserError } from "../common/errors.ts";
import type { FileHash } from "./hash.ts";
import { type Contents, piecesOf } from "./hash.ts";
import { noteLook } from "./looks.ts";

function ifPresent<T>(path: string, read: () => T): T | undefined {
  noteLook(path);
  try {
    return read();
  } catch (error) {
    if (codeOf(error) === "ENOENT" || !existsSync(path)) return undefined;
    throw new UserError(`Cannot read ${path}: ${codeOf(error) === "EISDIR" ? "it is a folder" : messageOf(error)}.`);
  }
}

/** The file's bytes, or undefined if there is no such file. */
export const readIfPresent = (path: string): Buffer | undefined => ifPresent(path, () => readFileSync(path));

/** A run with nothing to do only hashes files. One buffer for all of them saves the garbage collector work. */
let chunk: Buffer | undefined;

/** Undefined if there is no such file. `look` sees each piece, and must not keep it. */
export const hashOfFile = (path: string, look?: (piece: Buffer) => void): FileHash | undefined =>
  ifPresent(path, () => {
    chunk ??= Buffer.allocUnsafe(1 << 18);
    const hash = createHash("sha256");
    const file = openSync(path, "r");
    try {
      for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) {
        const piece = chunk.subarray(0, size);
        hash.update(piece);
        look?.(piece);
      }
    } finally {
      closeSync(file);
    }
    return hash.digest("hex") as FileHash;
  });

export const namesIn = (dir: string): string[] => ifPresent(dir, () => readdirSync(dir).sort()) ?? [];

/**
 * Removes a file, a link, or a folder with all that is in it. A missing one is no error. On Windows, `rmSync` of Node 23
 * and 24 does nothing if the path has a letter outside ASCII.
 */
export function remove(path: string): void {
  if (!existsSync(dirname(path)) || !statSync(dirname(path)).isDirectory()) return;
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) {
    for (const name of readdirSync(path)) remove(join(path, name));
    rmdirSync(path);
  } else if (stats) unlinkSync(path);
}

/** Removes a file, and each folder above it that is then empty. */
export function removeWithEmptyFolders(path: string): void {
  if (!existsSync(path)) return;
  remove(path);
  for (let dir = dirname(path); readdirSync(dir).length === 0 && !lstatSync(dir).isSymbolicLink(); dir = dirname(dir))
    rmdirSync(dir);
}

/** Gives `work` an empty folder, and removes it afterwards. */
export async function inScratch<T>(work: (dir: string) => T | Promise<T>): Promise<T> {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "demoscale-")));
  try {
    return await work(dir);
  } finally {
    remove(dir);
  }
}

/** The file at `path`, or all below it, relative to `dir` and in order. Nothing if there is no such path. */
export function filesAt(dir: string, path: string): string[] {
  const stats = ifPresent(join(dir, path), () => statSync(join(dir, path)));
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return namesIn(join(dir, path)).flatMap((name) => filesAt(dir, `${path}/${name}`));
}

/** A path as records and reports hold it: relative, with forward slashes. */
export const portablePath = (root: string, path: string): string => relative(root, path).split(sep).join("/");

/** Windows and macOS take two paths for one file if they are the same after this. */
export const foldPath = (path: string): string => path.normalize("NFC").toLowerCase();

/** Matches the files that `writeWhole` leaves when it is killed, and captures the writer's process id. */
export const UNFINISHED = /^\.demoscale-(\d+)\.tmp$/;

/**
 * Writes a file that appears whole or not at all. It is drafted in `draftDir`, so that a killed run leaves nothing
 * among the results. An error calls the file `name`.
 */
export function writeWhole(path: string, bytes: Contents, draftDir = dirname(path), name = path): void {
  const draft = join(draftDir, `.demoscale-${process.pid}.tmp`);
  try {
    mkdirSync(draftDir, { recursive: true });
    mkdirSync(dirname(path), { recursive: true });
    writePieces(draft, bytes);
    renamePatiently(draft, path);
  } catch (error) {
    remove(draft);

    if (codeOf(error) !== "EXDEV") {
      throw cannotWrite(name, error);
    }
    writeWhole(path, bytes);
  }
}

const cannotWrite = (path: string, error: unknown): UserError =>
  isUserError(error)
    ? error
    : new UserError(`Cannot write ${path}: ${messageOf(error)}. Check free space and permissions, then run again.`);

/** The target appears whole, even on another disk. */
export function moveFile(from: string, to: string): void {
  try {
    mkdirSync(dirname(to), { recursive: true });
    renamePatiently(from, to);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw cannotWrite(to, error);
    writeWhole(to, readFileSync(from));
  }
}

function writePieces(path: string, contents: Contents): void {
  const file = openSync(path, "w");
  try {
    for (const piece of piecesOf(contents)) writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}

const RENAME_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];

/** Windows refuses to replace a file while a scanner, an indexer or a viewer has it open, mostly for a moment. */
function renamePatiently(from: string, to: string): void {
  for (const pause of [...RENAME_PAUSES_MS, undefined]) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      const code = codeOf(error) ?? "";
      if (!["EPERM", "EBUSY", "EACCES"].includes(code)) throw error;
      if (pause === undefined)
        throw new UserError(
          `Cannot replace ${to} (${code}). Close any program that has it open, or check its permissions, and run again.`,
        );
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
