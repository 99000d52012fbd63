// What the stages need beyond Arquero's own verbs.

import { escape as escapeFunction, from, op, table } from "arquero";
import { itemAt, mapValues, range, type Some } from "../common/collections.ts";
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
  const source = right.select(rightKeys, columns).ungroup().reify();
  const numbered = source.assign({ source_row: range(source.numRows()) });
  // A filter that keeps every row needs no copy.
  const isWhole = left.numRows() === left.totalRows() && !left.isOrdered();
  const plain = isWhole ? table(left.data(), left.columnNames()) : left.reify();
  const matched = plain.lookup(numbered, [leftKeys, rightKeys], "source_row");

  const positions = matched.column("source_row") as unknown as (number | undefined)[];
  const gap = positions.indexOf(undefined);
  if (gap >= 0) {
    const key = leftKeys.map((name) => `${name} ${matched.get(name, gap)}`).join(", ");
    throw new UserError(`There is no ${columns[0]} for ${key}: an earlier stage has left out its row.`);
  }
  const gathered = columns.map((name) => [name, gather(source.array(name) as unknown[], positions as number[])]);
  return matched.select(left.columnNames()).assign(Object.fromEntries(gathered));
}

/** Numbers go into a typed array. `lookup` would box each one, which doubles the time on millions of rows. */
function gather(values: readonly unknown[], positions: readonly number[]): ArrayLike<unknown> {
  const isNumeric = values.every((value) => typeof value === "number");
  const cells: { [row: number]: unknown; length: number } = isNumeric
    ? new Float64Array(positions.length)
    : new Array(positions.length);
  for (let row = 0; row < positions.length; row++) cells[row] = values[positions[row] as number];
  return cells;
}

/** Arquero's `cross`, which would keep one table's rows if the other is empty. */
export function everyPair(left: Table, right: Table): Table {
  const pairs = left.cross(right);
  return left.numRows() > 0 && right.numRows() > 0 ? pairs : pairs.slice(0, 0);
}

/** The tables one below the other, with the columns of the first. */
export const stacked = (tables: readonly Table[]): Table => itemAt(tables, 0).concat(...tables.slice(1));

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
