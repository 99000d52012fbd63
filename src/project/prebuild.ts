// The last step of the package's build.
import { join } from "node:path";
import { prebuild } from "../engine/code/prebuild.ts";
import type { Inspect } from "../engine/code/program.ts";
import { declarationOf } from "../engine/graph/declaration.ts";
import { stageFilesIn } from "../engine/graph/stage-files.ts";
import type { Package } from "./project.ts";
import { CONFIG_FILE, checkedConfig, libraryOf } from "./project.ts";

export function prebuildStages(tool: Package): Promise<void> {
  const inspectors = new Map<string, Inspect<unknown>>([[join(tool.dir, CONFIG_FILE), checkedConfig]]);
  for (const { file } of stageFilesIn(join(tool.dir, "stages"))) inspectors.set(file, declarationOf);
  return prebuild(inspectors, libraryOf(tool), tool.version);
}
