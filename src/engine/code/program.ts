import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { groupBy, mapValues, unique } from "../../common/collections.ts";
import { isUserError, messageOf, UserError } from "../../common/errors.ts";
import { hashOfFile } from "../files.ts";
import { type FileHash, hashBytes, keyOf } from "../hash.ts";
import { readSealed, seal } from "../sealed.ts";
import type { Store } from "../store/store.ts";
import type { CodeLocations, Compiled } from "./compile.ts";

/** What a piece of code is made of: hashes of project files, and versions of packages. */
export interface Fingerprint {
  code: Record<string, string>;
  packages: Record<string, string>;
}

/** Compiled entry files, each with what `inspect` made of its default export. */
export interface Program<Summary> {
  summaries: Summary[];
  fingerprint(file: string): Fingerprint;
  load(entry: string): Promise<unknown>;
}

export interface ProgramOptions extends CodeLocations {
  store: Store;
  /** Changes whenever the compiler or `inspect` does. */
  toolVersion: string;
  /** Work to do while waiting for the compiler. */
  warmUp?(): Promise<unknown>;
}

export interface ProgramRecord<Summary = unknown> extends Compiled {
  identity: string;
  bundles: string[];
  summaries: Summary[];
}

export const bundlePath = (store: Store, hash: string): string => join(store.dir, "code", `${hash}.mjs`);

/**
 * Compiles those of `entries` whose files no longer have the bytes that the last compilation read. A run with nothing to
 * do thus loads neither the compiler nor any stage.
 */
export async function loadProgram<Summary>(
  name: string,
  entries: string[],
  inspect: (exported: unknown, id: string) => Promise<Summary>,
  { store, toolVersion, warmUp, ...locations }: ProgramOptions,
): Promise<Program<Summary>> {
  const recordPath = join(store.dir, "code", `${name}.json`);
  const identity = keyOf([entries, locations, toolVersion]);
  const unsaved = new Map<string, string>();
  const stored = readSealed<ProgramRecord<Summary>>(recordPath);
  const cached = stored?.identity === identity ? stored : undefined;
  const record = await refreshed(cached);

  async function refreshed(earlier: ProgramRecord<Summary> | undefined): Promise<ProgramRecord<Summary>> {
    const stale = staleEntries(entries, earlier, store, (path) => hashOfFile(path) ?? null);
    if (earlier && stale.length === 0) return earlier;
    const compiling = (await import("./compile.ts")).compile(stale, locations, earlier);
    // The compiler is another process. Changed code will have to run, so what runs it is loaded in the meantime.
    const [fresh] = await Promise.all([compiling, store.writable && warmUp?.()]);
    const kept = stale.length < entries.length ? earlier : undefined;
    // A file edited just now must not enter the key of a bundle that was made from its old text.
    const seen = (path: string): FileHash | null => (path in fresh.probes ? fresh.probes[path]! : kept!.probes[path]!);
    if (kept && staleEntries(entries, kept, store, seen).some((entry) => !stale.includes(entry)))
      return refreshed(undefined);

    const built = { ...merged(entries, kept, fresh), identity, bundles: [] as string[], summaries: [] as Summary[] };
    for (const [index, entry] of entries.entries()) {
      const text = fresh.bundles[stale.indexOf(entry)];
      const hash = text === undefined ? kept!.bundles[index]! : hashBytes(text);
      if (text !== undefined && store.writable) store.write(bundlePath(store, hash), text);
      else if (text !== undefined) unsaved.set(hash, text);
      const { id } = built.modules[entry]!;
      built.bundles.push(hash);
      built.summaries.push(
        hash === earlier?.bundles[index] ? earlier.summaries[index]! : await inspect(await importBundle(hash, id), id),
      );
    }
    if (store.writable) store.write(recordPath, seal(built));
    return built;
  }

  async function importBundle(hash: string, id: string): Promise<unknown> {
    const text = unsaved.get(hash);
    const url =
      text === undefined
        ? pathToFileURL(bundlePath(store, hash)).href
        : `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`;
    try {
      return (await import(url)).default;
    } catch (error) {
      throw isUserError(error) ? error : new UserError(`${id} could not be loaded: ${messageOf(error)}`);
    }
  }

  return {
    summaries: record.summaries,
    fingerprint: (file) => fingerprint(record, file),
    load: (entry) => importBundle(record.bundles[entries.indexOf(entry)]!, record.modules[entry]!.id),
  };
}

/** The entry and every project file that it imports, directly or not. */
function filesOf({ modules }: Compiled, entry: string): string[] {
  const files = new Set([entry]);
  for (const path of files) for (const imported of modules[path]!.imports) files.add(imported);
  return [...files];
}

/** The entries with a changed file or a damaged bundle. A change among the packages makes all of them stale. */
function staleEntries(
  entries: string[],
  record: ProgramRecord | undefined,
  store: Store,
  hashOf: (path: string) => FileHash | null,
): string[] {
  const changed = Object.keys(record?.probes ?? {}).filter((path) => hashOf(path) !== record!.probes[path]);
  if (!record || changed.some((path) => !record.modules[path])) return entries;
  return entries.filter(
    (entry, index) =>
      hashOfFile(bundlePath(store, record.bundles[index]!)) !== record.bundles[index] ||
      filesOf(record, entry).some((path) => changed.includes(path)),
  );
}

/** Both compilations as one, without the files that no entry imports any more. */
function merged(entries: string[], kept: Compiled | undefined, fresh: Compiled): Compiled {
  const all = {
    probes: { ...kept?.probes, ...fresh.probes },
    modules: { ...kept?.modules, ...fresh.modules },
    packages: { ...kept?.packages, ...fresh.packages },
  };
  const used = new Set(entries.flatMap((entry) => filesOf(all, entry)));
  for (const path of Object.keys(all.modules).filter((file) => !used.has(file))) {
    delete all.modules[path];
    delete all.probes[path];
  }
  return all;
}

function fingerprint(compiled: Compiled, file: string): Fingerprint {
  const { modules, packages } = compiled;
  const used = filesOf(compiled, file).map((path) => modules[path]!);
  const versions = unique(
    unique(used.flatMap((module) => module.packages)).flatMap((folder) => packages[folder]!),
  ).sort();
  const byName = Object.fromEntries(groupBy(versions, (entry) => entry.slice(0, entry.lastIndexOf("@"))));
  return {
    code: Object.fromEntries(used.map(({ id, hash }) => [id, hash]).sort()),
    packages: mapValues(byName, (all, name) => all.map((entry) => entry.slice(name.length + 1)).join(", ")),
  };
}
