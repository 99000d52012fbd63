import { extname } from "node:path";
import { compareText, entryOf, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import type { Notice } from "../../common/notice.ts";
import { warningOf } from "../../common/notice.ts";
import { loadProgram, type Program, type ProgramOptions } from "../code/program.ts";
import type { Fingerprint } from "../hash.ts";
import type { StackSpec, TableSpec } from "../table.ts";
import { declarationOf } from "./declaration.ts";
import { makersOf, upstreamOf } from "./dependencies.ts";
import { checkGraph, nameIn, specsOf } from "./graph-check.ts";
import { type Stacks, stacksIn, withStacks, withSteps } from "./repetition.ts";
import { renamedTables, withNames, withReplacements } from "./replacement.ts";
import type { Declaration, StageNode, StageOutline } from "./stage.ts";
import { projectStagesIn, type StageFile, stageFilesIn } from "./stage-files.ts";
import { isDisplaced, isOn } from "./switches.ts";

export interface Graph {
  /** The stages of one analysis, in the order in which they run. */
  stages: StageNode[];
  /** Those, and the stages that the analysis switches off. */
  all: StageNode[];
  /** The tables of the stages that the analysis switches off. */
  idleTables: TableSpec[];
  /** By name in the graph, as the built-in stages declare them. */
  builtInTables: Map<string, TableSpec>;
  stacks: Stacks;
  program: Program<Declaration>;
  notices: Notice[];
}

/** What the engine is told about the built-in stages. */
export interface Conventions {
  /** By path: the stages whose name is not their path. */
  stageNames?: Record<string, string>;
  /** The built-in tables whose names a project cannot take for its own. */
  reservedTables?: readonly string[];
  /** The tables that stack another for each case. */
  stackedTables?: readonly StackSpec[];
  /** The last stage that reads data. It is never run again for a case, and nor are its parts and what they need. */
  lastReader?: string;
}

/** Every file in `folders` is a stage. The first folder contains the built-in ones. */
export async function loadGraph(
  [builtInFolder = "", ...projectFolders]: string[],
  params: Record<string, unknown>,
  { stageNames, reservedTables, stackedTables = [], lastReader, ...options }: ProgramOptions & Conventions,
): Promise<Graph> {
  const builtInFiles = stageFilesIn(builtInFolder);
  const projectFiles = projectFolders.flatMap((folder) => projectStagesIn(folder, builtInFiles));
  const entries = unique([...builtInFiles, ...projectFiles].map(({ file }) => file));
  const program = await loadProgram(`stages-${1 + projectFolders.length}`, entries, declarationOf, options);

  const originals = builtInFiles.map((one) => ({ ...one, declaration: program.summaryOf(one.file) }));
  const nodeOf = (one: StageFile): StageNode => placed(one, program.summaryOf(one.file), originals, stageNames, params);
  const declared = builtInFiles.map(nodeOf);
  const added = projectFiles.map((one) => ({ ...nodeOf(one), isOwn: true }));

  const stacked = declared.map((stage) => withStacks(stage, stacksIn(stackedTables, {})));
  const renamed = reservedTables ? renamedTables(stacked, added, reservedTables) : {};
  const stacks = stacksIn(stackedTables, renamed);
  const builtIn = declared.map((stage) => withStacks(withNames(stage, renamed), stacks));
  const project = added.map((stage) => withStacks(stage, stacks));
  const all = withReplacements(builtIn, project).sort((a, b) => compareText(a.name, b.name));

  const inPlace = all.filter((stage) => !isDisplaced(stage, params));
  checkGraph(inPlace, params);
  const active = inRunOrder(inPlace).filter((stage) => isOn(stage, params));
  const repeated = active.map((stage) => withSteps(stage, { all, params, stacks, lastReader }));
  return {
    stages: inRunOrder(withProvenance(repeated)),
    all,
    idleTables: inPlace.filter((stage) => !isOn(stage, params)).flatMap(specsOf),
    builtInTables: new Map(builtIn.flatMap(specsOf).map((spec) => [spec.name, spec])),
    stacks,
    program,
    notices: unusedFiles(all, inPlace),
  };
}

/** A project's file in whose place a built-in one runs would otherwise change nothing, and nobody would know. */
function unusedFiles(all: readonly StageNode[], inPlace: readonly StageNode[]): Notice[] {
  return all.flatMap((own) => {
    const used = own.isOwn && !inPlace.includes(own) && inPlace.find(({ name }) => name === own.name);
    if (!used || used.isOwn) return [];
    const message = `Your stages/${own.path} does not make this analysis's result, as its method runs ${used.path} in that place. To change the result, copy and edit that file too.`;
    return warningOf("stage-not-run", message, { file: `stages/${own.path}${extname(own.file)}` });
  });
}

/** A file as a stage. One that has the path of a built-in part takes that part's place, and so its name and switches. */
function placed(
  { path, file }: StageFile,
  given: Declaration,
  builtIn: readonly { path: string; declaration: Declaration }[],
  stageNames: Conventions["stageNames"],
  params: Record<string, unknown>,
): StageNode {
  const original = path.includes("/") ? builtIn.find((other) => other.path === path)?.declaration : undefined;
  const { partOf, insteadOf, onlyIf } = original ?? {};
  const declaration = { partOf, insteadOf, onlyIf, ...given };
  const namePath = declaration.insteadOf ?? path;
  const outputs = declaration.outputs.map(({ name }) => name);
  const isUnused = (table: string): boolean => {
    const param = entryOf(declaration.usedIf, table);
    return param !== undefined && !params[param];
  };
  const inputs = [...declaration.inputs, ...(declaration.whatIf?.wanted ?? [])];
  return {
    name: entryOf(stageNames, namePath) ?? namePath,
    path,
    label: path,
    file,
    declaration,
    description: declaration.description,
    inputs: unique(inputs.map(({ name }) => name)),
    outputs,
    aliases: {},
    unused: outputs.filter(isUnused),
    isOwn: false,
    unless: builtIn.flatMap((other) => (other.declaration.insteadOf === path && other.declaration.onlyIf) || []),
    params: [...(declaration.params ?? [])],
    stacks: [],
    steps: [],
  };
}

/** What a stage's code is made of, with that of the steps that it runs. */
export const fingerprintOf = ({ program }: Graph, { file, steps }: StageNode): Fingerprint =>
  program.fingerprint(file, ...steps.map((step) => step.file));

function inRunOrder(stages: StageNode[]): StageNode[] {
  const ordered = new Set<StageNode>();
  const visit = (stage: StageNode, path: StageNode[]): void => {
    if (ordered.has(stage)) return;
    if (path.includes(stage)) {
      const cycle = [...path.slice(path.indexOf(stage)), stage].map(({ label }) => label);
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
  const reported = reportedStages(stages);
  const tables = reported.flatMap(({ outputs }) => outputs);
  const after = reported.map(({ name }) => name);
  return stages.map((stage) =>
    stage.declaration.provenance ? { ...stage, inputs: unique([...stage.inputs, ...tables]), after } : stage,
  );
}

/** The graph as people see it: each stage's path, the declared inputs and the outputs, less the tables that the analysis has no use for. */
export function outlineOf(stages: readonly StageNode[]): StageOutline[] {
  const usedOutputs = ({ outputs, unused }: StageNode): string[] => outputs.filter((table) => !unused.includes(table));
  const used = new Set(stages.flatMap(usedOutputs));
  return stages.map((stage) => {
    const { inputs, whatIf } = stage.declaration;
    const declared = [...inputs, ...(whatIf?.wanted ?? [])].map(({ name }) => nameIn(stage, name));
    return {
      name: stage.label,
      description: stage.description,
      inputs: unique(declared).filter((table) => used.has(table)),
      outputs: usedOutputs(stage),
    };
  });
}
