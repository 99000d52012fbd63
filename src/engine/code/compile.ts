// Bundles TypeScript entry files and learns what they are made of. Each file is read once, and both the bundle and
// the fingerprint come from those bytes, so a file edited during a run is never credited with the old file's output.
import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, extname, join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type {
  BuildFailure,
  BuildOptions,
  Loader,
  OnLoadResult,
  OnResolveArgs,
  OnResolveResult,
  PluginBuild,
  ResolveResult,
} from "esbuild";
import { memoize, own } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { portablePath, readIfPresent } from "../files.ts";
import { type FileHash, hashBytes } from "../hash.ts";
import { findPackage, packageFolderOf, packageVersions } from "./packages.ts";

export interface CodeLocations {
  /** The project. Its files are named relative to it. */
  root: string;
  /** The package that supplies the built-in stages. Its files are named `<name>/…`, wherever it is installed. */
  library?: { name: string; dir: string; entries: Record<string, string> };
}

export interface Module {
  /** The name under which the file enters a key; never an absolute path. */
  id: string;
  /** Of the code without comments, types and layout. */
  hash: string;
  imports: string[];
  /** Folders of the packages that it imports. */
  packages: string[];
}

export interface Compiled {
  /** Every file that was read or looked for, with its hash or null. The rest holds while these stay the same. */
  probes: Record<string, FileHash | null>;
  modules: Record<string, Module>;
  packages: Record<string, string[]>;
}

const SHARED = { logLevel: "silent", tsconfigRaw: "{}", legalComments: "none", charset: "utf8" } as const;
const CODE: Record<string, Loader> = { ".ts": "ts", ".mts": "ts", ".js": "js", ".mjs": "js", ".cjs": "js" };
/** `import text from "script:./page.ts"` gives that file, bundled for a browser. */
const SCRIPT = "script:";
/** Lets bundled CommonJS helpers call `require`. */
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire("file:///C:/");';

