import { isRecord, mapValues, memoize, unique } from "../../common/collections.ts";
import { isUserError, reworded, UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { say } from "../../common/message.ts";
import type { Notice } from "../../common/notice.ts";
import { asNotice } from "../../common/notice.ts";
import { tellProgress } from "../../common/progress.ts";
import { type Case, casesParamOf } from "../graph/repetition.ts";
import type { KeptFile, Stage, StageNode } from "../graph/stage.ts";
import type { RunRecord } from "../store/record.ts";
import type { CheckedTable } from "../store/table-check.ts";
import { labelsOf, stackCases } from "../store/table-stack.ts";
import type { Assessment } from "./assess.ts";
import { type Cases, casesOf } from "./cases.ts";
import { figuresAsJson } from "./figures.ts";
import { type Attempt, checkedOutput, invoke, type Result } from "./invoke.ts";
import type { Job } from "./job.ts";
import { MANIFEST } from "./manifest.ts";

/** Runs one stage, checks and stores its outputs, and only then records the run. With `forced`, nothing is reused. */
export async function execute(
  job: Job,
  stage: StageNode,
  { key, parts }: Assessment,
  earlier: readonly RunRecord[],
  forced: boolean,
): Promise<RunRecord> {
  const load = memoize((file: string) => job.graph.program.load(file) as Promise<Stage>);
  const attempt: Attempt = { job, parts, earlier, forced, memos: [], load };
  const cases = casesOf(attempt, stage);
  const notices: Notice[] = [];
  try {
    const result = await invoke(attempt, stage, {
      ...cases.main,
      warn: (warning) => void notices.push(asNotice(warning)),
    });
    const stacks = await stacksOf(attempt, stage, cases, result);
    const tables: RunRecord["tables"] = {};
    for (const [index, name] of stage.outputs.entries()) {
      tellProgress(`checking and storing ${name}`, index / stage.outputs.length);
      tables[name] = await job.store.putTable(stacks.get(name) ?? checkedOutput(attempt, stage, result, name));
    }
    const edited = [stage, ...stage.steps].map(({ file }) => job.graph.program.editedFile(file)).find(Boolean);
    if (edited) throw new UserError(`${edited} changed during the run. Run again.`);
    const record: RunRecord = {
      key,
      parts,
      tables,
      files: storeFiles(attempt, result.files ?? {}),
      memos: unique(attempt.memos).sort(),
      warnings: notices.map(({ message }) => message),
      notices,
      label: stage.label,
      ...(result.headline && { headline: result.headline }),
      ...(stage.unused.length > 0 && { unused: stage.unused }),
    };
    if (result.figures) record.figures = job.store.putFile(await figuresAsJson(result.figures, stage));
    job.store.writeRecord(record);
    return record;
  } catch (error) {
    const more = isUserError(error) ? "" : " (set DEMOSCALE_DEBUG=1 for the stack)";
    throw reworded(error, (message) => say`Stage ${stage.label} failed. ${message}${more}`);
  }
}

/** Runs the stage for each case after the main one, and gives its stacked tables by name. */
async function stacksOf(
  attempt: Attempt,
  stage: StageNode,
  cases: Cases,
  main: Result,
): Promise<Map<string, CheckedTable>> {
  const { params, graph } = attempt.job;
  const casesParam = casesParamOf(stage);
  if (!casesParam) return new Map();
  const made = [...graph.stacks].filter(
    ([, stack]) => stage.stacks.includes(stack) && stage.outputs.includes(stack.name),
  );
  const stacks = made.map(([table, spec]) => ({ table, spec, cases: [] as Parameters<typeof stackCases>[1] }));

  const all = params[casesParam] as Case[];
  for (const [index, changes] of all.entries()) {
    tellProgress("trying each of the settings", index / all.length);
    // A stage that reads the list itself takes its first item for the case at hand.
    const setting = cases.other({ ...changes, [casesParam]: [changes] });
    const result = index === 0 ? main : await invoke(attempt, stage, setting).catch((error) => failIn(changes, error));
    for (const { table, spec, cases } of stacks)
      cases.push({ labels: labelsOf(spec, setting.params), table: checkedOutput(attempt, stage, result, table) });
  }
  return new Map(stacks.map(({ spec, cases }) => [spec.name, stackCases(spec, cases)]));
}

function failIn(changes: Case, error: unknown): never {
  const settings = Object.entries(changes).flatMap(([name, value]) => (value === null ? [] : `${name} ${value}`));
  const more = ` This was with ${list(settings)}.`;
  if (isUserError(error)) throw reworded(error, (message) => say`${message}${more}`);
  if (error instanceof Error) error.message += more;
  throw error;
}

const isKept = (file: unknown): file is KeptFile => isRecord(file) && typeof file.sha256 === "string";

function storeFiles({ job }: Attempt, files: Record<string, string | Uint8Array | KeptFile>): RunRecord["files"] {
  Object.keys(files).forEach(checkOutputPath);
  return mapValues(files, (file) => (isKept(file) ? file.sha256 : job.store.putFile(file)));
}

function checkOutputPath(path: string): void {
  if (path === MANIFEST || path.split("/").some((part) => /^\.{0,2}$|[\\:]/.test(part))) {
    throw new UserError(
      `It cannot write "${path}": give a relative path inside the report folder, other than ${MANIFEST}.`,
    );
  }
}
