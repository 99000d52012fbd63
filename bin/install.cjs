// Before `npm start` and `npm test`: installs from the lock file, unless its packages are there already.
const { spawnSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");

const root = dirname(__dirname);
const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

function isInstalled([path, { version, optional }]) {
  try {
    // Optional packages are for other platforms too.
    return !path || optional || readJson(`${path}/package.json`).version === version;
  } catch {
    return false;
  }
}

if (!Object.entries(readJson("package-lock.json").packages).every(isInstalled)) {
  console.error("Installing the packages of package-lock.json.");
  const command = "npm ci --include=dev --no-audit --no-fund";
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
