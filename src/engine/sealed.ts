import { isRecord } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { readIfPresent } from "./files.ts";
import { hashBytes } from "./hash.ts";

/** The layout of the store, its records and the manifest. Raising it needs a migration from every earlier value. */
export const FORMAT = 1;

/** The JSON object in a file; undefined if the file is missing or is not one. A newer format is refused. */
export const readVersioned = (path: string): Record<string, unknown> | undefined =>
  parseVersioned(readIfPresent(path), path);

function parseVersioned(bytes: Buffer | undefined, path: string): Record<string, unknown> | undefined {
  let value: unknown;
  try {
    value = JSON.parse(bytes?.toString() ?? "");
  } catch {
    return undefined;
  }
  if (!isRecord(value)) return undefined;
  if (typeof value.format === "number" && value.format > FORMAT) {
    throw new UserError(
      `${path} has format ${value.format}, but this demoscale reads formats up to ${FORMAT}. Upgrade demoscale. Nothing was changed.`,
    );
  }
  return value;
}

const headOf = (sha256: unknown): string => `{"format":${FORMAT},"sha256":"${sha256}","body":`;
const TAIL = "}\n";

/** A record with its own checksum, so that damage which leaves valid JSON is still noticed. */
export function seal(body: unknown): string {
  const text = JSON.stringify(body);
  return headOf(hashBytes(text)) + text + TAIL;
}

/** The body of a sealed file; undefined if the file is missing or damaged. */
export function readSealed<T>(path: string): T | undefined {
  const bytes = readIfPresent(path);
  const { body, sha256 } = parseVersioned(bytes, path) ?? {};
  if (!bytes || !body) return undefined;
  // The body's bytes are nearly always as they were written. Only a file that was laid out anew is written out again.
  const asWritten = bytes.subarray(headOf(sha256).length, -TAIL.length);
  return sha256 === hashBytes(asWritten) || sha256 === hashBytes(JSON.stringify(body)) ? (body as T) : undefined;
}
