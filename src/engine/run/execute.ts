import { fileURLToPath } from "node:url";
import { table as arqueroTable } from "arquero";
import { mapValues, unique } from "../../common/collections.ts";
import { isUserError, messageOf, UserError } from "../../common/errors.ts";
import type { Key } from "../hash.ts";
import { memoKey, readMemo, writeMemo } from "../store/memo.ts";
import type { RunRecord, StoredTable } from "../store/record.ts";
import { checkTable } from "../store/table-check.ts";
import type { Table, TableSpec } from "../table.ts";
import type { Assessment } from "./assess.ts";
import { outlineOf, reportedStages, type StageNode } from "./graph.ts";
import { type Job, readInput } from "./job.ts";
import { MANIFEST } from "./manifest.ts";
import type { Cacheable, Stage, StageContext } from "./stage.ts";

/** Runs one stage, checks and stores its outputs, and only then records the run. With `forced`, nothing is reused. */
export async function execute(
  job: Job,
  stage: StageNode,
  { key, parts }: Assessment,
  tables: Map<string, StoredTable>,
  forced: boolean,
): Promise<RunRecord> {
  const { store } = job;
  const { declaration } = stage;
  const warnings: string[] = [];
  const memos: Key[] = [];

  async function loadInput(spec: TableSpec): Promise<[string, Table<never>]> {
    const stored = tables.get(spec.name);
    const columns = stored ? (await store.readTable(spec.name, stored)).columns : mapValues(spec.columns, () => []);
    return [spec.name, arqueroTable(columns)];
  }

  async function remember<Input, Output>(task: Cacheable<Input, Output>, input: Input): Promise<Output> {
    const memo = memoKey(job.graph.program.fingerprint(fileURLToPath(task.moduleUrl)), input);
    memos.push(memo);
    const known = forced ? undefined : readMemo(store, memo);
    if (known) return known.value as Output;
    const output = await task.compute(input);
    writeMemo(store, memo, output);
    return output;
  }

  const context: StageContext<readonly TableSpec[], Record<string, unknown>> = {
    tables: declaredOnly("table", "inputs", Object.fromEntries(await Promise.all(declaration.inputs.map(loadInput)))),
    params: declaredOnly("parameter", "params", structuredClone(parts.params)),
    read: (file) => readInput(job, file),
    warn: (message) => void warnings.push(message),
    remember,
    sources: { root: job.root, files: Object.values(parts.sources) },
    provenance: {
      stages: declaration.provenance ? outlineOf(job.graph.stages) : [],
      tables: (declaration.provenance ? reportedStages(job.graph.stages) : [])
        .flatMap(({ outputs }) => outputs)
        .map((name) => ({ name, hash: tables.get(name)!.hash, load: () => store.readTable(name, tables.get(name)!) })),
    },
  };

  try {
    const result = await ((await job.graph.program.load(stage.file)) as Stage).run(context);
    const made = result?.tables ?? {};
    const stray = Object.keys(made).find((name) => !stage.outputs.includes(name));
    if (stray) throw new UserError(`It returned a table "${stray}" that is not among its outputs.`);

    const stored: RunRecord["tables"] = {};
    for (const spec of declaration.outputs) {
      if (!made[spec.name]) throw new UserError(`It did not return its declared output "${spec.name}".`);
      stored[spec.name] = await store.putTable(checkTable(spec, made[spec.name]!));
    }
    const files = mapValues(result?.files ?? {}, (bytes, path) => {
      checkOutputPath(path);
      return store.putFile(bytes);
    });
    const record = { key, parts, tables: stored, files, memos: unique(memos).sort(), warnings };
    store.writeRecord(record);
    return record;
  } catch (error) {
    const message = isUserError(error) ? error.message : `${messageOf(error)} (set DEMOSCALE_DEBUG=1 for the stack)`;
    const failure = new UserError(`Stage ${stage.name} failed. ${message}`, isUserError(error) ? error.kind : "input");
    throw Object.assign(failure, { cause: error });
  }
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
  if (path === MANIFEST || path.split("/").some((part) => /^\.{0,2}$|[\\:]/.test(part))) {
    throw new UserError(
      `It cannot write "${path}": give a relative path inside the report folder, other than ${MANIFEST}.`,
    );
  }
}
