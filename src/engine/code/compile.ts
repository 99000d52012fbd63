// Bundles TypeScript entry files, and learns what they are made of.

import { dirname, extname, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildFailure, type BuildOptions, build, type OnLoadResult, type PluginBuild, transform } from "esbuild";
import { found } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { portablePath } from "../files.ts";
import type { CodeLocations, Compiled } from "./compiled.ts";
import { CODE_LOADERS, ESBUILD, Ledger } from "./ledger.ts";
import { bookLoadedFiles } from "./loaded-files.ts";
import { resolveImport } from "./resolve-import.ts";

/** Lets bundled CommonJS helpers call `require`. */
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire("file:///C:/");';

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
export async function compile(
  entries: string[],
  locations: CodeLocations,
  earlier?: Compiled,
): Promise<Compiled & { bundles: string[] }> {
  const ledger = new Ledger(locations, earlier);
  // Every stage is handed Arquero tables, whether or not it imports the package.
  for (const entry of entries) ledger.bookLibraryPackage(entry, "arquero");
  try {
    const bundles = await bundle(ledger, entries, FOR_NODE);
    return { ...ledger.compiled, bundles };
  } catch (error) {
    throw explain(error as BuildFailure, locations.root);
  }
}

async function bundle(ledger: Ledger, entries: string[], options: BuildOptions): Promise<string[]> {
  function setup(hooks: PluginBuild): void {
    hooks.onResolve({ filter: /./ }, (args) => resolveImport(ledger, hooks, args));
    hooks.onLoad({ filter: /./, namespace: "file" }, ({ path }) => loadFile(ledger, path, options === FOR_BROWSER));
    hooks.onLoad({ filter: /./, namespace: "script" }, ({ path }) => loadScript(ledger, path));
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
  return entries.map((entry, index) => {
    const output = outputFiles.find(({ path }) => path.endsWith(`${sep}${index}.js`));
    return found(output, `the bundle of ${entry}`).text;
  });
}

async function loadScript(ledger: Ledger, path: string): Promise<OnLoadResult> {
  const [contents] = await bundle(ledger, [path], FOR_BROWSER);
  return { contents, loader: "text" };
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
  const define = { "import.meta.url": JSON.stringify(pathToFileURL(path).href) };
  const { code } = await transform(String(contents), { ...ESBUILD, loader, define });
  return { contents: code, loader: "js" };
}

function explain(failure: BuildFailure, root: string): Error {
  let first = failure.errors?.[0];
  while (first?.detail?.errors?.[0]) first = first.detail.errors[0];
  if (!first) return failure;
  const { location, text } = first;
  const place = location ? `${portablePath(root, resolve(root, location.file))}, line ${location.line}` : dirname(root);
  return new UserError(`${place}: ${text}. Mend the file and run again.`);
}
