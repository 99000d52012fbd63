import { entryOf, indexBy, memoize } from "../../common/collections.ts";
import type { Notice, Notify } from "../../common/notice.ts";
import { endProgress, tellStageBegun } from "../../common/progress.ts";
import { stagesNamed, stagesUntil } from "../graph/select.ts";
import { hashBytes } from "../hash.ts";
import { withLock } from "../store/lock.ts";
import type { RunRecord } from "../store/record.ts";
import { noticesIn } from "../store/record.ts";
import { openState, type State, writeState } from "../store/state.ts";
import { Writer } from "../write/writer.ts";
import { assess } from "./assess.ts";
import type { Job } from "./job.ts";
import { writeLockRecord } from "./lock-record.ts";
import { refuseNewerManifest } from "./manifest.ts";
import { publish, reportFiles } from "./publish.ts";
import { inputReasons } from "./reasons.ts";
import { currentCommit, type Step, withNewVersions } from "./versions.ts";

export interface StageOutcome {
  name: string;
  path: string;
  status: "ran" | "skipped";
  /** For a skipped stage, reasons mean that an earlier result was put back. */
  reasons: string[];
  seconds: number;
}

export interface RunOptions {
  /** Stop after this stage and what it needs. */
  until?: string | undefined;
  /** Run these even if they are up to date. */
  force?: readonly string[] | undefined;
  onStage?(outcome: StageOutcome): void;
  /** Hears at once of what is not stored with a stage, such as a wait or a kept copy. */
  onNotice?: Notify;
}

export interface RunResult {
  stages: StageOutcome[];
  /** The report files that were written or put back. */
  written: string[];
  records: RunRecord[];
  state: State;
  /** The stages' warnings, and those of the run itself. */
  notices: Notice[];
}

/**
 * Runs the stale stages. The analysis's current tables and its report change only after every stage has succeeded;
 * the work of a failed run stays in the store and is not done again.
 */
export function runJob(job: Job, options: RunOptions = {}): Promise<RunResult> {
  const { until, force = [], onNotice } = options;
  const stages = until ? stagesUntil(job.graph.stages, until) : job.graph.stages;
  const forced = force.flatMap((name) => stagesNamed(stages, name));

  const notices: Notice[] = [];
  const notify: Notify = (notice) => {
    if (notice.level !== "note") notices.push(notice);
    onNotice?.(notice);
  };
  return withLock(job.store, notify, async () => {
    if (job.reportDir) refuseNewerManifest(job.reportDir);
    const before = openState(job.store, job.name, notify);

    const commitOf = memoize(currentCommit);
    const records: RunRecord[] = [];
    const outcomes: StageOutcome[] = [];
    const steps: Step[] = [];
    for (const stage of stages) {
      const start = performance.now();
      const assessment = assess(job, stage, before, records);
      const isForced = forced.includes(stage);
      const reasons = isForced ? ["forced", ...assessment.reasons] : assessment.reasons;

      let record = isForced ? undefined : assessment.reusable;
      const status = record ? "skipped" : "ran";
      if (!record) {
        // Git works while the stage does, and sees the tree as the run found it.
        commitOf(job.root);
        const { label: name, description } = stage;
        tellStageBegun({ name, description, position: outcomes.length + 1, count: stages.length });
        const { execute } = await import("./execute.ts");
        record = await execute(job, stage, assessment, records, isForced).finally(endProgress);
      }

      records.push(record);
      const ofInputs = inputReasons(entryOf(before.stages, stage.name)?.parts, assessment.parts);
      steps.push({ stage, record, reasons, ofInputs });
      const seconds = (performance.now() - start) / 1000;
      const outcome: StageOutcome = { name: stage.name, path: stage.label, status, reasons, seconds };
      outcomes.push(outcome);
      options.onStage?.(outcome);
    }

    const versions = await withNewVersions(before.versions, steps, () => commitOf(job.root));
    const files = reportFiles(job, records);
    const writer = job.store.draft ?? new Writer(job.store.dir, job.root);
    try {
      const { written, published } = publish(job, writer, files, before);
      if (job.isLocked && job.reportDir && files.manifest)
        await writeLockRecord(job, writer, hashBytes(files.manifest), records);
      const state = { stages: currentRecords(job, records, before), versions, published };
      writeState(job.store, writer, job.name, state);
      if (!job.store.draft) writer.commit(notify);
      return {
        stages: outcomes,
        written,
        records,
        state,
        notices: [...job.graph.notices, ...noticesIn(records), ...notices],
      };
    } finally {
      if (!job.store.draft) writer.discard();
      endProgress();
    }
  });
}

/** A stage that this run did not reach keeps its record, unless that contains a table which another stage has now made. */
function currentRecords(job: Job, records: readonly RunRecord[], before: State): State["stages"] {
  const fresh = indexBy(records, ({ parts }) => parts.stage);
  const remade = new Set(records.flatMap(({ tables }) => Object.keys(tables)));
  const current: State["stages"] = {};
  for (const { name } of job.graph.stages) {
    const earlier = entryOf(before.stages, name);
    const isSuperseded = Object.keys(earlier?.tables ?? {}).some((table) => remade.has(table));
    const record = fresh.get(name) ?? (isSuperseded ? undefined : earlier);
    if (record) current[name] = record;
  }
  return current;
}
