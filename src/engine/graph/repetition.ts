// A stage is written for one case. This file works out which stages are run for several, and what that needs.
//
// A stage that makes a stacked table is run once for each case, and a stage with `whatIf` asks for cases of its own.
// Either way, an input is cut from its stack if it has one. If not, the stages between are run again: the `steps`.

import { entryOf, unique } from "../../common/collections.ts";
import type { StackSpec } from "../table.ts";
import { makersOf, upstreamOf } from "./dependencies.ts";
import { nameIn } from "./graph-check.ts";
import type { StageNode } from "./stage.ts";
import { isOn, switchesOf } from "./switches.ts";

export type Case = Record<string, unknown>;

/** By their names in the graph: each table that has a stack, with that stack. */
export type Stacks = Map<string, StackSpec>;

export function stacksIn(specs: readonly StackSpec[], renamed: Record<string, string>): Stacks {
  const inGraph = (name: string): string => entryOf(renamed, name) ?? name;
  return new Map(specs.map((spec) => [inGraph(spec.stacks.table), { ...spec, name: inGraph(spec.name) }]));
}

/** Adds the stack of each output that has one, unless the stage makes that stack itself. */
export function withStacks(stage: StageNode, all: Stacks): StageNode {
  const stacks = stage.outputs
    .flatMap((table) => all.get(table) ?? [])
    .filter(({ name }) => !stage.outputs.includes(name));
  return { ...stage, stacks, outputs: [...stage.outputs, ...stacks.map(({ name }) => name)] };
}

/** The parameter that lists a repeated stage's cases. Of several, the one whose cases differ in the most ways. */
export function casesParamOf({ stacks, outputs }: StageNode): string | undefined {
  const made = stacks.filter(({ name }) => outputs.includes(name)).map((spec) => spec.stacks);
  return made.sort((a, b) => Object.keys(b.labels).length - Object.keys(a.labels).length)[0]?.cases;
}

interface Setting {
  /** Every stage, also those that are switched off. */
  all: readonly StageNode[];
  params: Record<string, unknown>;
  stacks: Stacks;
  /** This stage, its parts and all before them read the data, and are never run again. */
  lastReader: string | undefined;
}

/** Adds to a stage the steps that its cases need, with their inputs and parameters. */
export function withSteps(stage: StageNode, { all, params, stacks: every, lastReader }: Setting): StageNode {
  const { whatIf } = stage.declaration;
  const remade = whatIf?.remade?.map(({ name }) => nameIn(stage, name)) ?? [];
  const stacks = new Map([...every].filter(([table]) => !remade.includes(table)));
  const casesParam = casesParamOf(stage);
  if (!whatIf && !casesParam) return stage;

  const cases = casesParam ? (params[casesParam] as Case[]) : [];
  const varied = whatIf ? [...whatIf.params] : unique(cases.flatMap(Object.keys));
  const given = whatIf?.given.map(({ name }) => nameIn(stage, name)) ?? [];
  const wanted = whatIf?.wanted.map(({ name }) => nameIn(stage, name)) ?? stage.inputs;

  const readers = all.filter(({ name, declaration }) => lastReader && (declaration.partOf ?? name) === lastReader);
  const fixed = new Set(upstreamOf(readers, all));
  const isSwitched = (other: StageNode): boolean => switchesOf(other).some((name) => varied.includes(name));
  // A stage with what-ifs of its own covers every case in one run, so its stored tables are used.
  const candidates = all.filter(
    (other) =>
      other !== stage && !other.declaration.whatIf && !fixed.has(other) && (isOn(other, params) || isSwitched(other)),
  );

  const isAffected = (other: StageNode): boolean =>
    isSwitched(other) ||
    other.params.some((name) => varied.includes(name) || name === casesParam) ||
    other.inputs.some((table) => stacks.has(table) || given.includes(table));
  const isPartOfStack = (table: string): boolean =>
    stacks.has(table) || [...stacks.values()].some(({ name }) => name === table);

  const steps = new Set<StageNode>();
  const tables = new Set(wanted);
  for (const table of tables) {
    const makers = isPartOfStack(table) ? [] : makersOf({ ...stage, inputs: [table] }, candidates);
    if (!upstreamOf(makers, candidates).some(isAffected)) continue;
    for (const maker of makers) {
      steps.add(maker);
      for (const input of maker.inputs) tables.add(input);
    }
  }

  const cut = [...tables].flatMap((table) => stacks.get(table) ?? []);
  const stored = [...tables].filter((table) => ![...steps].some(({ outputs }) => outputs.includes(table)));
  return {
    ...stage,
    steps: [...steps],
    inputs: unique([...stage.inputs, ...stored, ...cut.map(({ name }) => name)]),
    params: unique([
      ...stage.params,
      ...(casesParam ? [casesParam] : []),
      ...cut.flatMap((spec) => Object.values(spec.stacks.labels)),
      ...[...steps].flatMap((step) => [...step.params, ...switchesOf(step)]),
    ]),
  };
}
