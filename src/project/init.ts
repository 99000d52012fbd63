// A new project around the user's files.

export const SAMPLE_PATH = "data/deaths.csv";

import { extname, join, resolve } from "node:path";
import { mustExist } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { SAVED_READING } from "../config/read-options.ts";
import type { AnalysisConfig, Config } from "../config/types.ts";
import { readIfPresent, writeWhole } from "../engine/files.ts";
import { Store } from "../engine/store/store.ts";
import { guardDestination, writing } from "./drafts.ts";
import { fetchChecked, warnIfTooLarge } from "./fetch-checked.ts";
import { CONFIG_FILE, type Tool } from "./project.ts";
import { configText, MANUSCRIPT, scaffold } from "./scaffold.ts";

/** Downloads a file into `scratch`, and gives its path there. */
export async function downloadInto(scratch: string, name: string, url: string): Promise<string> {
  const [extension = ".csv"] = /\.(csv|tsv|txt|xlsx?|ods|gz|zip)(?=$|[?#])/i.exec(url) ?? [];
  const path = join(scratch, name + extension);
  writeWhole(path, await fetchChecked([url], path));
  return path;
}

/**
 * `configOf` makes the config, and names each of the user's files to `adopt`, which gives its path in the project.
 * With `isSample`, the deaths are invented ones. No file is replaced. Gives the paths that were written.
 */
export async function initProject(
  dir: string,
  tool: Tool,
  isSample: boolean,
  configOf: (adopt: (path: string, name: string) => string) => Promise<Config & { analyses: { main: AnalysisConfig } }>,
): Promise<string[]> {
  const files = new Map<string, Uint8Array | string>();
  // The user's file may already be where the project wants it.
  const copy = (file: string, bytes: Buffer | undefined): void => {
    if (bytes && !readIfPresent(join(dir, file))?.equals(bytes)) files.set(file, bytes);
  };
  const config = await configOf((given, name) => {
    const path = isSample && name === "deaths" ? join(tool.dir, "docs/sample-deaths.csv") : given;
    const [bytes, file] = [readIfPresent(path), `data/${name}${extname(path).toLowerCase()}`];
    if (!bytes) throw new UserError(`${path} does not exist. Correct the path.`);
    copy(file, bytes);
    copy(file + SAVED_READING, readIfPresent(path + SAVED_READING));
    return file;
  });
  config.analyses.main.manuscript = MANUSCRIPT;
  if (isSample) {
    config.analyses.main.title = "A sample with invented deaths";
    mustExist(config.sources?.deaths, "the deaths").credit = "Invented numbers";
  }
  files.set(CONFIG_FILE, configText(config));
  guardDestination(dir, [...files.keys()]);
  for (const [path, bytes] of files) warnIfTooLarge(path, bytes, tool.notify);
  for (const [path, bytes] of scaffold(dir, tool)) files.set(path, bytes);

  const root = resolve(dir);
  await writing({ root, tool, store: new Store(join(root, "data/derived"), true) }, (writer) => {
    for (const [path, bytes] of files) writer.put(join(root, path), bytes);
  });
  return [...files.keys()];
}
