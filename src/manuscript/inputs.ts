// The documents of a manuscript and every file that they name, as inputs of a run.
import { statSync } from "node:fs";
import { posix, resolve } from "node:path";
import { mustExist } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { isLatex, manuscriptsOf } from "../config/manuscripts.ts";
import type { Params } from "../config/types.ts";
import { filesAt, hashOfFile, portablePath, readIfPresent } from "../engine/files.ts";
import { noteLook } from "../engine/looks.ts";
import type { SourceFile } from "../engine/store/record.ts";
import {
  assetRole,
  EXTENSIONS_DIR,
  foldersAbove,
  manuscriptRole,
  OPTION_FILES,
  pathsMeantBy,
  referencesIn,
} from "./references.ts";

export function manuscriptInputs(root: string, given: Params["manuscript"], analysis: string): SourceFile[] {
  const reportDir = `reports/${analysis}`;
  const isInput = (path: string): boolean => {
    if (path.startsWith(`${reportDir}/`)) return false;
    noteLook(resolve(root, path));
    try {
      return statSync(resolve(root, path)).isFile();
    } catch {
      return false;
    }
  };
  const input = (role: string, path: string): SourceFile => ({
    role,
    path,
    sha256: mustExist(hashOfFile(resolve(root, path)), path),
  });

  const assets = new Set<string>();
  const documents = manuscriptsOf(given).map((manuscript, index) => {
    const path = portablePath(root, resolve(root, manuscript.path));
    if (path.startsWith(`${reportDir}/`))
      throw new UserError(`The manuscript ${path} is in the report's folder, where it would be overwritten. Move it.`);
    if (!isInput(path))
      throw new UserError(
        `The manuscript ${path} does not exist. Correct "manuscript" in the config, or put the file there.`,
      );

    const inFolders = (names: readonly string[]): string[] =>
      isLatex(path)
        ? []
        : foldersAbove(path).flatMap((dir) => names.flatMap((name) => filesAt(root, posix.join(dir, name))));
    // The Finder and Explorer leave files of their own in any folder, and git does not carry those to a clone.
    for (const file of inFolders([...OPTION_FILES, "_variables.yml", "_brand.yml", EXTENSIONS_DIR]))
      if (!/(^|\/)(\.[^./]|(thumbs\.db|desktop\.ini)$)/i.test(file)) assets.add(file);
    const texts = new Set([path, ...inFolders(OPTION_FILES)]);
    for (const text of texts) {
      const [source, isYaml] = [String(readIfPresent(resolve(root, text))), /\.ya?ml$/.test(text)];
      for (const reference of referencesIn(isYaml ? `---\n${source}\n---` : source, isLatex(path))) {
        // A link may be published, so it brings in no file from outside the project.
        const isAllowed = (one: string): boolean => reference.kind !== "link" || !one.startsWith("../");
        const file = pathsMeantBy(reference, isYaml ? text : path, reportDir)
          .filter(isAllowed)
          .find(isInput);
        if (file) assets.add(file);
        if (file && (reference.kind === "include" || /\.ya?ml$/.test(file))) texts.add(file);
      }
    }
    return input(manuscriptRole(index), path);
  });
  return [...documents, ...[...assets].map((path) => input(assetRole(path), path))];
}