/** `earlier` is the last compilation by the same compiler, whose hashes are reused for files with the same bytes. */
export async function compile(
  entries: string[],
  locations: CodeLocations,
  earlier?: Compiled,
): Promise<Compiled & { bundles: string[] }> {
  const esbuild = await import("esbuild");
  const result: Compiled = { probes: {}, modules: {}, packages: {} };

  const probe = memoize((path: string) => {
    const bytes = readIfPresent(path);
    result.probes[path] = bytes ? hashBytes(bytes) : null;
    return bytes;
  });
  const realPath = memoize((path: string) => realpathSync.native(path));
  const moduleAt = (path: string): Module =>
    (result.modules[path] ??= { id: idOf(path, locations), hash: "", imports: [], packages: [] });
  const usePackage = (importer: string, folder: string): void => {
    result.packages[folder] ??= packageVersions(folder, probe);
    moduleAt(importer).packages.push(folder);
  };
  const isOwn = (path: string): boolean => [undefined, locations.library?.dir].includes(packageFolderOf(path));

  const libraryDir = locations.library?.dir ?? locations.root;
  const useOwnPackage = (importer: string, name: string): void => {
    const folder = findPackage(name, libraryDir, probe);
    if (folder) usePackage(importer, folder);
  };

  const normalized = memoize(async (path: string): Promise<string | undefined> => {
    const loader = { ...CODE, ".json": "json" as const, ".css": "css" as const }[extname(path)];
    const options = { ...SHARED, loader, sourcefile: path, minifyWhitespace: true, minifySyntax: true };
    return loader && (await esbuild.transform(String(probe(path)), options)).code;
  });

  async function locate(
    build: PluginBuild,
    wanted: string,
    { kind, resolveDir, importer }: OnResolveArgs,
  ): Promise<OnResolveResult> {
    // Most imports name a file exactly. Asking the bundler about each would take longer than the bundling.
    const exact = /^\.\.?\/.*\.ts$/.test(wanted) && resolve(resolveDir, wanted);
    if (exact && probe(exact)) return { path: realPath(exact) };
    const from = (dir: string): Promise<ResolveResult> =>
      build.resolve(wanted, { kind, resolveDir: dir, importer, pluginData: true });
    const found = await from(resolveDir);
    // A project need not install the packages that the library brings along.
    return found.errors.length > 0 && /^[@\w]/.test(wanted) ? from(libraryDir) : found;
  }

  async function resolveImport(build: PluginBuild, args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path, importer, kind, resolveDir } = args;
    if (args.pluginData || !importer || !isOwn(importer) || isBuiltin(path)) return undefined;
    const script = path.startsWith(SCRIPT);
    const wanted = own(locations.library?.entries, path) ?? (script ? path.slice(SCRIPT.length) : path);
    const found = (await locate(build, wanted, args)) as OnResolveResult & { path: string };
    if (found.errors?.length) return { errors: found.errors };
    if (isOwn(found.path)) {
      moduleAt(importer).imports.push(found.path);
      // The bundler's own version shapes the text of a script.
      if (script) useOwnPackage(importer, "esbuild");
      // The library's modules do nothing when imported, so those that an entry does not use are left out of its bundle.
      const sideEffects = !locations.library || !found.path.startsWith(join(libraryDir, "src", sep));
      return script ? { path: found.path, namespace: "script" } : { path: found.path, sideEffects };
    }
    findPackage(/^(@[^/]+\/)?[^/]+/.exec(path)![0], resolveDir, probe);
    usePackage(importer, packageFolderOf(found.path)!);
    if (build.initialOptions.platform === "browser" || !CODE[extname(found.path)]) return { path: found.path };
    const external = kind === "require-call" ? found.path : pathToFileURL(found.path).href;
    return { path: external, external: true, sideEffects: found.sideEffects };
  }

  async function load(path: string, forBrowser: boolean): Promise<OnLoadResult | undefined> {
    const extension = extname(path);
    // Renderers want a font as a file, so importing one gives its path.
    if (!isOwn(path)) return extension === ".ttf" ? { contents: path, loader: "text" } : undefined;
    const contents = probe(path) ?? Buffer.alloc(0);
    const known = earlier?.probes[path] === result.probes[path] ? earlier?.modules[path]?.hash : undefined;
    moduleAt(path).hash = known ?? hashBytes((await normalized(path)) ?? contents);
    const loader = CODE[extension];
    if (extension === ".json") return { contents, loader: "json" };
    if (!loader) return { contents: (await normalized(path)) ?? contents, loader: "text" };
    // A script's text reaches a report, so it must follow from the hashed code alone.
    if (forBrowser) return { contents: await normalized(path), loader: "js" };
    if (!contents.includes("import.meta.url")) return { contents, loader };
    const define = { "import.meta.url": JSON.stringify(pathToFileURL(path).href) };
    return { contents: (await esbuild.transform(String(contents), { ...SHARED, loader, define })).code, loader: "js" };
  }

  async function bundle(entryPoints: string[], options: BuildOptions): Promise<string[]> {
    const setup = (build: PluginBuild): void => {
      build.onResolve({ filter: /./ }, (args) => resolveImport(build, args));
      build.onLoad({ filter: /./, namespace: "file" }, ({ path }) => load(path, options.platform === "browser"));
      build.onLoad({ filter: /./, namespace: "script" }, async ({ path }) => ({
        contents: (await bundle([path], { platform: "browser", format: "iife", minify: true }))[0],
        loader: "text",
      }));
    };
    const { outputFiles } = await esbuild.build({
      ...SHARED,
      ...options,
      entryPoints: entryPoints.map((entry, index) => ({ in: entry, out: String(index) })),
      absWorkingDir: locations.root,
      outdir: "out",
      bundle: true,
      write: false,
      plugins: [{ name: "track", setup }],
    });
    return entryPoints.map((_, index) => outputFiles.find((file) => file.path.endsWith(`${sep}${index}.js`))!.text);
  }

  // Every stage is handed Arquero tables, whether or not it imports the package.
  for (const entry of entries) useOwnPackage(entry, "arquero");
  try {
    const asNodeResolves = { mainFields: ["main"], conditions: [] };
    const bundles = await bundle(entries, {
      platform: "node",
      format: "esm",
      banner: { js: REQUIRE },
      ...asNodeResolves,
    });
    return { ...result, bundles };
  } catch (error) {
    throw explain(error as BuildFailure, locations.root);
  }
}

function idOf(path: string, { root, library }: CodeLocations): string {
  const within = (dir: string): boolean => path.startsWith(dir + sep);
  const inLibrary = library && within(library.dir) && (!within(root) || library.dir.length > root.length);
  return inLibrary ? `${library.name}/${portablePath(library.dir, path)}` : portablePath(root, path);
}

function explain(failure: BuildFailure, root: string): Error {
  let first = failure.errors?.[0];
  while (first?.detail?.errors?.[0]) first = first.detail.errors[0];
  if (!first) return failure;
  const { location, text } = first;
  const place = location ? `${portablePath(root, resolve(root, location.file))}, line ${location.line}` : dirname(root);
  return new UserError(`${place}: ${text}. Mend the file and run again.`);
}
