import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesAt } from "../engine/files.ts";
import type { Tool } from "./project.ts";

/** The files of the running copy that npm would pack. */
export function packageFiles({ dir }: Tool): string[] {
  const { files } = JSON.parse(readFileSync(join(dir, "package.json"), "utf8")) as { files: string[] };
  return ["package.json", "README.md", "LICENSE", ...files].flatMap((path) => filesAt(dir, path));
}
