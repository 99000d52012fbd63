import { existsSync } from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { entryOf, mustExist } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { type Shell, shellInUse, shellWord } from "../../common/shell.ts";
import { SAVED_READING } from "../../config/read-options.ts";
import type { LocalSource } from "../../config/types.ts";
import { inScratch, readIfPresent, writeWhole } from "../../engine/files.ts";
import { fetchChecked, isAddress } from "../../inputs/fetch/checked.ts";
import { guardDestination } from "../../project/destination.ts";
import { CONFIG_FILE, openProject, type Tool } from "../../project/project.ts";
import { configText, MANUSCRIPT, scaffold } from "../../project/scaffold.ts";
import { ANALYSIS_FLAGS, type AnalysisFlags } from "../analysis-flags.ts";
import { defineCommand, type Option } from "../command.ts";
import { configFromFlags } from "../config-from-flags.ts";
import { print } from "../output.ts";

const SAMPLE_PATH = "data/deaths.csv";

export default defineCommand({
  summary: "Make a new project around your own data",
  arguments: ["DIR"],
  options: ANALYSIS_FLAGS,

  async run([dir], flags, tool) {
    guardDestination(dir, [CONFIG_FILE], false);
    const files = new Map<string, Uint8Array | string>();
    const builtIn = (await openProject(tool, "read", { builtIn: true })).config;
    const config = await inScratch(async (scratch) => {
      const { paths, addresses } = await downloaded(flags, scratch);
      const copy = (path: string, name: string): Pick<LocalSource, "file" | "from"> => {
        const isSample = name === "deaths" && !flags.deaths;
        const bytes = readIfPresent(isSample ? join(tool.dir, "docs/sample-deaths.csv") : path);
        if (!bytes) throw new UserError(`${path} does not exist. Correct the path.`);
        const file = `data/${name}${extname(path).toLowerCase()}`;
        // The user's file may already be where the project wants it.
        if (!readIfPresent(join(dir, file))?.equals(bytes)) files.set(file, bytes);
        const reading = isSample ? undefined : readIfPresent(path + SAVED_READING);
        if (reading && !readIfPresent(join(dir, file + SAVED_READING))?.equals(reading))
          files.set(file + SAVED_READING, reading);
        return { file, from: addresses.get(path) };
      };
      return configFromFlags({ ...flags, deaths: flags.deaths ?? SAMPLE_PATH, ...paths }, builtIn, copy);
    });
    config.analyses.main.manuscript = MANUSCRIPT;
    if (!flags.deaths) {
      config.analyses.main.title = "A sample with invented deaths";
      mustExist(config.sources?.deaths, "the deaths").credit = "Invented numbers";
    }

    files.set(CONFIG_FILE, configText(config));
    guardDestination(dir, [...files.keys()], false);
    for (const [path, bytes] of scaffold(dir, tool)) files.set(path, bytes);
    // The config goes last, so that the command can be given again if a write fails.
    for (const [path, bytes] of [...files].sort(([a], [b]) => +(a === CONFIG_FILE) - +(b === CONFIG_FILE)))
      writeWhole(join(dir, path), bytes);

    const shell = shellInUse();
    print([
      `Made a project in ${dir}: ${[...files.keys()].join(", ")}`,
      ...(flags.deaths
        ? []
        : [
            `${SAMPLE_PATH} holds invented numbers. Replace it with your own, and the title and credit in ${CONFIG_FILE}.`,
          ]),
      ...(existsSync(join(dir, "package-lock.json"))
        ? []
        : ['The workflows need a lock file. Run "npm install" there, and commit package-lock.json.']),
      `Next: cd ${shellWord(dir, shell)}${shell === "powershell" ? ";" : " &&"} ${commandIn(dir, tool, shell)} run`,
    ]);
  },
});

/** Downloads each file that a flag gives as an address. `paths` is by flag, and `addresses` by path. */
async function downloaded(
  flags: AnalysisFlags,
  scratch: string,
): Promise<{ paths: Record<string, string>; addresses: Map<string, string> }> {
  const paths: Record<string, string> = {};
  const addresses = new Map<string, string>();
  for (const [flag, url] of Object.entries(flags)) {
    if (typeof url !== "string" || !isAddress(url) || !entryOf<Option>(ANALYSIS_FLAGS, flag)?.value?.includes("FILE"))
      continue;
    const [extension = ".csv"] = /\.(csv|tsv|txt|xlsx?|ods|gz|zip)(?=$|[?#])/i.exec(url) ?? [];
    const path = join(scratch, flag + extension);
    writeWhole(path, await fetchChecked([url], path));
    paths[flag] = path;
    addresses.set(path, url);
  }
  return { paths, addresses };
}

/** `npx` finds this copy only below the folder that it is installed in; elsewhere it would ask the registry for one. */
function commandIn(dir: string, tool: Tool, shell: Shell): string {
  const isBelow =
    basename(dirname(tool.dir)) === "node_modules" &&
    `${resolve(dir)}${sep}`.startsWith(dirname(dirname(tool.dir)) + sep);
  return isBelow ? "npx demoscale" : `node ${shellWord(join(tool.dir, "bin/demoscale.cjs"), shell)}`;
}
