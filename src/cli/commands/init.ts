import { existsSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { entryOf } from "../../common/collections.ts";
import { type Shell, shellInUse, shellWord } from "../../common/shell.ts";
import { inScratch } from "../../engine/files.ts";
import { guardDestination } from "../../project/drafts.ts";
import { isAddress } from "../../project/fetch-checked.ts";
import { downloadInto, initProject, SAMPLE_PATH } from "../../project/init.ts";
import { CONFIG_FILE, openProject, type Tool } from "../../project/project.ts";
import { ANALYSIS_FLAGS } from "../analysis-flags.ts";
import { defineCommand, type Option } from "../command.ts";
import { configFromFlags } from "../config-from-flags.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Make a new project around your own data",
  arguments: ["DIR"],
  options: ANALYSIS_FLAGS,

  async run([dir], flags, tool) {
    guardDestination(dir, [CONFIG_FILE]);
    const builtIn = (await openProject(tool, "read", { builtIn: true })).config;
    const files = await inScratch(async (scratch) => {
      const given = { ...flags, deaths: flags.deaths ?? SAMPLE_PATH };
      const addresses = new Map<string, string>();
      for (const [flag, url] of Object.entries(flags)) {
        if (!takesFile(flag) || !isAddress(String(url))) continue;
        const path = await downloadInto(scratch, flag, String(url));
        Object.assign(given, { [flag]: path });
        addresses.set(path, String(url));
      }
      return initProject(dir, tool, !flags.deaths, (adopt) =>
        configFromFlags(given, builtIn, (path, name) => ({ file: adopt(path, name), from: addresses.get(path) })),
      );
    });

    const shell = shellInUse();
    print(`Made a project in ${dir}: ${files.join(", ")}`);
    if (!flags.deaths)
      print(
        `${SAMPLE_PATH} holds invented numbers. Replace it with your own, and the title and credit in ${CONFIG_FILE}.`,
      );
    if (!existsSync(join(dir, "package-lock.json")))
      print('The workflows need a lock file. Run "npm install" there, and commit package-lock.json.');
    print(
      `Next: cd ${shellWord(dir, shell)}${shell === "powershell" ? ";" : " &&"} ${commandIn(dir, tool, shell)} run`,
    );
  },
});

/** Such a flag may give an address in place of a path. */
const takesFile = (flag: string): boolean => Boolean(entryOf<Option>(ANALYSIS_FLAGS, flag)?.value?.includes("FILE"));

/** `npx` finds this copy only below the folder that it is installed in; elsewhere it would ask the registry for one. */
function commandIn(dir: string, tool: Tool, shell: Shell): string {
  const isBelow =
    basename(dirname(tool.dir)) === "node_modules" &&
    `${resolve(dir)}${sep}`.startsWith(dirname(dirname(tool.dir)) + sep);
  return isBelow ? "npx demoscale" : `node ${shellWord(join(tool.dir, "bin/demoscale.cjs"), shell)}`;
}
