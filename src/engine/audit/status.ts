import { entryOf } from "../../common/collections.ts";
import { makersOf } from "../graph/dependencies.ts";
import type { StageNode } from "../graph/stage.ts";
import { assess } from "../run/assess.ts";
import type { Job } from "../run/job.ts";
import { outdatedFiles, reportFiles } from "../run/publish.ts";
import type { RunRecord } from "../store/record.ts";
import { readState } from "../store/state.ts";

export interface StageStatus {
  name: string;
  path: string;
  /** `stored`: out of date, but the right result is in the store. `waiting`: it depends on what a stale stage gives. */
  status: "current" | "stored" | "stale" | "waiting";
  reasons: string[];
}

/** What a run would find, stage by stage, and which report files it would put back or remove. Changes nothing. */
export function statusOf(
  job: Job,
  stages: readonly StageNode[] = job.graph.stages,
): { stages: StageStatus[]; files: string[] } {
  const state = readState(job.store, job.name);
  const unknown = new Set<string>();
  const records: RunRecord[] = [];

  const statuses = stages.map((stage): StageStatus => {
    const { name, label: path } = stage;
    const { reasons, reusable } = assess(job, stage, state, records);
    const waitsFor = makersOf(stage, stages).flatMap((maker) => (unknown.has(maker.name) ? [maker.label] : []));
    // What a stale stage will give is unknown. Assume its old tables, so that later stages show only their own causes.
    const record = reusable ?? entryOf(state.stages, name);
    if (record) records.push(record);
    if (reusable && waitsFor.length === 0)
      return { name, path, status: reasons.length > 0 ? "stored" : "current", reasons };
    unknown.add(name);
    return reasons.length > 0
      ? { name, path, status: "stale", reasons }
      : { name, path, status: "waiting", reasons: [`may change after ${waitsFor.at(-1)}`] };
  });

  const settled = stages === job.graph.stages && statuses.every(({ status }) => status === "current");
  return { stages: statuses, files: settled ? outdatedFiles(job, reportFiles(job, records), state) : [] };
}
