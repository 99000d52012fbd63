// Bundles TypeScript entry files, and learns what they are made of.

import { basename, dirname, extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type BuildFailure,
  type BuildOptions,
  build,
  type OnLoadResult,
  type OutputFile,
  type PluginBuild,
  transform,
} from "esbuild";
import { mustExist } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { portablePath } from "../files.ts";
import type { Built, CodeLocations, Compiled } from "./compiled.ts";
import { CODE_LOADERS, ESBUILD, Ledger } from "./ledger.ts";
import { bookLoadedFiles } from "./loaded-files.ts";
import { licencesOf, packageFolderOf } from "./packages.ts";
import { resolveImport } from "./resolve-import.ts";

/** Lets bundled CommonJS helpers call `require`. */
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire("file:///C:/");';

/** Stands for a source file's own URL, which is not that of its bundle. */
const OWN_URL = "__urlOfThisFile";

/** `mainFields` and `conditions` find a package's files as Node does. */
const FOR_NODE: BuildOptions = {
  platform: "node",
  format: "esm",
  banner: { js: REQUIRE },
  mainFields: ["main"],
  conditions: [],
};
const FOR_BROWSER: BuildOptions = { platform: "browser", format: "iife", minify: true };

/** Gives a bundle for each entry. */
export async function compile(entries: string[], locations: CodeLocations, earlier?: Compiled): Promise<Built> {
  const ledger = ledgerFor(entries, locations, earlier);
  const outputs = await bundle(ledger, entries, FOR_NODE).catch((failure) => {
    throw explain(failure, locations.root);
  });
  const bundles = new Map(entries.map((entry, index) => [entry, { text: outputOf(outputs, index).text }]));
  return { ...ledger.compiled, bundles };
}

/**
 * Compiles the library's own entries for a folder within it, so that they run wherever it is installed. They share
 * their common code. `bundles` has each entry's file name, and `bundled` the folders of the packages that were copied in.
 */
export async function compilePortably(
  entries: string[],
  locations: CodeLocations,
  outDir: string,
): Promise<Compiled & { bundles: string[]; files: Record<string, string>; bundled: string[] }> {
  const ledger = ledgerFor(entries, locations, undefined);
  ledger.portableFrom = outDir;
  const names = { entryNames: "[name].[hash]", chunkNames: "shared-[hash]" };
  const outputs = await bundle(ledger, entries, { ...FOR_NODE, ...names, banner: {}, splitting: true });
  return {
    ...ledger.compiled,
    bundles: entries.map((_, index) => basename(outputOf(outputs, index).path)),
    files: Object.fromEntries(outputs.map(({ path, text }) => [basename(path), text])),
    bundled: [...ledger.bundled],
  };
}

function ledgerFor(entries: string[], locations: CodeLocations, earlier: Compiled | undefined): Ledger {
  const ledger = new Ledger(locations, earlier);
  // Every stage is handed Arquero tables, whether or not it imports the package.
  for (const entry of entries) ledger.bookLibraryPackage(entry, "arquero");
  return ledger;
}

async function bundle(
  ledger: Ledger,
  entries: string[],
  options: BuildOptions,
  copied = new Set<string>(),
): Promise<OutputFile[]> {
  function setup(hooks: PluginBuild): void {
    hooks.onResolve({ filter: /./ }, (args) => resolveImport(ledger, hooks, args));
    hooks.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
      if (!ledger.isOwn(path)) copied.add(mustExist(packageFolderOf(path), "a package"));
      return loadFile(ledger, path, options === FOR_BROWSER);
    });
    hooks.onLoad({ filter: /./, namespace: "script" }, ({ path }) =>
      loadScript(ledger, resolve(ledger.libraryDir, path)),
    );
  }
  const { outputFiles } = await build({
    ...ESBUILD,
    ...options,
    entryPoints: entries.map((entry, index) => ({ in: entry, out: String(index) })),
    absWorkingDir: ledger.locations.root,
    outdir: "out",
    bundle: true,
    write: false,
    plugins: [{ name: "ledger", setup }],
  });
  return outputFiles;
}

const outputOf = (outputs: OutputFile[], index: number): OutputFile =>
  mustExist(
    outputs.find(({ path }) => basename(path).startsWith(`${index}.`)),
    `bundle ${index}`,
  );

async function loadScript(ledger: Ledger, path: string): Promise<OnLoadResult> {
  const copied = new Set<string>();
  const outputs = await bundle(ledger, [path], FOR_BROWSER, copied);
  return { contents: licencesOf(copied, ledger.read) + outputOf(outputs, 0).text, loader: "text" };
}

async function loadFile(ledger: Ledger, path: string, forBrowser: boolean): Promise<OnLoadResult | undefined> {
  const extension = extname(path);
  // Renderers want a font as a file, so importing one gives its path.
  if (!ledger.isOwn(path)) return extension === ".ttf" ? { contents: path, loader: "text" } : undefined;

  const contents = ledger.read(path) ?? Buffer.alloc(0);
  await ledger.bookCode(path, contents);
  if (extension === ".json") return { contents, loader: "json" };
  const loader = CODE_LOADERS[extension];
  if (!loader) return { contents: (await ledger.normalized(path)) ?? contents, loader: "text" };
  // A script's text reaches a report, so it must follow from the hashed code alone.
  if (forBrowser) return { contents: await ledger.normalized(path), loader: "js" };
  if (!contents.includes("import.meta.url")) return { contents, loader };

  await bookLoadedFiles(ledger, path);
  const define = { "import.meta.url": OWN_URL };
  const { code } = await transform(String(contents), { ...ESBUILD, loader, define });
  const { portableFrom } = ledger;
  const url = portableFrom
    ? `new URL(${JSON.stringify(portablePath(portableFrom, path))}, import.meta.url).href`
    : JSON.stringify(pathToFileURL(path).href);
  return { contents: code.replaceAll(OWN_URL, () => url), loader: "js" };
}

function explain(failure: BuildFailure, root: string): Error {
  let first = failure.errors?.[0];
  while (first?.detail?.errors?.[0]) first = first.detail.errors[0];
  if (!first) return failure;
  const { location, text } = first;
  const place = location ? `${portablePath(root, resolve(root, location.file))}, line ${location.line}` : dirname(root);
  return new UserError(`${place}: ${text}. Fix the file and run again.`);
}
