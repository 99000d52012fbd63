import { join } from "node:path";
import { warn } from "../cli/output.ts";
import { entryOf } from "../common/collections.ts";
import { ONE_OFF } from "../config/types.ts";
import { namesIn, readIfPresent } from "../engine/files.ts";
import { MANIFEST } from "../engine/run/manifest.ts";
import type { Project } from "./project.ts";

function analysisOfReport(dir: string): string | undefined {
  try {
    return JSON.parse(String(readIfPresent(join(dir, MANIFEST)))).analysis;
  } catch {
    return undefined;
  }
}

/** After an analysis is renamed or removed, its report stays behind, and nothing brings it up to date. */
export function warnOfStrayReports({ root, config }: Project): void {
  for (const name of namesIn(join(root, "reports")).filter((name) => !entryOf(config.analyses, name))) {
    const analysis = analysisOfReport(join(root, "reports", name));
    if (analysis && analysis !== ONE_OFF)
      warn(
        `reports/${name} belongs to no analysis in the config, so its numbers may be old. Delete it, or add the analysis again.`,
      );
  }
}
