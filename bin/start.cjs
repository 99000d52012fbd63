const { existsSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { builtVersion, packageDir } = require("./build.cjs");

/** Calls `use` with the compiled command, after compiling it again if a source file's bytes have changed. */
async function start(use) {
  try {
    // Only a checkout has a lock file.
    const isBare = !existsSync(join(packageDir, "node_modules")) && existsSync(join(packageDir, "package-lock.json"));
    if (isBare && require("./install.cjs").install(packageDir) !== 0)
      throw new Error('The packages could not be installed. Run "npm ci" with a network, and try again.');
    const version = await builtVersion();
    return await use(await import(pathToFileURL(join(packageDir, "dist", "cli.js")).href), {
      dir: packageDir,
      version,
    });
  } catch (error) {
    const { location, text } = error.errors?.[0] ?? {};
    console.error(`demoscale: ${location ? `${location.file}, line ${location.line}: ${text}` : error.message}`);
    return undefined;
  }
}

module.exports = { start };
