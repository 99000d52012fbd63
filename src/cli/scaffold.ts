// The files around a project's config and data that make it ready to push.

import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { parse as parseYaml, stringify as toYaml } from "yaml";
import { escapeMarkdown } from "../common/escape.ts";
import { VERSION } from "../common/version.ts";
import { packageFiles } from "./package-files.ts";
import type { Tool } from "./project.ts";

export const MANUSCRIPT = "manuscript.md";

const TSCONFIG = {
  compilerOptions: {
    target: "es2023",
    module: "preserve",
    moduleResolution: "bundler",
    strict: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
  },
  include: ["pipeline.config.ts", "stages"],
};

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** By path. A file that the folder has already is left out. */
export function scaffold(dir: string, tool: Tool): Map<string, string | Uint8Array> {
  const name = basename(resolve(dir));
  const fromPackage = (path: string): string => readFileSync(join(tool.dir, path), "utf8");
  const files = new Map<string, string | Uint8Array>([
    ["README.md", fromPackage("templates/README.md").replace("PROJECT", () => escapeMarkdown(name))],
    [MANUSCRIPT, fromPackage("templates/manuscript.md")],
    ["CITATION.cff", citationOf(name, fromPackage("CITATION.cff"))],
    ["tsconfig.json", json(TSCONFIG)],
    [".gitignore", "node_modules/\ndata/raw/\ndata/derived/\n"],
    [".gitattributes", "# Files are known by their hashes, so git must not change their line endings.\n* -text\n"],
    [".github/workflows/verify.yml", fromPackage("templates/workflow.yml")],
    ["stages/.gitkeep", ""],
  ]);
  if (!existsSync(join(dir, "package.json"))) {
    const tarball = `vendor/demoscale-${VERSION}.tgz`;
    files.set("package.json", json({ private: true, type: "module", dependencies: { demoscale: `file:${tarball}` } }));
    files.set(tarball, packed(tool));
  }
  return new Map([...files].filter(([path]) => !existsSync(join(dir, path))));
}

/** The project's own citation, which refers to the software's and to the paper. */
function citationOf(name: string, ofSoftware: string): string {
  const { type, title, version, authors, references } = parseYaml(ofSoftware);
  return toYaml({
    "cff-version": "1.2.0",
    message: "If you use this work, please cite it as below.",
    title: name,
    authors: [{ name: `The authors of ${name}` }],
    references: [{ type, title, version, authors }, ...references],
  });
}

/** The running copy as npm would pack it. It is on no registry, and a project's results should not wait for one. */
function packed(tool: Tool): Uint8Array {
  const entries = packageFiles(tool).map((path) => ({
    name: `package/${path}`,
    data: readFileSync(join(tool.dir, path)),
  }));
  return gzipSync(createTar(entries, { attrs: { mtime: 0, mode: "755" } }));
}
