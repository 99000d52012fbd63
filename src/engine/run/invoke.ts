// Calls a stage's code once, and checks the tables that it returns.

import { fileURLToPath } from "node:url";
import { mustExist, valueAt } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import type { Warning } from "../../common/notice.ts";
import { outlineOf, reportedStages } from "../graph/graph.ts";
import { nameIn, outputsOf } from "../graph/graph-check.ts";
import type { Cacheable, Provenance, Stage, StageNode, StageResult, WhatIf } from "../graph/stage.ts";
import { canonicalJson, type Key } from "../hash.ts";
import { memoKey, readMemo, writeMemo } from "../store/memo.ts";
import type { KeyParts, RunRecord } from "../store/record.ts";
import { tableIn } from "../store/record.ts";
import { type CheckedTable, checkTable } from "../store/table-check.ts";
import { inExpectedOrder } from "../store/table-order.ts";
import type { Table, TableSpec } from "../table.ts";
import { noticesBefore } from "./assess.ts";
import { type Job, readInput } from "./job.ts";
import { builtInPath } from "./report-paths.ts";

/** One run of a stage, with all its cases and steps, and what it has gathered so far. */
export interface Attempt {
  job: Job;
  parts: KeyParts;
  /** The records of the stages before it. */
  earlier: readonly RunRecord[];
  /** Whether remembered results are computed again. */
  forced: boolean;
  memos: Key[];
  load(file: string): Promise<Stage>;
}

/** What one call of a stage is given. */
export interface Setting {
  params: Record<string, unknown>;
  /** `name` is the table's name in the graph. */
  table(name: string, spec: TableSpec): Promise<Table<unknown>>;
  warn(warning: Warning): void;
  whatIf?: WhatIf | undefined;
}

export type Result = StageResult<readonly TableSpec[]>;

export async function invoke(attempt: Attempt, stage: StageNode, setting: Setting): Promise<Result> {
  const { job, parts } = attempt;
  const { inputs, params = [], usedIf = {}, provenance } = stage.declaration;
  const tables: Record<string, Table<never>> = {};
  for (const spec of inputs) tables[spec.name] = (await setting.table(nameIn(stage, spec.name), spec)) as Table<never>;
  const names = [...params, ...Object.values(usedIf)].filter((name) => name !== undefined);
  const copyOf = (name: string, value: unknown): unknown =>
    job.orderedParams?.includes(name) ? structuredClone(value) : JSON.parse(canonicalJson(value));
  const values = Object.fromEntries(names.map((name) => [name, copyOf(name, setting.params[name] ?? null)]));

  const result = await (await attempt.load(stage.file)).run({
    tables: declaredOnly("table", "inputs", tables),
    params: declaredOnly("parameter", "params", values),
    read: (file) => readInput(job, file),
    warn: setting.warn,
    remember: (task, input) => remember(attempt, task, input),
    keep: (bytes) => ({ sha256: job.store.putFile(bytes) }),
    sources: { root: job.root, files: Object.values(parts.sources) },
    provenance: provenance
      ? provenanceOf(attempt, stage)
      : { stages: [], tables: [], figures: [], notices: [], pathOf: String },
    whatIf: setting.whatIf as WhatIf,
  });
  const stray = Object.keys(result?.tables ?? {}).find(
    (name) => !stage.declaration.outputs.some((spec) => spec.name === name),
  );
  if (stray) throw new UserError(`It returned a table "${stray}" that is not among its outputs.`);
  return result ?? {};
}

/** One table of a result, by its name in the graph. A project's stage may return a built-in table's rows in any order. */
export function checkedOutput({ job }: Attempt, stage: StageNode, result: Result, name: string): CheckedTable {
  const outputs = new Map(outputsOf(stage).map((output) => [output.spec.name, output]));
  const { spec, declared } = valueAt(outputs, name);
  const table = result.tables?.[declared];
  if (!table) throw new UserError(`It did not return its declared output "${declared}".`);
  const checked = checkTable(spec, table);
  const builtIn = stage.isOwn && job.graph.builtInTables.get(name);
  return builtIn ? inExpectedOrder(checked, builtIn) : checked;
}

async function remember<Input, Output>(
  { job, forced, memos }: Attempt,
  task: Cacheable<Input, Output>,
  input: Input,
): Promise<Output> {
  const memo = memoKey(job.graph.program.fingerprint(fileURLToPath(task.moduleUrl)), input);
  memos.push(memo);
  const known = forced ? undefined : readMemo(job.store, memo);
  if (known) return known.value as Output;
  const output = await task.compute(input);
  writeMemo(job.store, memo, output);
  return output;
}

function provenanceOf({ job, earlier, parts }: Attempt, stage: StageNode): Provenance {
  const reported = outlineOf(reportedStages(job.graph.stages)).flatMap(({ outputs }) => outputs);
  return {
    stages: outlineOf(job.graph.stages),
    figures: Object.entries(parts.figures ?? {}).flatMap(([maker, sha256]) =>
      JSON.parse(String(readInput(job, { path: `The list of figures of ${maker}`, sha256 }))),
    ),
    notices: noticesBefore(job, stage, earlier),
    pathOf: (path) => builtInPath(path, parts.ownPaths ?? []),
    tables: reported.map((name) => {
      const stored = mustExist(tableIn(earlier, name), `table ${name}`);
      return { name, hash: stored.hash, load: () => job.store.readTable(name, stored) };
    }),
  };
}

/** An undeclared read would be missing from the key. The types forbid it; this catches what is not type-checked. */
function declaredOnly<T extends object>(what: string, list: string, values: T): T {
  return new Proxy(values, {
    get(target, name) {
      if (typeof name === "symbol" || name in target || name === "toJSON") return Reflect.get(target, name);
      throw new UserError(`It read the ${what} "${name}" without declaring it. Add it to the stage's ${list}.`);
    },
  });
}
