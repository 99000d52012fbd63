// A project's file replaces the built-in file with the same path. One that has a stage's name replaces that stage and
// its parts. The built-in ones stay only to make what the file does not and another stage needs, so a file keeps
// working when the built-in stage gains a table.

import { entryOf, unique } from "../../common/collections.ts";
import { builtInAlias } from "../table.ts";
import { makersOf } from "./dependencies.ts";
import type { StageNode } from "./stage.ts";

export const FALLBACK_SUFFIX = "-built-in";

const replaces = ({ path, name }: StageNode, builtIn: StageNode): boolean =>
  path.includes("/") ? builtIn.path === path : [builtIn.name, builtIn.declaration.partOf].includes(name);

/** The stages, with the parts that were split off from them after their release. In the order of `all`. */
export const withSplitOff = (stages: readonly StageNode[], all: readonly StageNode[]): StageNode[] =>
  all.filter((other) => stages.some((stage) => stage === other || stage.path === other.declaration.splitFrom));

export function withReplacements(builtIn: readonly StageNode[], project: readonly StageNode[]): StageNode[] {
  const replacing = project.filter((stage) => builtIn.some((other) => replaces(stage, other)));
  if (replacing.length === 0) return [...builtIn, ...project];
  const named = builtIn.filter((stage) => replacing.some((other) => replaces(other, stage)));
  const replaced = withSplitOff(named, builtIn);
  const taken = new Set(replacing.flatMap(({ outputs }) => outputs));

  const narrowed = replaced.flatMap(({ declaration }) => Object.entries(declaration.narrows ?? {}));
  const aliases = Object.fromEntries(narrowed.filter(([, wider]) => taken.has(wider)));
  const redirected = (stage: StageNode): StageNode => ({
    ...stage,
    aliases: { ...stage.aliases, ...aliases },
    inputs: unique(stage.inputs.map((table) => entryOf(aliases, table) ?? table)),
  });
  const fallbacks = replaced.map((stage) => ({
    ...redirected(stage),
    name: replacing.some(({ name }) => name === stage.name) ? stage.name + FALLBACK_SUFFIX : stage.name,
    label: replacing.some(({ path }) => path === stage.path) ? stage.path + FALLBACK_SUFFIX : stage.path,
    outputs: stage.outputs.filter((table) => !taken.has(table)),
  }));

  const others = builtIn.filter((stage) => !replaced.includes(stage));
  const kept = new Set([...others.map(redirected), ...project]);
  for (const stage of kept) {
    for (const fallback of makersOf(stage, fallbacks)) kept.add(fallback);
  }
  return [...kept];
}

/**
 * The new name of each built-in table that gives up its own to a project's table. It does so unless the name is
 * `reserved`, or that table is to replace it.
 */
export function renamedTables(
  builtIn: readonly StageNode[],
  project: readonly StageNode[],
  reserved: readonly string[],
): Record<string, string> {
  const renamed: Record<string, string> = {};
  for (const spec of builtIn.flatMap(({ declaration, stacks }) => [...declaration.outputs, ...stacks])) {
    const rival = project.find(({ outputs }) => outputs.includes(spec.name));
    if (!rival || reserved.includes(spec.name)) continue;
    const columns = rival.declaration.outputs.find(({ name }) => name === spec.name)?.columns ?? {};
    const hasColumns = Object.entries(spec.columns).every(([name, { isLater }]) => isLater || name in columns);
    const isReplacement = hasColumns && builtIn.some((stage) => replaces(rival, stage));
    if (!isReplacement) renamed[spec.name] = builtInAlias(spec.name);
  }
  return renamed;
}

export function withNames(stage: StageNode, renamed: Record<string, string>): StageNode {
  const rename = (tables: string[]): string[] => tables.map((table) => entryOf(renamed, table) ?? table);
  const { inputs, outputs, unused } = stage;
  return { ...stage, aliases: renamed, inputs: rename(inputs), outputs: rename(outputs), unused: rename(unused) };
}
