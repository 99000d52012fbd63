import { isBuiltin } from "node:module";
import { dirname, extname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { OnResolveArgs, OnResolveResult, PluginBuild, ResolveResult } from "esbuild";
import { entryOf } from "../../common/collections.ts";
import { noteLook } from "../looks.ts";
import { CODE_LOADERS, type Ledger } from "./ledger.ts";
import { findPackage, packageFolderOf, packageNameIn } from "./packages.ts";

/** `import text from "script:./page.ts"` gives that file, bundled for a browser. */
const SCRIPT = "script:";

/** Finds and books an import of the project's or the library's. Their own files are bundled, and packages are not. */
export async function resolveImport(
  ledger: Ledger,
  build: PluginBuild,
  args: OnResolveArgs,
): Promise<OnResolveResult | undefined> {
  const { path, importer, kind, resolveDir } = args;
  const isOurQuestion = Boolean(args.pluginData);
  if (isOurQuestion || !importer || !ledger.isOwn(importer) || isBuiltin(path)) return undefined;

  const { library } = ledger.locations;
  const isScript = path.startsWith(SCRIPT);
  const wanted = entryOf(library?.entries, path) ?? (isScript ? path.slice(SCRIPT.length) : path);
  const target = await locate(ledger, build, wanted, args);
  if (target.errors.length > 0) return { errors: target.errors };

  if (ledger.isOwn(target.path)) {
    ledger.bookImport(importer, target.path);
    if (isScript) {
      // The bundler's own version shapes the text of a script.
      ledger.bookLibraryPackage(importer, "esbuild", true);
      // The path stands in a comment of the bundle, so it is a relative one.
      return { path: relative(ledger.libraryDir, target.path), namespace: "script" };
    }
    // The library's modules do nothing when imported, so those that an entry does not use are left out of its bundle.
    const isLibraryModule = library !== undefined && target.path.startsWith(join(library.dir, "src", sep));
    return { path: target.path, sideEffects: !isLibraryModule };
  }

  // This books the folders on the way, so that a copy installed nearer is noticed.
  findPackage(packageNameIn(path), resolveDir, ledger.read);
  const isFont = extname(target.path) === ".ttf";
  const mustBundle = build.initialOptions.platform === "browser" || !CODE_LOADERS[extname(target.path)];
  ledger.bookPackage(importer, packageFolderOf(target.path), mustBundle && !isFont);

  if (mustBundle) return { path: target.path };
  if (ledger.portableFrom) return { path, external: true, sideEffects: target.sideEffects };
  const external = kind === "require-call" ? target.path : pathToFileURL(target.path).href;
  return { path: external, external: true, sideEffects: target.sideEffects };
}

type Located = Pick<ResolveResult, "path" | "errors" | "sideEffects">;

async function locate(ledger: Ledger, build: PluginBuild, wanted: string, args: OnResolveArgs): Promise<Located> {
  const { kind, resolveDir, importer } = args;
  // Most imports name a file exactly. Asking the bundler about each would take longer than the bundling.
  const exact = /^\.\.?\/.*\.ts$/.test(wanted) && resolve(resolveDir, wanted);
  if (exact && ledger.read(exact)) return { path: ledger.realPath(exact), errors: [], sideEffects: true };

  // The bundler tries several endings, and the file may not be there yet.
  if (wanted.startsWith(".")) noteLook(dirname(resolve(resolveDir, wanted)));
  const question = { kind, importer, pluginData: true };
  const nearby = await build.resolve(wanted, { ...question, resolveDir });
  const isMissingPackage = nearby.errors.length > 0 && /^[@\w]/.test(wanted);
  // A project need not install the packages that the library brings along.
  return isMissingPackage ? build.resolve(wanted, { ...question, resolveDir: ledger.libraryDir }) : nearby;
}
