// Keeps compiled code between runs, so that a run with nothing to do loads neither the compiler nor any stage.

import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { memoize, mustExist } from "../../common/collections.ts";
import { isUserError, messageOf, UserError } from "../../common/errors.ts";
import { tellProgress } from "../../common/progress.ts";
import { hashOfFile } from "../files.ts";
import type { Fingerprint } from "../hash.ts";
import { type FileHash, hashBytes, keyOf } from "../hash.ts";
import { readSealed, seal } from "../sealed.ts";
import { type Built, type CodeLocations, type Compiled, filesOf, fingerprint, merged, moduleOf } from "./compiled.ts";

/** Compiled entry files, each with what `inspect` made of its default export. */
export interface Program<Summary> {
  summaryOf(entry: string): Summary;
  fingerprint(...files: string[]): Fingerprint;
  /** Evaluates the entry afresh, so that nothing of an earlier use is left in its variables. */
  load(entry: string): Promise<unknown>;
  /** Of the files that an entry reads while it runs, one that no longer has the bytes that its fingerprint holds. */
  editedFile(entry: string): string | undefined;
  /** The entries, and every file of the project or the library that they import. */
  files: string[];
}

/** The part of a store that contains compiled code. */
interface CodeStore {
  dir: string;
  writable: boolean;
  write(path: string, text: string): void;
}

export interface ProgramOptions extends CodeLocations {
  store: CodeStore;
  /** Changes whenever the compiler or `inspect` does. */
  toolVersion: string;
  /** Work to do while waiting for the compiler. */
  warmUp?(): Promise<unknown>;
}

/** `bundles` and `summaries` are in the order of the entries. */
export interface ProgramRecord<Summary = unknown> extends Compiled {
  identity: string;
  bundles: string[];
  summaries: Summary[];
}

export type Inspect<Summary> = (exported: unknown, id: string) => Promise<Summary>;

interface Request<Summary> extends ProgramOptions {
  entries: string[];
  identity: string;
  inspect: Inspect<Summary>;
  /** By hash: the bundles that a store which is not writable could not take. */
  unsaved: Map<string, string>;
}

export const bundlePath = (store: CodeStore, hash: string): string => join(store.dir, "code", `${hash}.mjs`);

/** Compiles those of `entries` whose files no longer have the bytes that the last compilation read. */
export async function loadProgram<Summary>(
  name: string,
  entries: string[],
  inspect: Inspect<Summary>,
  options: ProgramOptions,
): Promise<Program<Summary>> {
  const { root, library, store, toolVersion } = options;
  const identity = keyOf([entries, { root, library }, toolVersion]);
  const request: Request<Summary> = { ...options, entries, identity, inspect, unsaved: new Map() };

  const recordPath = join(store.dir, "code", `${name}.json`);
  const stored = readSealed<ProgramRecord<Summary>>(recordPath);
  const record = await refreshed(request, stored?.identity === identity ? stored : undefined);
  if (record !== stored && store.writable) store.write(recordPath, seal(record));

  const ofEntry = <T>(values: T[], entry: string): T => mustExist(values[entries.indexOf(entry)], `entry ${entry}`);
  const fingerprintOf = memoize((files: string) => fingerprint(record, files.split("\0")));
  return {
    files: Object.keys(record.modules),
    summaryOf: (entry) => ofEntry(record.summaries, entry),
    fingerprint: (...files) => fingerprintOf(files.join("\0")),
    load: (entry) => importBundle(request, ofEntry(record.bundles, entry), moduleOf(record, entry).id),
    editedFile: (entry) =>
      filesOf(record, entry)
        .filter((path) => moduleOf(record, path).isReadLater && hashOfFile(path) !== record.probes[path])
        .map((path) => moduleOf(record, path).id)[0],
  };
}

