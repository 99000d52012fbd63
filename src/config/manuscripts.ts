// A manuscript's documents.
import { posix } from "node:path";
import type { Params } from "./types.ts";

export interface Manuscript {
  /** As the config gives it. */
  path: string;
  /** The author's name for it, without the extension. */
  name: string;
  /** In the report's folder: the filled copy, and the draft page, which LaTeX has none of. */
  filled: string;
  page: string | undefined;
}

/** The documents of a list keep their names, and a single one is always filled as `manuscript`. */
export function manuscriptsOf(given: Params["manuscript"] | undefined): Manuscript[] {
  return [given ?? []].flat().map((path) => {
    const { name, ext } = posix.parse(path.replaceAll("\\", "/"));
    const stem = Array.isArray(given) ? name : "manuscript";
    return {
      path,
      name,
      filled: stem + ext.replace("markdown", "md"),
      page: isLatex(path) ? undefined : `${stem}.html`,
    };
  });
}

export const isLatex = (path: string): boolean => path.endsWith(".tex");
