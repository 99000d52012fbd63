import { fileURLToPath } from "node:url";
import { table as arqueroTable } from "arquero";
import { mapValues, own, unique, valueAt } from "../../common/collections.ts";
import { isUserError, messageOf, UserError } from "../../common/errors.ts";
import { tellProgress } from "../../common/progress.ts";
import type { Key } from "../hash.ts";
import { canonicalJson, isRecord } from "../hash.ts";
import { memoKey, readMemo, writeMemo } from "../store/memo.ts";
import type { KeyParts, RunRecord } from "../store/record.ts";
import { checkTable } from "../store/table-check.ts";
import type { Table, TableSpec } from "../table.ts";
import { columnsOf } from "../table.ts";
import type { Assessment } from "./assess.ts";
import { figuresAsJson } from "./figures.ts";
import { outlineOf, reportedStages } from "./graph.ts";
import { outputsOf } from "./graph-check.ts";
import { type Job, readInput } from "./job.ts";
import { INCOMPLETE, MANIFEST } from "./manifest.ts";
import type { Products } from "./products.ts";
import type { Cacheable, KeptFile, Provenance, Stage, StageContext, StageNode, StageResult } from "./stage.ts";

/** One stage about to run, and what it has gathered so far. */
interface Attempt {
  job: Job;
  stage: StageNode;
  products: Products;
  /** Whether remembered results are computed again. */
  forced: boolean;
  warnings: string[];
  memos: Key[];
}

/** Runs one stage, checks and stores its outputs, and only then records the run. With `forced`, nothing is reused. */
export async function execute(
  job: Job,
  stage: StageNode,
  { key, parts }: Assessment,
  products: Products,
  forced: boolean,
): Promise<RunRecord> {
  const attempt: Attempt = { job, stage, products, forced, warnings: [], memos: [] };
  const context = await contextOf(attempt, parts);
  try {
    const code = (await job.graph.program.load(stage.file)) as Stage;
    const result = await code.run(context);
    const record: RunRecord = {
      key,
      parts,
      tables: await storeTables(attempt, result?.tables ?? {}),
      files: storeFiles(attempt, result?.files ?? {}),
      memos: unique(attempt.memos).sort(),
      warnings: attempt.warnings,
      ...(result?.headline && { headline: result.headline }),
      ...(stage.unused.length > 0 && { unused: stage.unused }),
    };
    if (result?.figures) record.figures = job.store.putFile(await figuresAsJson(result.figures, stage));
    job.store.writeRecord(record);
    return record;
  } catch (error) {
    const message = isUserError(error) ? error.message : `${messageOf(error)} (set DEMOSCALE_DEBUG=1 for the stack)`;
    const failure = new UserError(`Stage ${stage.name} failed. ${message}`, isUserError(error) ? error.kind : "input");
    throw Object.assign(failure, { cause: error });
  }
}

async function contextOf(
  attempt: Attempt,
  parts: KeyParts,
): Promise<StageContext<readonly TableSpec[], Record<string, unknown>>> {
  const { job, stage } = attempt;
  const inputs: Record<string, Table<never>> = {};
  for (const spec of stage.declaration.inputs) inputs[spec.name] = await loadInput(attempt, spec);
  return {
    tables: declaredOnly("table", "inputs", inputs),
    params: declaredOnly(
      "parameter",
      "params",
      mapValues(parts.params, (value, name) =>
        job.orderedParams?.includes(name) ? structuredClone(value) : JSON.parse(canonicalJson(value)),
      ),
    ),
    read: (file) => readInput(job, file),
    warn: (message) => void attempt.warnings.push(message),
    remember: (task, input) => remember(attempt, task, input),
    keep: (bytes) => ({ sha256: job.store.putFile(bytes) }),
    sources: { root: job.root, files: Object.values(parts.sources) },
    provenance: stage.declaration.provenance ? provenanceOf(attempt, parts) : { stages: [], tables: [], figures: [] },
  };
}

async function loadInput({ job, stage, products }: Attempt, spec: TableSpec): Promise<Table<never>> {
  const name = own(stage.aliases, spec.name) ?? spec.name;
  const stored = products.tables.get(name);
  const columns = stored ? (await job.store.readTable(name, stored)).columns : columnsOf(spec, []);
  return arqueroTable(columns);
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

function provenanceOf({ job, products }: Attempt, parts: KeyParts): Provenance {
  const reported = outlineOf(reportedStages(job.graph.stages)).flatMap(({ outputs }) => outputs);
  return {
    stages: outlineOf(job.graph.stages),
    figures: Object.entries(parts.figures ?? {}).flatMap(([maker, sha256]) =>
      JSON.parse(String(readInput(job, { path: `The list of figures of ${maker}`, sha256 }))),
    ),
    tables: reported.map((name) => {
      const stored = valueAt(products.tables, name);
      return { name, hash: stored.hash, load: () => job.store.readTable(name, stored) };
    }),
  };
}

async function storeTables(
  { job, stage }: Attempt,
  made: NonNullable<StageResult<readonly TableSpec[]>["tables"]>,
): Promise<RunRecord["tables"]> {
  const stray = Object.keys(made).find((name) => !stage.declaration.outputs.some((spec) => spec.name === name));
  if (stray) throw new UserError(`It returned a table "${stray}" that is not among its outputs.`);

  const stored: RunRecord["tables"] = {};
  const outputs = outputsOf(stage);
  for (const [index, { spec, declared }] of outputs.entries()) {
    tellProgress(`checking and storing ${spec.name}`, index / outputs.length);
    const table = made[declared];
    if (!table) throw new UserError(`It did not return its declared output "${declared}".`);
    stored[spec.name] = await job.store.putTable(checkTable(spec, table));
  }
  return stored;
}

const isKept = (file: unknown): file is KeptFile => isRecord(file) && typeof file.sha256 === "string";

function storeFiles({ job }: Attempt, files: Record<string, string | Uint8Array | KeptFile>): RunRecord["files"] {
  Object.keys(files).forEach(checkOutputPath);
  return mapValues(files, (file) => (isKept(file) ? file.sha256 : job.store.putFile(file)));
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

function checkOutputPath(path: string): void {
  if (path === MANIFEST || path === INCOMPLETE || path.split("/").some((part) => /^\.{0,2}$|[\\:]/.test(part))) {
    throw new UserError(
      `It cannot write "${path}": give a relative path inside the report folder, other than ${MANIFEST} and ${INCOMPLETE}.`,
    );
  }
}