async function refreshed<Summary>(
  request: Request<Summary>,
  earlier: ProgramRecord<Summary> | undefined,
): Promise<ProgramRecord<Summary>> {
  const { entries } = request;
  const stale = staleEntries(request, earlier, (path) => hashOfFile(path) ?? null);
  if (earlier && stale.length === 0) return earlier;

  const fresh = await freshlyBuilt(request, stale, earlier);
  const kept = stale.length < entries.length ? earlier : undefined;
  if (kept) {
    // A file edited just now must not enter the key of a bundle that was made from its old text.
    const seen = { ...kept.probes, ...fresh.probes };
    const staleNow = staleEntries(request, kept, (path) => seen[path] ?? null);
    if (staleNow.some((entry) => !stale.includes(entry))) return refreshed(request, undefined);
  }

  const compiled = merged(entries, kept ? [kept, fresh] : [fresh]);
  const bundles: string[] = [];
  const summaries: Summary[] = [];
  for (const [index, entry] of entries.entries()) {
    const made = fresh.bundles.get(entry);
    const hash = made ? saveBundle(request, made.text) : mustExist(kept?.bundles[index], `the bundle of ${entry}`);
    const { id } = moduleOf(compiled, entry);
    // The same bundle can declare something else if a file that it reads has changed.
    const mayDiffer = made && filesOf(compiled, entry).some((path) => moduleOf(compiled, path).isReadLater);
    const isSame = hash === earlier?.bundles[index] && !mayDiffer;
    const known = isSame ? earlier.summaries[index] : (made?.summary as Summary | undefined);
    bundles.push(hash);
    summaries.push(known ?? (await request.inspect(await importBundle(request, hash, id), id)));
  }
  return { ...compiled, identity: request.identity, bundles, summaries };
}

/** The stale entries: prebuilt where the library has them, and compiled otherwise. */
async function freshlyBuilt(request: Request<unknown>, stale: string[], earlier: Compiled | undefined): Promise<Built> {
  const { store, toolVersion, warmUp } = request;
  const adopted = (await import("./prebuilt.ts")).adoptPrebuilt(stale, request, toolVersion);
  const rest = stale.filter((entry) => !adopted.bundles.has(entry));
  if (rest.length === 0) return adopted;

  tellProgress("compiling");
  const { compile } = await import("./compile.ts");
  // The compiler is another process. Changed code will have to run, so what runs it is loaded in the meantime.
  const [compiled] = await Promise.all([compile(rest, request, earlier), store.writable && warmUp?.()]);
  const wasEdited = Object.entries(adopted.probes).some(
    ([path, hash]) => path in compiled.probes && compiled.probes[path] !== hash,
  );
  if (wasEdited) return freshlyBuilt(request, stale, earlier);
  return { ...merged(stale, [adopted, compiled]), bundles: new Map([...adopted.bundles, ...compiled.bundles]) };
}

/** The entries with a changed file or a damaged bundle. A change among the packages makes all of them stale. */
function staleEntries(
  { entries, store }: Request<unknown>,
  record: ProgramRecord | undefined,
  hashOf: (path: string) => FileHash | null,
): string[] {
  if (!record) return entries;
  const changed = Object.keys(record.probes).filter((path) => hashOf(path) !== record.probes[path]);
  if (changed.some((path) => !record.modules[path])) return entries;

  return entries.filter((entry, index) => {
    const bundle = record.bundles[index];
    const isDamaged = !bundle || hashOfFile(bundlePath(store, bundle)) !== bundle;
    return isDamaged || (changed.length > 0 && filesOf(record, entry).some((path) => changed.includes(path)));
  });
}

function saveBundle({ store, unsaved }: Request<unknown>, text: string): string {
  const hash = hashBytes(text);
  if (store.writable) store.write(bundlePath(store, hash), text);
  else unsaved.set(hash, text);
  return hash;
}

let imports = 0;

/** Node keeps a module for the life of the process. A new address, and no required file of the project's, start afresh. */
async function importBundle({ store, unsaved }: Request<unknown>, hash: string, id: string): Promise<unknown> {
  const text = unsaved.get(hash);
  const url =
    text === undefined
      ? pathToFileURL(bundlePath(store, hash)).href
      : `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`;
  const { cache } = createRequire(import.meta.url);
  for (const path of Object.keys(cache)) if (!path.includes("node_modules")) delete cache[path];
  try {
    return (await import(`${url}#${++imports}`)).default;
  } catch (error) {
    throw isUserError(error) ? error : new UserError(`${id} could not be loaded: ${messageOf(error)}`);
  }
}
