// The files around a project's config and data that make it ready to push.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { parse as parseYaml, stringify as toYaml } from "yaml";
import { compareText, isRecord } from "../common/collections.ts";
import { escapeMarkdown } from "../common/escape.ts";
import { list } from "../common/format.ts";
import { noteOf } from "../common/notice.ts";
import { VERSION } from "../common/version.ts";
import type { Config } from "../config/types.ts";
import { readIfPresent } from "../engine/files.ts";
import { packageFiles, type Tool } from "./project.ts";

export const MANUSCRIPT = "manuscript.md";

const WORKFLOWS = ["verify.yml", "update.yml", "pages.yml"];

const TSCONFIG = {
  compilerOptions: {
    target: "es2023",
    module: "preserve",
    moduleResolution: "bundler",
    strict: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    // Arquero's own declarations have errors.
    paths: { arquero: ["./node_modules/demoscale/dist/types/copied/arquero/index.d.ts"] },
  },
  include: ["pipeline.config.ts", "stages"],
};

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const LINE_WIDTH = 120;

/** A value as TypeScript. What holds no other object stands on one line, if it fits. */
function literal(value: unknown, indent = ""): string {
  if (!isRecord(value)) return JSON.stringify(value);
  const properties = Object.entries(value).map(
    ([key, item]) => `${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${literal(item, `${indent}  `)}`,
  );
  const oneLine = `{ ${properties.join(", ")} }`;
  if (!Object.values(value).some(isRecord) && indent.length + oneLine.length <= LINE_WIDTH) return oneLine;
  return `{\n${properties.map((property) => `${indent}  ${property},\n`).join("")}${indent}}`;
}

export const configText = (config: Config): string =>
  `import { defineConfig } from "demoscale";\n\nexport default defineConfig(${literal(config)});\n`;

/** By path. A file that the folder has already is left out, unless it is git's and lacks some lines. */
export function scaffold(dir: string, tool: Tool): Map<string, string | Uint8Array> {
  const name = basename(resolve(dir));
  const fromPackage = (path: string): string => readFileSync(join(tool.dir, path), "utf8");
  const files = new Map<string, string | Uint8Array>([
    ["README.md", fromPackage("templates/README.md").replace("PROJECT", () => escapeMarkdown(name))],
    [MANUSCRIPT, fromPackage("templates/manuscript.md")],
    ["CITATION.cff", citationOf(name, fromPackage("CITATION.cff"))],
    ["tsconfig.json", json(TSCONFIG)],

    ...WORKFLOWS.map((file) => [`.github/workflows/${file}`, fromPackage(`templates/workflows/${file}`)] as const),
    ["stages/.gitkeep", ""],
  ]);
  if (!existsSync(join(dir, "package.json"))) {
    const tarball = `vendor/demoscale-${VERSION}.tgz`;
    files.set("package.json", json({ private: true, type: "module", dependencies: { demoscale: `file:${tarball}` } }));
    const bytes = packed(tool);
    files.set(tarball, bytes);
    const locked = readIfPresent(join(tool.dir, "dist/packages.json"));
    if (locked) files.set("package-lock.json", json(lockOf(name, tarball, bytes, JSON.parse(String(locked)))));
  }
  return new Map([...[...files].filter(([path]) => !existsSync(join(dir, path))), ...gitFiles(dir, tool)]);
}

const GIT_LINES = {
  ".gitignore": [
    "node_modules/",
    "data/raw/",
    "data/derived/",
    "data/kept/",
    "rendered/",
    "site/",
    "!vendor/demoscale-*.tgz",
  ],
  ".gitattributes": ["# Files are known by their hashes, so git must not change their line endings.", "* -text"],
};

/** A repository may have these files already, and then gets the lines that it lacks. The last line that matches wins. */
function gitFiles(dir: string, { notify }: Tool): [string, Buffer][] {
  return Object.entries(GIT_LINES).flatMap(([path, needed]): [string, Buffer][] => {
    const bytes = readIfPresent(join(dir, path));
    const text = String(bytes ?? "");
    const lacking = needed.filter((line) => !text.split(/\r?\n/).includes(line));
    const rules = lacking.filter((line) => !line.startsWith("#"));
    if (rules.length === 0) return [];
    if (bytes) notify(noteOf("lines-added", `Added to ${path}: ${list(rules.map((line) => `"${line}"`))}.`));
    const added = [...(/(^|\n)$/.test(text) ? [] : [""]), ...lacking, ""].join(text.includes("\r\n") ? "\r\n" : "\n");
    return [[path, Buffer.concat([bytes ?? Buffer.alloc(0), Buffer.from(added)])]];
  });
}

/** The lock file gives the project the very packages that this copy was tested with, and needs no network to write. */
function lockOf(name: string, tarball: string, bytes: Uint8Array, locked: Record<string, object>): object {
  const { "": tool, ...packages } = locked;
  const resolved = `file:${tarball}`;
  const integrity = `sha512-${createHash("sha512").update(bytes).digest("base64")}`;
  const all = Object.entries({
    "": { dependencies: { demoscale: resolved } },
    "node_modules/demoscale": { version: VERSION, resolved, integrity, ...tool },
    ...packages,
  });
  all.sort(([a], [b]) => compareText(a, b));
  return { name, lockfileVersion: 3, requires: true, packages: Object.fromEntries(all) };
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
