import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { codeOf, messageOf, UserError } from "../common/errors.ts";
import { type FileHash, hashBytes } from "./hash.ts";

/** The file's bytes, or undefined if there is no such file. */
export function readIfPresent(path: string): Buffer | undefined {
  if (!existsSync(path)) return undefined;
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw new UserError(`Cannot read ${path}: ${codeOf(error) === "EISDIR" ? "it is a folder" : messageOf(error)}.`);
  }
}

export function hashOfFile(path: string): FileHash | undefined {
  const bytes = readIfPresent(path);
  return bytes && hashBytes(bytes);
}

export const namesIn = (dir: string): string[] => (existsSync(dir) ? readdirSync(dir).sort() : []);

/** A path as records and reports hold it: relative, with forward slashes. */
export const portablePath = (root: string, path: string): string => relative(root, path).split(sep).join("/");

/** Matches the files that `writeWhole` leaves when it is killed, and captures the writer's process id. */
export const UNFINISHED = /^\.demoscale-(\d+)\.tmp$/;

/**
 * Writes a file that appears whole or not at all. It is drafted in `draftDir`, so that a killed run leaves nothing
 * among the results.
 */
export function writeWhole(path: string, bytes: Uint8Array | string, draftDir = dirname(path)): void {
  const draft = join(draftDir, `.demoscale-${process.pid}.tmp`);
  try {
    mkdirSync(draftDir, { recursive: true });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, bytes);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    if (codeOf(error) !== "EXDEV") {
      throw new UserError(
        `Cannot write ${path}: ${messageOf(error)}. Check free space and permissions, then run again.`,
      );
    }
    writeWhole(path, bytes);
  }
}
