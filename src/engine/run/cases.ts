// The tables that a stage reads: as they are stored, or as they would be in another case.

import { table as arqueroTable } from "arquero";
import { entryOf, memoize } from "../../common/collections.ts";
import { nameIn } from "../graph/graph-check.ts";
import type { Case } from "../graph/repetition.ts";
import type { StageNode, WhatIf } from "../graph/stage.ts";
import { isOn } from "../graph/switches.ts";
import { tableIn } from "../store/record.ts";
import { columnsIn } from "../store/table-check.ts";
import { labelsOf, splitByCase } from "../store/table-stack.ts";
import { type Columns, columnsOf, rowCount, type StackSpec, type Table, type TableSpec } from "../table.ts";
import { type Attempt, checkedOutput, invoke, type Setting } from "./invoke.ts";

export interface Cases {
  /** The analysis as it is. */
  main: Omit<Setting, "warn">;
  /** With some parameters changed, and some tables given by their names in the graph. Its warnings are not shown. */
  other(changes: Case, given?: Record<string, Table<unknown>>): Setting;
}

/** A table that no stage makes is empty. A column that its maker does not know of yet is missing in every row. */
function asDeclared(columns: Columns | undefined, spec: TableSpec): Table<unknown> {
  if (!columns) return arqueroTable(columnsOf(spec, []));
  const later = Object.keys(spec.columns).filter((name) => !entryOf(columns, name));
  const blanks = later.map((name) => [name, new Array(rowCount(columns)).fill(null)]);
  return arqueroTable({ ...columns, ...Object.fromEntries(blanks) });
}

export function casesOf(attempt: Attempt, stage: StageNode): Cases {
  const { job, earlier } = attempt;
  const stored = memoize(async (name: string): Promise<Columns | undefined> => {
    const table = tableIn(earlier, name);
    return table && (await job.store.readTable(name, table)).columns;
  });
  const cut = memoize(async (stack: StackSpec) =>
    splitByCase(stack, (await stored(stack.name)) ?? columnsOf(stack, [])),
  );

  function other(changes: Case, given: Record<string, Table<unknown>> = {}): Setting {
    const params = { ...job.params, ...changes };
    const resultOf = memoize((step: StageNode) => invoke(attempt, step, setting));
    const columnsNamed = memoize(async (name: string): Promise<Columns | undefined> => {
      const stack = job.graph.stacks.get(name);
      const isRemade = stage.declaration.whatIf?.remade?.some((spec) => nameIn(stage, spec.name) === name);
      if (stack && !isRemade) return (await cut(stack))(labelsOf(stack, params));
      const isStack = [...job.graph.stacks.values()].some((spec) => spec.name === name);
      const makers = isStack ? [] : stage.steps.filter(({ outputs }) => outputs.includes(name));
      if (makers.length === 0) return stored(name);
      const maker = makers.find((step) => isOn(step, params));
      return maker && columnsIn(checkedOutput(attempt, maker, await resultOf(maker), name));
    });
    const setting: Setting = {
      params,
      table: async (name, spec) => entryOf(given, name) ?? asDeclared(await columnsNamed(name), spec),
      warn: () => {},
    };
    return setting;
  }

  function whatIf(changes: object, given: Record<string, Table<unknown>>): ReturnType<WhatIf> {
    const tables = Object.entries(given).map(([name, table]) => [nameIn(stage, name), table.ungroup().reify()]);
    const setting = other({ ...changes }, Object.fromEntries(tables));
    return (spec) => setting.table(nameIn(stage, spec.name), spec) as never;
  }

  return {
    main: {
      params: job.params,
      table: async (name, spec) => asDeclared(await stored(name), spec),
      whatIf: Object.assign(whatIf, { runsOwnStages: stage.steps.some(({ isOwn }) => isOwn) }),
    },
    other,
  };
}
