// One run of `preview`, in a process that ends with it.

import { join, sep } from "node:path";
import { tell, tellStage, warnOfRun } from "../../cli/output.ts";
import { messageOf } from "../../common/errors.ts";
import { fitHints } from "../../common/hints.ts";
import { recordLooks } from "../../engine/looks.ts";
import { runJob } from "../../engine/run/run.ts";
import { findRoot, jobOf, openProject, type Tool } from "../project.ts";

export interface Outcome {
  error: string | null;
  /** Every input that the run looked at, with its signature at that moment. */
  inputs: [string, string][];
}

export async function runOnce(analysis: string, tool: Tool): Promise<Outcome> {
  const looks = recordLooks();
  let error: string | null = null;
  try {
    const job = await jobOf(await openProject(tool, "write"), analysis);
    const { stages } = await runJob(job, {
      onNotice: tell,
      onStage: (stage) => stage.status === "ran" && tellStage(stage),
    });
    warnOfRun(
      stages.filter(({ status }) => status === "ran"),
      "config",
    );
  } catch (failure) {
    error = fitHints(messageOf(failure), "config");
    tell(`demoscale: ${error}`);
  }

  const root = findRoot();
  const outputs = ["data/derived", "data/locks", "data/kept", `reports/${analysis}`].map((dir) => join(root, dir, sep));
  return { error, inputs: [...looks].filter(([path]) => !outputs.some((dir) => `${path}${sep}`.startsWith(dir))) };
}
