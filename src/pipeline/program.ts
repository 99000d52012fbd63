import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { groupBy, mapValues, unique } from "../common/collections.ts";
import { isUserError, messageOf, UserError } from "../common/errors.ts";
import type { CodeLocations, Compiled } from "./compile.ts";
import { hashOfFile } from "./files.ts";
import { hashBytes, keyOf } from "./hash.ts";
import { readSealed, seal } from "./sealed.ts";
import type { Store } from "./store.ts";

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
 * Compiles `entries`, or reuses the last compilation if every file that it read still has the same bytes. A run with
 * nothing to do thus loads neither the compiler nor any stage.
 */
export async function loadProgram<Summary>(
  name: string,
  entries: string[],
  inspect: (exported: unknown, id: string) => Promise<Summary>,
  { store, toolVersion, warmUp, ...locations }: ProgramOptions,
): Promise<Program<Summary>> {
  const recordPath = join(store.dir, "code", `${name}.json`);
  const identity = keyOf([entries, locations, toolVersion]);
  const texts = new Map<string, string>();
  const stored = readSealed<ProgramRecord<Summary>>(recordPath);
  const cached = stored?.identity === identity ? stored : undefined;
  const record = cached && isCurrent(cached, store) ? cached : await build();

  async function build(): Promise<ProgramRecord<Summary>> {
    const compiling = (await import("./compile.ts")).compile(entries, locations, cached);
    // The compiler is another process. Changed code will have to run, so what runs it is loaded in the meantime.
    const [compiled] = await Promise.all([compiling, store.writable && warmUp?.()]);
    const built = { ...compiled, identity, bundles: compiled.bundles.map(hashBytes), summaries: [] as Summary[] };
    for (const [index, hash] of built.bundles.entries()) {
      texts.set(hash, compiled.bundles[index]!);
      if (store.writable && hashOfFile(bundlePath(store, hash)) !== hash)
        store.write(bundlePath(store, hash), compiled.bundles[index]!);
      const known = cached?.bundles.indexOf(hash) ?? -1;
      const { id } = compiled.modules[entries[index]!]!;
      built.summaries.push(known < 0 ? await inspect(await importBundle(hash, id), id) : cached!.summaries[known]!);
    }
    if (store.writable) store.write(recordPath, seal(built));
    return built;
  }

  async function importBundle(hash: string, id: string): Promise<unknown> {
    const unsaved = store.writable ? undefined : texts.get(hash);
    const url =
      unsaved === undefined
        ? pathToFileURL(bundlePath(store, hash)).href
        : `data:text/javascript;base64,${Buffer.from(unsaved).toString("base64")}`;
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

const isCurrent = ({ probes, bundles }: ProgramRecord, store: Store): boolean =>
  Object.entries(probes).every(([path, hash]) => (hashOfFile(path) ?? null) === hash) &&
  bundles.every((hash) => hashOfFile(bundlePath(store, hash)) === hash);

function fingerprint({ modules, packages }: Compiled, file: string): Fingerprint {
  const files = new Set([file]);
  for (const path of files) for (const imported of modules[path]!.imports) files.add(imported);
  const used = [...files].map((path) => modules[path]!);
  const versions = unique(
    unique(used.flatMap((module) => module.packages)).flatMap((folder) => packages[folder]!),
  ).sort();
  const byName = Object.fromEntries(groupBy(versions, (entry) => entry.slice(0, entry.lastIndexOf("@"))));
  return {
    code: Object.fromEntries(used.map(({ id, hash }) => [id, hash]).sort()),
    packages: mapValues(byName, (all, name) => all.map((entry) => entry.slice(name.length + 1)).join(", ")),
  };
}
