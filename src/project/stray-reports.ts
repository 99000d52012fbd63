import { join } from "node:path";
import { entryOf } from "../common/collections.ts";
import { type Notice, warningOf } from "../common/notice.ts";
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
export function strayReports({ root, config }: Project): Notice[] {
  return namesIn(join(root, "reports")).flatMap((name) => {
    const analysis = entryOf(config.analyses, name) ? undefined : analysisOfReport(join(root, "reports", name));
    const message = `reports/${name} belongs to no analysis in the config, so its numbers may be old. Delete it, or add the analysis again.`;
    return analysis && analysis !== ONE_OFF ? warningOf("stray-report", message, { file: `reports/${name}` }) : [];
  });
}
