// Before `npm start` and `npm test`: installs from the lock file, unless its packages are there already.
const { spawnSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");

/** Whether a folder has the very versions that its lock file names. Optional packages are for other platforms too. */
function isInstalled(root) {
  const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
  try {
    return Object.entries(readJson("package-lock.json").packages).every(
      ([path, { version, optional, link }]) =>
        !path || optional || link || readJson(`${path}/package.json`).version === version,
    );
  } catch {
    return false;
  }
}

/** Gives npm's exit status. */
function install(root) {
  console.error("Installing the packages of package-lock.json.");
  const command = "npm ci --include=dev --no-audit --no-fund";
  return spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}

module.exports = { install, isInstalled };

if (require.main === module && !isInstalled(dirname(__dirname))) process.exitCode = install(dirname(__dirname));
