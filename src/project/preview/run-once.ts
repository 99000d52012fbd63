// One run of `preview`, in a process that ends with it.

import { join, sep } from "node:path";
import { unique } from "../../common/collections.ts";
import { failureOf } from "../../common/errors.ts";
import type { Notice, Notify } from "../../common/notice.ts";
import { recordLooks } from "../../engine/looks.ts";
import type { StageOutcome } from "../../engine/run/run.ts";
import { findRoot, jobOf, openProject, type Tool } from "../project.ts";
import { upToDate } from "../results.ts";

export interface Outcome {
  /** The run's warnings, or else the error that stopped it. */
  notices: Notice[];
  /** Every input that the run looked at, with its signature at that moment. */
  inputs: [string, string][];
}

export async function runOnce(analysis: string, tool: Tool, onRun: (stage: StageOutcome) => void): Promise<Outcome> {
  const looks = recordLooks();
  const early: Notice[] = [];
  let notices: Notice[] = [];
  try {
    const job = await jobOf(await openProject(tool, "write"), analysis);
    // The warnings are printed by the process that knows which of them are new.
    const notify: Notify = (notice) => void (notice.level === "note" ? tool.notify(notice) : early.push(notice));
    const onStage = (stage: StageOutcome): unknown => stage.status === "ran" && onRun(stage);
    ({ notices } = await upToDate(job, { ...tool, notify }, { onStage }));
  } catch (failure) {
    notices = [failureOf(failure)];
  }

  const root = findRoot();
  const outputs = ["data/derived", "data/locks", "data/kept", `reports/${analysis}`].map((dir) => join(root, dir, sep));
  return {
    notices: unique([...notices, ...early]),
    inputs: [...looks].filter(([path]) => !outputs.some((dir) => `${path}${sep}`.startsWith(dir))),
  };
}
