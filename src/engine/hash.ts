import { createHash } from "node:crypto";
import { compareText, isRecord, sortedRecord } from "../common/collections.ts";

type Brand<Name> = string & { readonly brand: Name };

/** SHA-256 of a file's bytes. */
export type FileHash = Brand<"file">;
/** SHA-256 of a table's schema and values, however it is stored. */
export type TableHash = Brand<"table">;
/** SHA-256 of everything that can make a piece of work stale. */
export type Key = Brand<"key">;

/** A file's contents, whole or in pieces. */
export type Contents = string | Uint8Array | Uint8Array[];

export const piecesOf = (contents: Contents): (string | Uint8Array)[] =>
  Array.isArray(contents) ? contents : [contents];

export function hashBytes(contents: Contents): FileHash {
  const hash = createHash("sha256");
  for (const piece of piecesOf(contents)) hash.update(piece);
  return hash.digest("hex") as FileHash;
}

const isSorted = (keys: string[]): boolean => keys.every((key, at) => at === 0 || compareText(keys[at - 1]!, key) < 0);

/** JSON with sorted keys, so that the order in which a config is written does not matter. */
export const canonicalJson = (value: unknown): string =>
  JSON.stringify(value ?? null, (_, item: unknown) =>
    isRecord(item) && !isSorted(Object.keys(item)) ? sortedRecord(Object.entries(item)) : item,
  );

export const keyOf = (value: unknown): Key => hashBytes(canonicalJson(value)) as string as Key;

/** What a piece of code is made of: hashes of project files, and versions of packages. */
export interface Fingerprint {
  code: Record<string, string>;
  packages: Record<string, string>;
}
