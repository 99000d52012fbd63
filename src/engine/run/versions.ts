// The log of each table: a new version whenever its hash changes, with the cause.

import { entryOf } from "../../common/collections.ts";
import { upstreamOf } from "../graph/dependencies.ts";
import type { StageNode } from "../graph/stage.ts";
import type { RunRecord, StoredTable } from "../store/record.ts";
import type { State } from "../store/state.ts";
import { isInRepository } from "../write/keep.ts";

/** A stage that has run or been reused, and why. */
export interface Step {
  stage: StageNode;
  record: RunRecord;
  reasons: string[];
  /** Those of the reasons that name a changed input table. */
  ofInputs: string[];
}

export async function withNewVersions(
  before: State["versions"],
  steps: readonly Step[],
  commit: () => Promise<string | null>,
): Promise<State["versions"]> {
  const newTables = ({ record }: Step): [string, StoredTable][] =>
    Object.entries(record.tables).filter(([name, { hash }]) => entryOf(before, name)?.at(-1)?.hash !== hash);
  const changing = steps.filter((step) => newTables(step).length > 0);
  if (changing.length === 0) return before;

  const moment = { time: new Date().toISOString(), commit: await commit() };
  const stages = steps.map(({ stage }) => stage);
  const versions = { ...before };
  for (const step of changing) {
    const cause = [...step.reasons, ...originsOf(step, changing, stages)];
    for (const [name, stored] of newTables(step)) {
      versions[name] = [
        ...(entryOf(before, name) ?? []),
        { ...stored, stage: step.stage.name, label: step.stage.label, cause, ...moment },
      ];
    }
  }
  return versions;
}

/** An input table changes for some reason further up, and that is what a reader of the log wants to know. */
function originsOf(step: Step, changing: readonly Step[], stages: readonly StageNode[]): string[] {
  if (step.ofInputs.length === 0) return [];
  const upstream = upstreamOf(step.stage, stages);
  const earlier = changing.filter((other) => other !== step && upstream.includes(other.stage));
  return earlier.flatMap(({ stage, reasons, ofInputs }) => {
    const ownReasons = reasons.filter((reason) => !ofInputs.includes(reason));
    return ownReasons.map((reason) => `upstream, in ${stage.label}: ${reason}`);
  });
}

/** The commit that is checked out in `root`, with `+` if tracked files differ from it; null outside a repository. */
export async function currentCommit(root: string): Promise<string | null> {
  if (!isInRepository(root)) return null;
  const { $ } = await import("zx/core");
  try {
    // The reports are what a run changes, so they do not make the tree dirty.
    const flags = ["--porcelain=v2", "--branch", "--untracked-files=no", "--", ".", ":!reports"];
    const lines = await $({ cwd: root, quiet: true })`git --no-optional-locks status ${flags}`.lines();
    const commit = lines.join("\n").match(/^# branch\.oid ([0-9a-f]+)$/m)?.[1];
    return commit ? `${commit}${lines.some((line) => /^[12u] /.test(line)) ? "+" : ""}` : null;
  } catch {
    // A run needs neither git nor a shell.
    return null;
  }
}
