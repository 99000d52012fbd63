import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Tool } from "./project.ts";

/** The file at `path`, or all below it, relative to `dir` and in order. Nothing if there is no such path. */
export function filesAt(dir: string, path: string): string[] {
  if (!existsSync(join(dir, path))) return [];
  if (!statSync(join(dir, path)).isDirectory()) return [path];
  return readdirSync(join(dir, path))
    .sort()
    .flatMap((name) => filesAt(dir, `${path}/${name}`));
}

/** The files of the running copy that npm would pack. */
export function packageFiles({ dir }: Tool): string[] {
  const { files } = JSON.parse(readFileSync(join(dir, "package.json"), "utf8")) as { files: string[] };
  return ["package.json", "README.md", "LICENSE", ...files].flatMap((path) => filesAt(dir, path));
}
