import { entryOf } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hint } from "../../common/suggest.ts";
import { builtInAlias, type TableSpec } from "../table.ts";
import type { StageNode } from "./stage.ts";
import { switchesOf } from "./switches.ts";

/** The name that a table has in the graph, given the name that a stage declares. */
export const nameIn = ({ aliases }: StageNode, declared: string): string => entryOf(aliases, declared) ?? declared;

/** The stage's outputs, each under the name that it has in the graph, beside the name that the stage gives it. */
export function outputsOf(stage: StageNode): { spec: TableSpec; declared: string }[] {
  return [...stage.declaration.outputs, ...stage.stacks].flatMap((spec) => {
    const isYielded = nameIn(stage, spec.name) === builtInAlias(spec.name);
    const name = isYielded ? builtInAlias(spec.name) : spec.name;
    return stage.outputs.includes(name) ? { spec: { ...spec, name }, declared: spec.name } : [];
  });
}

export const specsOf = (stage: StageNode): TableSpec[] => outputsOf(stage).map(({ spec }) => spec);

/** Refuses two makers of one table, and an input, column or parameter that does not exist. */
export function checkGraph(stages: readonly StageNode[], params: Record<string, unknown>): void {
  const made = new Map<string, { spec: TableSpec; maker: string }>();
  for (const stage of stages) {
    for (const spec of specsOf(stage)) {
      const other = made.get(spec.name)?.maker;
      if (other)
        throw new UserError(`Table ${spec.name} is made by both ${other} and ${stage.label}. Rename one of the two.`);
      made.set(spec.name, { spec, maker: stage.label });
    }
  }

  for (const stage of stages) {
    const { label: name, declaration } = stage;
    for (const input of declaration.inputs) {
      const spec = made.get(nameIn(stage, input.name))?.spec;
      const reads = `Stage ${name} reads table "${input.name}"`;
      if (!spec) throw new UserError(`${reads}, which no stage makes. ${hint(input.name, [...made.keys()])}`);
      const stray = Object.keys(input.columns).find(
        (column) => !Object.hasOwn(spec.columns, column) && !input.columns[column]?.isLater,
      );
      if (stray) throw new UserError(`${reads} with a column "${stray}" that its maker does not declare.`);
    }
    for (const param of [...(declaration.params ?? []), ...switchesOf(stage)]) {
      if (Object.hasOwn(params, param)) continue;
      throw new UserError(`Stage ${name} reads an unknown parameter "${param}". ${hint(param, Object.keys(params))}`);
    }
  }
}
