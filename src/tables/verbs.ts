// What the stages need beyond Arquero's own verbs.

import { escape as escapeFunction, from, op } from "arquero";
import { mapValues, type Some } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import type { Table } from "../engine/table.ts";
import type { Choice } from "../model/types.ts";

/** Names that both tables share, or each left name with its right one. */
type Keys = string | readonly string[] | Record<string, string>;

/**
 * Arquero's `lookup`, but a row without a match is an error. A join would drop the row and `lookup` would leave a gap,
 * and either would end as a smaller total.
 */
export function attach(left: Table, right: Table, keys: Keys, ...columns: Some<string>): Table {
  const shared = typeof keys === "string" ? [keys] : keys;
  const leftKeys: string[] = Array.isArray(shared) ? shared : Object.keys(shared);
  const rightKeys: string[] = Array.isArray(shared) ? shared : Object.values(shared);
  const joined = left.reify().lookup(right, [leftKeys, rightKeys], columns);

  // A missing value is null, so only a gap is undefined.
  const gap = (joined.column(columns[0]) as unknown as unknown[]).indexOf(undefined);
  if (gap < 0) return joined;
  const key = leftKeys.map((name) => `${name} ${joined.get(name, gap)}`).join(", ");
  throw new UserError(`There is no ${columns[0]} for ${key}: an earlier stage has left out its row.`);
}

/** Arquero's `cross`, which would keep one table's rows if the other is empty. */
export function everyPair(left: Table, right: Table): Table {
  const pairs = left.cross(right);
  return left.numRows() > 0 && right.numRows() > 0 ? pairs : pairs.slice(0, 0);
}

/** Lets a verb call any function of a row. Arquero otherwise reads an expression's text, and cannot see its imports. */
export const byRow = <R>(compute: (row: R) => unknown): object => escapeFunction(compute);

/** A row for each life table, with the lists `ages` and `ex`. */
export const lifeTablesBy = (table: Table, ...keys: string[]): Table =>
  table.groupby(keys).rollup({ ages: op.array_agg("age"), ex: op.array_agg("ex") });

/** A row for each set of IFRs, with the lists `ifr`, `ifr_lower` and `ifr_upper`. */
export const ifrsBy = (table: Table, ...keys: string[]): Table =>
  table
    .groupby(keys)
    .rollup({ ifr: op.array_agg("ifr"), ifr_lower: op.array_agg("ifr_lower"), ifr_upper: op.array_agg("ifr_upper") });

export const CHOICE = ["ifr_set", "mapping", "split"] as const;

export const choiceTable = (choices: readonly Choice[]): Table =>
  from(
    choices.map(({ ifr, mapping, split }) => ({ ifr_set: ifr, mapping, split })),
    [...CHOICE],
  );

/** The choice's values in those columns of `CHOICE` that the table has. */
function labelsOf(table: Table, { ifr, mapping, split }: Partial<Choice>): Record<string, string> {
  const labels = Object.entries({ ifr_set: ifr, mapping, split });
  return Object.fromEntries(labels.filter(([name]) => table.column(name))) as Record<string, string>;
}

const matching = (labels: Record<string, string>): string =>
  Object.keys(labels)
    .map((name) => `d.${name} === $.${name}`)
    .join(" && ");

/** One choice's rows of a table that holds several. */
export function under(choice: Partial<Choice>, byChoice: Table): Table {
  const labels = labelsOf(byChoice, choice);
  return byChoice.params(labels).filter(`(d, $) => ${matching(labels)}`);
}

/** Every choice's rows. Those of the main one come from its own table, which a project's stage may have made. */
export function everyChoice(main: Partial<Choice>, mainTable: Table, byChoice: Table): Table {
  const labels = labelsOf(byChoice, main);
  const constants = mapValues(labels, (_, name) => `(d, $) => $.${name}`);
  const labelled = mainTable.params(labels).derive(constants).select(byChoice.columnNames());
  const others = byChoice.params(labels).filter(`(d, $) => !(${matching(labels)})`);
  return labelled.concat(others);
}
