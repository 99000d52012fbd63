import { realpathSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { groupBy, itemAt } from "../../common/collections.ts";
import { namesIn } from "../files.ts";

/** Reads a file and notes that the result depends on it, or on its absence. */
export type Probe = (path: string) => Buffer | undefined;

/** The folder of the installed package that contains `file`; undefined for a project's own file. */
export function packageFolderOf(file: string): string | undefined {
  const parts = file.split(sep);
  const at = parts.lastIndexOf("node_modules");
  return at < 0 ? undefined : parts.slice(0, at + (itemAt(parts, at + 1).startsWith("@") ? 3 : 2)).join(sep);
}

/** Looks for a package as Node does, probing each place, so that a newly installed nearer copy is noticed. */
export function findPackage(name: string, from: string, probe: Probe): string | undefined {
  for (let dir = from; ; dir = dirname(dir)) {
    const folder = join(dir, "node_modules", name);
    if (basename(dir) !== "node_modules" && probe(join(folder, "package.json"))) return realpathSync(folder);
    if (dirname(dir) === dir) return undefined;
  }
}

/** `name@version` of a package and of all that it depends on. Optional dependencies differ by platform and are left out. */
export function packageVersions(folder: string, probe: Probe): string[] {
  const folders = new Set([folder]);
  const versions: string[] = [];
  for (const dir of folders) {
    const { name, version, dependencies = {} } = JSON.parse(probe(join(dir, "package.json"))?.toString() ?? "{}");
    versions.push(`${name ?? basename(dir)}@${version}`);
    for (const dependency of Object.keys(dependencies)) {
      const found = findPackage(dependency, dir, probe);
      if (found) folders.add(found);
    }
  }
  return versions;
}

/** `@scope/name` or `name`, from an import such as `name/file.js`. */
export const packageNameIn = (specifier: string): string =>
  specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

/** The name under which the package in this folder is imported. */
export const packageNameOf = (folder: string): string =>
  folder.split(`${sep}node_modules${sep}`).at(-1)?.replaceAll(sep, "/") ?? folder;

/** Code that is copied into a page must carry its authors' notices: a comment with the licence of each package. */
export function licencesOf(folders: Iterable<string>, read: Probe): string {
  const licenceOf = (folder: string): string => {
    const file = namesIn(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file
      ? String(read(join(folder, file)))
      : `Licence: ${JSON.parse(String(read(join(folder, "package.json")))).license}`;
    return text.replace(/\s+/g, " ").trim();
  };
  const paragraphs = [...groupBy(folders, licenceOf)].map(
    ([text, same]) => `${same.map(packageNameOf).sort().join(", ")}: ${text}`,
  );
  if (paragraphs.length === 0) return "";
  const terms = paragraphs.sort().join("\n\n");
  const escaped = terms.replace(/\*\/|<\//g, (mark) => mark.split("").join(" "));
  return `/*! This script includes other people's code, under these terms.\n\n${escaped}\n*/\n`;
}
