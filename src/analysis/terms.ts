// A number as a formula over cells of the tables. The claims, the tallies and a manuscript's arithmetic are all of this
// kind, so one piece of code computes them and one shows how.

import { entryOf, groupBy, mapValues, memoize, range, unique } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { exp, log } from "../common/maths.ts";
import { extent, mean, median, sum } from "../common/statistics.ts";
import { type Columns, type Row, rowCount, type Table, type TableSpec } from "../engine/table.ts";
import { truncatedNormalQuantile } from "../model/normal.ts";
import { type Citation, cite } from "../tables/citation.ts";

/** One column of the cited rows. Within a call it stands for all their values. */
export interface CellRef extends Citation {
  column: string;
  /** Set if the table is a project's own, which has taken the name of a built-in one. */
  isOwn?: true;
}

const CALLS = {
  "+": ([a = 0, b = 0]) => a + b,
  "-": ([a = 0, b = 0]) => a - b,
  "*": ([a = 0, b = 0]) => a * b,
  "/": ([a = 0, b = 0]) => a / b,
  abs: ([a = 0]) => Math.abs(a),
  ln: ([a = 0]) => log(a),
  exp: ([a = 0]) => exp(a),
  sqrt: ([a = 0]) => Math.sqrt(a),
  q: ([share = 0, from = 0, to = 0]) => truncatedNormalQuantile(share, from, to),
  sum,
  mean,
  median,
  min: (values) => extent(values)[0],
  max: (values) => extent(values)[1],
  count: ({ length }) => length,
  /** Of the first value among the others. */
  rank: ([own = 0, ...all]) => 1 + all.filter((other) => other > own).length,
} satisfies Record<string, (values: number[]) => number>;

export type Call = keyof typeof CALLS;
export type Term = number | CellRef | { call: Call; of: Term[] };

type Where = Record<string, Value | readonly Value[]>;

export const cell = <Spec extends TableSpec>(spec: Spec, where: Where, column: keyof Row<Spec> & string): CellRef => ({
  ...cite(spec, where),
  column,
});

/** The citation of one row, by its key. */
export const keyOfRow = ({ key }: Pick<TableSpec, "key">, row: object): Where =>
  Object.fromEntries(key.map((column) => [column, (row as Record<string, Value>)[column] ?? null]));

export const call = (name: Call, ...of: Term[]): Term => ({ call: name, of });

export const applied = (name: Call, values: number[]): number => CALLS[name](values);

/** The rows of a table that have one of the given values in each column. */
export type Find = <Spec extends TableSpec>(spec: Spec, where?: Where) => Row<Spec>[];

/** Gives a function that finds rows by their values, with an index for each column that it starts from. */
export function rowIndexer(columns: Columns): (where: Citation["where"]) => number[] {
  const indexOf = memoize((column: string) =>
    groupBy(range(rowCount(columns)), (row) => columns[column]?.[row] ?? null),
  );
  return (given) => {
    const where = Object.entries(given);
    const [by, values = []] = where.find(([column]) => column === "place" || column === "of") ?? where[0] ?? [];
    const others = where.flatMap(([column, allowed]) =>
      column === by ? [] : { cells: columns[column], allowed: new Set(allowed) },
    );
    const candidates = by ? unique(values).flatMap((value) => indexOf(by).get(value) ?? []) : range(rowCount(columns));
    return candidates.filter((row) => others.every(({ cells, allowed }) => allowed.has(cells?.[row] ?? null)));
  };
}

export function rowFinder(columnsOf: (name: string) => Columns): Find {
  const indexerOf = memoize((name: string) => rowIndexer(columnsOf(name)));
  return (spec, where = {}) =>
    indexerOf(spec.name)(cite(spec, where).where).map((row) =>
      mapValues(columnsOf(spec.name), (cells) => cells[row] ?? null),
    ) as never;
}

/** For a stage's own inputs. */
export const finderOf = (tables: Record<string, Table<unknown>>): Find =>
  rowFinder(memoize((name: string) => (entryOf(tables, name)?.data() ?? {}) as never));

export const rowsOfCell = ({ table, where }: Citation, find: Find): Record<string, Value>[] =>
  find({ name: table } as TableSpec, where);

/** Not a number if a cell is missing or empty. */
export function termValues(term: Term, find: Find): number[] {
  if (typeof term === "number") return [term];
  if ("column" in term) return rowsOfCell(term, find).map((row) => Number(row[term.column] ?? Number.NaN));
  const values = term.of.map((part) => termValues(part, find));
  if (term.call === "count") return [values.flat().length];
  const isKnown = values.every((some) => some.length > 0 && !some.some(Number.isNaN));
  return [isKnown ? applied(term.call, values.flat()) : Number.NaN];
}

/** The first cell of a term. */
export const firstCell = (term: Term): CellRef | undefined =>
  typeof term === "number" ? undefined : "column" in term ? term : term.of.map(firstCell).find(Boolean);
