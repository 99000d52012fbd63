// The process behind warm-command.ts. It does what bin/demoscale.cjs does, once for each message.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const require = createRequire(process.argv[2]);
const { builtVersion, packageDir } = require("./build.cjs");

async function load() {
  const version = await builtVersion();
  const { main } = await import(pathToFileURL(join(packageDir, "dist/cli.js")).href);
  return (args) => main(args, { dir: packageDir, version });
}
const loaded = load();

process.on("disconnect", () => process.exit());
process.on("message", async ({ args, cwd, env }) => {
  const run = await loaded;
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) {
    process[name].removeAllListeners("error");
    process[name].write = (text) => {
      output[name] += text;
      return true;
    };
  }
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  const status = await run(args);
  process.chdir(packageDir);
  process.send({ status, ...output });
});
