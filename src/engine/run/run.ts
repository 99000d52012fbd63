import { own } from "../../common/collections.ts";
import { withLock } from "../store/lock.ts";
import type { RunRecord, StoredTable } from "../store/record.ts";
import { readState, type State, setAsideDamagedState, writeState } from "../store/state.ts";
import { assess } from "./assess.ts";
import { upstreamOf } from "./dependencies.ts";
import { currentCommit } from "./git.ts";
import { findStage, type StageNode } from "./graph.ts";
import type { Job } from "./job.ts";
import { refuseNewerManifest } from "./manifest.ts";
import { publish, reportFiles } from "./publish.ts";
import { isInputChange } from "./reasons.ts";

export interface StageOutcome {
  name: string;
  status: "ran" | "skipped";
  /** For a skipped stage, reasons mean that an earlier result was put back. */
  reasons: string[];
  seconds: number;
  warnings: string[];
}

export interface RunOptions {
  /** Stop after this stage and what it needs. */
  until?: string | undefined;
  /** Run these even if they are up to date. */
  force?: readonly string[] | undefined;
  onStage?(outcome: StageOutcome): void;
  onNotice?(message: string): void;
}

export interface RunResult {
  stages: StageOutcome[];
  /** The report files that were written or put back. */
  written: string[];
  records: RunRecord[];
  state: State;
}

/**
 * Runs the stale stages. The analysis's current tables and its report change only after every stage has succeeded;
 * the work of a failed run stays in the store and is not done again.
 */
export function runJob(job: Job, { until, force = [], onStage, onNotice }: RunOptions = {}): Promise<RunResult> {
  const all = job.graph.stages;
  const stages = until ? upstreamOf(findStage(all, until), all) : all;
  const forced = force.map((name) => findStage(stages, name));

  return withLock(job.store, onNotice, async () => {
    if (job.reportDir) refuseNewerManifest(job.reportDir);
    const aside = setAsideDamagedState(job.store, job.name);
    if (aside) onNotice?.(`The log of ${job.name} was damaged. It is kept as ${aside}, and a new one starts.`);
    const before = readState(job.store, job.name);
    const tables = new Map<string, StoredTable>();
    const outcomes: StageOutcome[] = [];
    const records: RunRecord[] = [];
    let commit: Promise<string | null> | undefined;

    for (const stage of stages) {
      const start = performance.now();
      const assessment = assess(job, stage, before, tables);
      const isForced = forced.includes(stage);
      const reused = isForced ? undefined : assessment.reusable;
      // Git works while the stage does, and sees the tree as the run found it.
      if (!reused) commit ??= currentCommit(job.root);
      const record = reused ?? (await (await import("./execute.ts")).execute(job, stage, assessment, tables, isForced));
      for (const [name, stored] of Object.entries(record.tables)) tables.set(name, stored);
      records.push(record);
      outcomes.push({
        name: stage.name,
        status: reused ? "skipped" : "ran",
        reasons: [...(isForced ? ["forced"] : []), ...assessment.reasons],
        seconds: (performance.now() - start) / 1000,
        warnings: record.warnings,
      });
      onStage?.(outcomes.at(-1)!);
    }

    const versions = await withNewVersions(stages, before, records, outcomes, () => commit ?? currentCommit(job.root));
    const { written, published } = publish(job, reportFiles(job, records), before);
    const current = all.flatMap(({ name }) => {
      const record = records.find(({ parts }) => parts.stage === name) ?? own(before.stages, name);
      return record ? [[name, record] as const] : [];
    });
    const state = { stages: Object.fromEntries(current), versions, published };
    writeState(job.store, job.name, state);
    return { stages: outcomes, written, records, state };
  });
}

async function withNewVersions(
  stages: StageNode[],
  before: State,
  records: RunRecord[],
  outcomes: StageOutcome[],
  commit: () => Promise<string | null>,
): Promise<State["versions"]> {
  const fresh = records.flatMap((record, index) =>
    Object.entries(record.tables)
      .filter(([name, { hash }]) => own(before.versions, name)?.at(-1)?.hash !== hash)
      .map(([name, stored]) => ({ name, stored, outcome: outcomes[index]! })),
  );
  if (fresh.length === 0) return before.versions;
  // An input table changes for some reason further up, and that is what a reader of the log wants to know.
  const originsOf = ({ name, reasons }: StageOutcome): string[] => {
    const upstream = reasons.some(isInputChange) ? upstreamOf(findStage(stages, name), stages).slice(0, -1) : [];
    return outcomes
      .filter(
        (other) =>
          upstream.some((stage) => stage.name === other.name) && fresh.some(({ outcome }) => outcome === other),
      )
      .flatMap((other) =>
        other.reasons
          .filter((reason) => !isInputChange(reason))
          .map((reason) => `upstream, in ${other.name}: ${reason}`),
      );
  };
  const moment = { time: new Date().toISOString(), commit: await commit() };
  const versions = { ...before.versions };
  for (const { name, stored, outcome } of fresh) {
    versions[name] = [
      ...(own(versions, name) ?? []),
      { ...stored, stage: outcome.name, cause: [...outcome.reasons, ...originsOf(outcome)], ...moment },
    ];
  }
  return versions;
}
