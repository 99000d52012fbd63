import { resolve } from "node:path";
import { unique } from "../../common/collections.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { plural, shortHash } from "../../common/format.ts";
import type { ResolvedSource } from "../../config/types.ts";
import { hashOfFile, readIfPresent, writeWhole } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { download, isOffline } from "./download.ts";
import { mirrorPath, RAW_DIR } from "./locations.ts";

/**
 * Puts every pinned source in `data/raw/`, from the mirror or by download. Bytes with the wrong hash are an error, and
 * are neither used nor overwritten. All that are missing are reported together.
 */
export async function obtainSources(root: string, sources: readonly ResolvedSource[]): Promise<void> {
  const distinct = sources.filter((source, index) => sources.findIndex(({ name }) => name === source.name) === index);
  const outcomes = await Promise.allSettled(distinct.map((source) => obtain(root, source)));
  const missing = unique(
    outcomes.flatMap((outcome) => {
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value ?? [];
    }),
  );
  if (missing.length === 0) return;
  const fix = `Run with a network and without --offline, or set DEMOSCALE_MIRROR to a folder laid out like ${RAW_DIR}/, or put each file at its path.`;
  const lines = [`${plural(missing.length, "source")} could not be had:`, ...missing, `To get the real data: ${fix}`];
  throw new UserError(lines.join("\n"), "missing-source");
}

/** Returns why the source is missing, or nothing once it is in place. */
async function obtain(
  root: string,
  { name, path, pinnedPath, url, otherUrls = [], sha256 }: ResolvedSource,
): Promise<string | undefined> {
  // A local file was hashed as the run began, and is checked again by each stage that reads it.
  if (!pinnedPath) return undefined;
  const target = resolve(root, path);
  const mismatch = (where: string, found: string, fix: string): UserError =>
    new UserError(
      `Source ${name}: ${where} has the SHA-256 ${shortHash(found)}…, but ${shortHash(sha256)}… is pinned. ${fix}`,
    );

  const present = hashOfFile(target);
  if (present === sha256) return undefined;
  if (present)
    throw mismatch(path, present, `Delete the file to fetch it again, or accept it with "demoscale pin ${name}".`);

  const mirrored = readIfPresent(mirrorPath(root, pinnedPath));
  if (mirrored && hashBytes(mirrored) === sha256) return void writeWhole(target, mirrored);

  const urls = url ? [url, ...otherUrls] : [];
  const failures: string[] = [];
  let changed: UserError | undefined;
  for (const one of isOffline() ? [] : urls) {
    const bytes = await download(one).catch((error) => void failures.push(messageOf(error)));
    if (bytes && hashBytes(bytes) === sha256) return void writeWhole(target, bytes);
    const fix = `Nothing was saved. If the change is meant, accept it with "demoscale pin ${name} --url ${one}".`;
    if (bytes) changed ??= mismatch(one, hashBytes(bytes), fix);
  }
  if (changed) throw changed;
  const got = failures.join("; then ") || (url ? "downloads are off" : "it has no URL");
  if (mirrored)
    throw mismatch(
      mirrorPath(root, pinnedPath),
      hashBytes(mirrored),
      `Replace that copy; it could not be downloaded, as ${got}.`,
    );
  return `  ${path}: not in the mirror, and ${got}${urls.map((one) => `\n    ${one}`).join("")}`;
}
