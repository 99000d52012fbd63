// What a compilation learned of the code, and the fingerprints that follow from it.
import { found, groupBy, mapValues, unique } from "../../common/collections.ts";
import type { FileHash } from "../hash.ts";

export interface CodeLocations {
  /** The project. Its files are named relative to it. */
  root: string;
  /** The package that supplies the built-in stages. Its files are named `<name>/…`, wherever it is installed. */
  library?: { name: string; dir: string; entries: Record<string, string> };
}

export interface Module {
  /** The name under which the file enters a key; never an absolute path. */
  id: string;
  /** Of the code without comments, types and layout. */
  hash: string;
  imports: string[];
  /** Folders of the packages that it imports. */
  packages: string[];
}

export interface Compiled {
  /** Every file that was read or looked for, with its hash or null. The rest holds while these stay the same. */
  probes: Record<string, FileHash | null>;
  modules: Record<string, Module>;
  /** By folder: `name@version` of the package and of all that it needs. */
  packages: Record<string, string[]>;
}

/** What a piece of code is made of: hashes of project files, and versions of packages. */
export interface Fingerprint {
  code: Record<string, string>;
  packages: Record<string, string>;
}

export const moduleOf = ({ modules }: Compiled, path: string): Module => found(modules[path], `module ${path}`);

/** The entry and every project file that it imports, directly or not. */
export function filesOf(compiled: Compiled, entry: string): string[] {
  const files = new Set([entry]);
  for (const path of files) {
    for (const imported of moduleOf(compiled, path).imports) files.add(imported);
  }
  return [...files];
}

/** Both compilations as one, without the files that no entry imports any more. */
export function merged(entries: string[], kept: Compiled | undefined, fresh: Compiled): Compiled {
  const all = {
    probes: { ...kept?.probes, ...fresh.probes },
    modules: { ...kept?.modules, ...fresh.modules },
    packages: { ...kept?.packages, ...fresh.packages },
  };
  const used = new Set(entries.flatMap((entry) => filesOf(all, entry)));
  for (const path of Object.keys(all.modules)) {
    if (used.has(path)) continue;
    delete all.modules[path];
    delete all.probes[path];
  }
  return all;
}

export function fingerprint(compiled: Compiled, file: string): Fingerprint {
  const modules = filesOf(compiled, file).map((path) => moduleOf(compiled, path));
  const folders = unique(modules.flatMap(({ packages }) => packages));
  const releases = unique(folders.flatMap((folder) => found(compiled.packages[folder], `package ${folder}`))).sort();
  const byName = Object.fromEntries(groupBy(releases, (release) => release.slice(0, release.lastIndexOf("@"))));
  return {
    code: Object.fromEntries(modules.map(({ id, hash }) => [id, hash]).sort()),
    packages: mapValues(byName, (own, name) => own.map((release) => release.slice(name.length + 1)).join(", ")),
  };
}
