// npm's `prepare`: builds the command, the library and its types.
const { execSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { dirname, join } = require("node:path");

const cwd = dirname(__dirname);

// npx runs this in a checkout that has no packages yet. The command then installs them, which brings npm here again.
if (existsSync(join(cwd, "node_modules/typescript")))
  execSync("node bin/build.cjs && tsc -p tsconfig.types.json && node bin/copy-types.cjs", { cwd, stdio: "inherit" });
