import { realpathSync } from "node:fs";
import { join } from "node:path";
import { compareText, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hint, unknownName } from "../../common/suggest.ts";
import { loadProgram, type Program, type ProgramOptions } from "../code/program.ts";
import { namesIn } from "../files.ts";
import { declarationOf } from "./declaration.ts";
import { makersOf, upstreamOf } from "./dependencies.ts";
import type { Declaration, StageOutline } from "./stage.ts";

export interface StageNode extends StageOutline {
  file: string;
  declaration: Declaration;
}

export interface Graph {
  /** The stages of one analysis, in the order in which they run. */
  stages: StageNode[];
  program: Program<Declaration>;
}

const STAGE_FILE = /^([^._].*?)(?<!\.d)\.m?[jt]s$/;

/** Every file in `folders` is a stage, named after the file. A later folder's file replaces one of the same name. */
export async function loadGraph(
  folders: string[],
  params: Record<string, unknown>,
  options: ProgramOptions,
): Promise<Graph> {
  const files = new Map(folders.flatMap(stageFilesIn).sort(([a], [b]) => compareText(a, b)));
  const program = await loadProgram(`stages-${folders.length}`, [...files.values()], declarationOf, options);
  const all = [...files].map(([name, file]): StageNode => {
    const declaration = program.summaryOf(file);
    const [inputs, outputs] = [declaration.inputs, declaration.outputs].map((specs) => specs.map((spec) => spec.name));
    return { name, file, declaration, description: declaration.description, inputs: inputs!, outputs: outputs! };
  });
  checkDeclarations(all, params);
  const active = inRunOrder(all).filter(({ declaration }) => !declaration.onlyIf || params[declaration.onlyIf]);
  return { stages: inRunOrder(withProvenance(active)), program };
}

function stageFilesIn(folder: string): [string, string][] {
  const found = new Map<string, string>();
  for (const file of namesIn(folder)) {
    const name = STAGE_FILE.exec(file)?.[1];
    if (name && found.has(name)) throw new UserError(`${folder} holds two files for stage ${name}. Remove one.`);
    if (name) found.set(name, realpathSync(join(folder, file)));
  }
  return [...found];
}

function checkDeclarations(stages: StageNode[], params: Record<string, unknown>): void {
  const makers = new Map<string, StageNode>();
  for (const stage of stages) {
    for (const table of stage.outputs) {
      const other = makers.get(table);
      if (other)
        throw new UserError(`Table ${table} is made by both ${other.name} and ${stage.name}. Rename one of the two.`);
      makers.set(table, stage);
    }
  }
  for (const { name, declaration } of stages) {
    for (const input of declaration.inputs) {
      const made = makers.get(input.name)?.declaration.outputs.find((output) => output.name === input.name);
      const reads = `Stage ${name} reads table "${input.name}"`;
      if (!made) throw new UserError(`${reads}, which no stage makes. ${hint(input.name, [...makers.keys()])}`);
      const stray = Object.keys(input.columns).find((column) => !Object.hasOwn(made.columns, column));
      if (stray) throw new UserError(`${reads} with a column "${stray}" that its maker does not declare.`);
    }
    for (const param of [...(declaration.params ?? []), ...(declaration.onlyIf ? [declaration.onlyIf] : [])]) {
      if (Object.hasOwn(params, param)) continue;
      throw new UserError(`Stage ${name} reads an unknown parameter "${param}". ${hint(param, Object.keys(params))}`);
    }
  }
}

function inRunOrder(stages: StageNode[]): StageNode[] {
  const ordered = new Set<StageNode>();
  const visit = (stage: StageNode, path: StageNode[]): void => {
    if (ordered.has(stage)) return;
    if (path.includes(stage)) {
      const cycle = [...path.slice(path.indexOf(stage)), stage].map(({ name }) => name);
      throw new UserError(`The stages form a cycle: ${cycle.join(" needs ")}. Remove one of these inputs.`);
    }
    for (const maker of makersOf(stage, stages)) visit(maker, [...path, stage]);
    ordered.add(stage);
  };
  for (const stage of stages) visit(stage, []);
  return [...ordered];
}

/** The stages that a stage with `provenance` reports on: those that come after no such stage. */
export const reportedStages = (stages: readonly StageNode[]): StageNode[] =>
  stages.filter((stage) => !upstreamOf(stage, stages).some(({ declaration }) => declaration.provenance));

function withProvenance(stages: StageNode[]): StageNode[] {
  const tables = reportedStages(stages).flatMap((stage) => stage.outputs);
  return stages.map((stage) =>
    stage.declaration.provenance ? { ...stage, inputs: unique([...stage.inputs, ...tables]) } : stage,
  );
}

/** The graph as plain data, without the inputs whose stage is switched off. */
export function outlineOf(stages: readonly StageNode[]): StageOutline[] {
  const made = new Set(stages.flatMap((stage) => stage.outputs));
  return stages.map(({ name, description, inputs, outputs }) => ({
    name,
    description,
    inputs: inputs.filter((table) => made.has(table)),
    outputs,
  }));
}

/** `02-load` answers to that, to `load`, to `02` and to `2`. */
export function findStage(stages: readonly StageNode[], typed: string): StageNode {
  const found = stages.filter(({ name }) => {
    const [, number = name, word] = /^(\d\w*)-(.+)$/.exec(name) ?? [];
    return [name, word, number, number.replace(/^0+/, "")].includes(typed);
  });
  if (found.length === 1) return found[0]!;
  const names = (found.length > 1 ? found : stages).map(({ name }) => name);
  throw found.length > 1
    ? new UserError(`"${typed}" could be any of ${names.join(", ")}. Give the whole name.`, "usage")
    : unknownName("stage", typed, names);
}
