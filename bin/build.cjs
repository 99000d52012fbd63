// Compiles the command and the library into dist/. This is plain JavaScript because it runs before anything is compiled.
const { createHash } = require("node:crypto");
const { mkdirSync, readFileSync, readdirSync, renameSync, unlinkSync, writeFileSync, existsSync } = require("node:fs");
const { basename, dirname, join, relative } = require("node:path");
const { pathToFileURL } = require("node:url");

const packageDir = dirname(__dirname);
const dist = join(packageDir, "dist");
const stamp = join(dist, "sources.json");
/** Every command imports this, and Node is slow to import CommonJS. */
const BUNDLED = ["fastest-levenshtein"];
const BUILD_FILES = ["bin/build.cjs", "bin/copy-packages.cjs"];
const hash = (bytes) => createHash("sha256").update(bytes).digest("hex");

/**
 * A hash of the sources behind dist/, or undefined if any of them has changed since. An installed copy is not asked:
 * it must never write to its own folder.
 */
function currentVersion() {
  try {
    const text = readFileSync(stamp, "utf8");
    const isInstalled = basename(dirname(packageDir)) === "node_modules";
    const same = ([file, known]) => hash(readFileSync(join(packageDir, file))) === known;
    return isInstalled || Object.entries(JSON.parse(text)).every(same) ? hash(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Notes the hash of each source file in `sources`, from the very bytes that are compiled. */
const sourcesPlugin = (sources) => ({
  name: "sources",
  setup({ onResolve, onLoad }) {
    // Packages stay outside the bundle, but for their JSON, which early releases of Node 20 cannot import.
    onResolve({ filter: /^[@a-z]/ }, ({ path, kind }) => {
      const isBundled = kind === "entry-point" || path.endsWith(".json") || BUNDLED.includes(path);
      return isBundled ? undefined : { external: true };
    });
    onLoad({ filter: /\.ts$/, namespace: "file" }, ({ path }) => {
      const contents = readFileSync(path);
      sources.set(relative(packageDir, path).replaceAll("\\", "/"), hash(contents));
      return { contents, loader: "ts" };
    });
  },
});

/**
 * esbuild makes a chunk for each set of lazy imports that share code, and Node takes a millisecond to load each.
 * Here every lazy import also reaches the code of `run`, so that a run with nothing to do loads one chunk, not thirty.
 */
const oneStartPlugin = {
  name: "one-start",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\..*\.ts$/ }, ({ path, kind, resolveDir }) => {
      if (kind !== "dynamic-import") return undefined;
      return { path: relative(packageDir, join(resolveDir, path)).replaceAll("\\", "/"), namespace: "lazy" };
    });
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => {
      const lines = [
        `import "./src/cli/main.ts";`,
        `import "./src/cli/commands/run.ts";`,
        `export * from "./${path}";`,
      ];
      if (path.startsWith("src/cli/commands/")) lines.push(`export { default } from "./${path}";`);
      return { contents: lines.join("\n"), resolveDir: packageDir };
    });
  },
};

async function bundle(entryPoints, plugins) {
  const { outputFiles } = await require("esbuild").build({
    absWorkingDir: packageDir,
    entryPoints,
    outdir: dist,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    tsconfigRaw: "{}",
    write: false,
    logLevel: "silent",
    plugins,
  });
  return outputFiles;
}

/** The lock file's entries less those for development. npm packs no lock file, and `init` makes a project's from these. */
function lockedPackages() {
  const { "": own, ...others } = JSON.parse(readFileSync(join(packageDir, "package-lock.json"), "utf8")).packages;
  const { name: _, devDependencies: __, ...tool } = own;
  return JSON.stringify({ "": tool, ...Object.fromEntries(Object.entries(others).filter(([, { dev }]) => !dev)) });
}

/** Each by rename, so that a command starting meanwhile finds whole files. */
function writeAll(files) {
  for (const { path, contents } of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
}

async function build() {
  writeAll(await require("./copy-packages.cjs").copiedFiles());
  const sources = new Map(BUILD_FILES.map((path) => [path, hash(readFileSync(join(packageDir, path)))]));
  const noteSources = sourcesPlugin(sources);
  const [command, library] = await Promise.all([
    bundle({ cli: "./src/cli/main.ts" }, [oneStartPlugin, noteSources]),
    bundle(
      {
        prebuild: "./src/project/prebuild.ts",
        index: "./src/index.ts",
        model: "./src/model/index.ts",
        stage: "./src/stage.ts",
      },
      [noteSources],
    ),
  ]);

  // Chunks go first and the stamp last, so that a command starting meanwhile finds a whole build.
  const text = JSON.stringify(Object.fromEntries([...sources].sort()));
  const files = [...command, ...library].sort((a, b) => b.path.length - a.path.length);
  if (existsSync(join(packageDir, "package-lock.json")))
    files.push({ path: join(dist, "packages.json"), contents: lockedPackages() });
  writeAll([...files, { path: stamp, contents: text }]);
  return hash(text);
}

/** The version of dist/, which is built first if it is out of date. */
const builtVersion = async () => currentVersion() ?? (await build());

/** The command, and the stages too. A stage that is edited later is compiled by the run that needs it. */
async function buildAll() {
  const version = await builtVersion();
  const { prebuildStages } = await import(pathToFileURL(join(dist, "prebuild.js")).href);
  await prebuildStages({ dir: packageDir, version });
}

module.exports = { buildAll, builtVersion, packageDir };

if (require.main === module) {
  // On Windows, `rmSync` may do nothing for a path with letters outside ASCII.
  for (const entry of existsSync(dist) ? readdirSync(dist, { recursive: true, withFileTypes: true }) : [])
    if (entry.isFile()) unlinkSync(join(entry.parentPath, entry.name));
  buildAll();
}
