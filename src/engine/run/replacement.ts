// A project's file with a built-in stage's name replaces that stage and its parts. The built-in ones stay only to make
// what the file does not and another stage needs, so a file keeps working when the built-in stage gains a table.

import { own, unique } from "../../common/collections.ts";
import { yieldedName } from "../table.ts";
import { makersOf } from "./dependencies.ts";
import type { StageNode } from "./stage.ts";

export const SPARE_SUFFIX = "-built-in";

export function withReplacements(builtIn: readonly StageNode[], project: readonly StageNode[]): StageNode[] {
  const replacing = project.filter(({ name }) => builtIn.some((stage) => stage.name === name));
  if (replacing.length === 0) return [...builtIn, ...project];
  const names = new Set<string | undefined>(replacing.map(({ name }) => name));
  const taken = new Set(replacing.flatMap(({ outputs }) => outputs));
  const replaced = builtIn.filter(({ name, declaration }) => names.has(name) || names.has(declaration.partOf));

  const narrowed = replaced.flatMap(({ declaration }) => Object.entries(declaration.narrows ?? {}));
  const aliases = Object.fromEntries(narrowed.filter(([, wider]) => taken.has(wider)));
  const redirected = (stage: StageNode): StageNode => ({
    ...stage,
    aliases: { ...stage.aliases, ...aliases },
    inputs: unique(stage.inputs.map((table) => own(aliases, table) ?? table)),
  });
  const spares = replaced.map((stage) => ({
    ...redirected(stage),
    name: names.has(stage.name) ? stage.name + SPARE_SUFFIX : stage.name,
    outputs: stage.outputs.filter((table) => !taken.has(table)),
  }));

  const others = builtIn.filter((stage) => !replaced.includes(stage));
  const kept = new Set([...others.map(redirected), ...project]);
  for (const stage of kept) {
    for (const spare of makersOf(stage, spares)) kept.add(spare);
  }
  return [...kept];
}

/** A built-in table gives up its name to a project's table, unless the name is `reserved` or that table is to replace it. */
export function withYieldedNames(
  builtIn: readonly StageNode[],
  project: readonly StageNode[],
  reserved: readonly string[],
): StageNode[] {
  const renamed: Record<string, string> = {};
  for (const spec of builtIn.flatMap(({ declaration }) => declaration.outputs)) {
    const rival = project.find(({ outputs }) => outputs.includes(spec.name));
    if (!rival || reserved.includes(spec.name)) continue;
    const columns = rival.declaration.outputs.find(({ name }) => name === spec.name)?.columns ?? {};
    const hasColumns = Object.keys(spec.columns).every((column) => Object.hasOwn(columns, column));
    const isReplacement = hasColumns && builtIn.some(({ name }) => name === rival.name);
    if (!isReplacement) renamed[spec.name] = yieldedName(spec.name);
  }
  const rename = (tables: string[]): string[] => tables.map((table) => own(renamed, table) ?? table);
  return builtIn.map((stage) => ({
    ...stage,
    aliases: renamed,
    inputs: rename(stage.inputs),
    outputs: rename(stage.outputs),
    unused: rename(stage.unused),
  }));
}
