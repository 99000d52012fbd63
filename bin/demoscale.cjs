#!/usr/bin/env node
// Starts the compiled command, after compiling it again if a source file's bytes have changed.
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { builtVersion, packageDir } = require("./build.cjs");

async function start() {
  const version = await builtVersion();
  const { main } = await import(pathToFileURL(join(packageDir, "dist", "cli.js")).href);
  process.exitCode = await main(process.argv.slice(2), { dir: packageDir, version });
}

start().catch((error) => {
  const { location, text } = error.errors?.[0] ?? {};
  console.error(`demoscale: ${location ? `${location.file}, line ${location.line}: ${text}` : error.message}`);
  process.exitCode = 1;
});
