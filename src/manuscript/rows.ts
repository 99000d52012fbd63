// The tables that a manuscript may name, and the rows that it means.

import type { CellRef } from "../analysis/terms.ts";
import { entryOf, groupBy, itemAt, memoize, range, unique } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { UserError } from "../common/errors.ts";
import { list } from "../common/format.ts";
import { nearest } from "../common/suggest.ts";
import type { Provenance } from "../engine/graph/stage.ts";
import { type ColumnSpec, type Columns, rowCount, type TableSpec } from "../engine/table.ts";
import { placeFinder } from "../inputs/places/countries.ts";
import { cite } from "../tables/citation.ts";
import { splitOutsideQuotes, unquoted } from "./placeholders.ts";

export interface NamedTable {
  spec: TableSpec;
  columns: Columns;
}

export type TableFinder = (name: string) => Promise<NamedTable>;

/** Loads only the tables that are asked for. */
export function tableFinder(tables: Provenance["tables"]): TableFinder {
  return memoize((name: string) => {
    const table = tables.find((other) => other.name === name);
    if (table) return table.load();
    const names = tables.map((other) => other.name);
    throw new UserError(`there is no table "${name}". ${nearest(name, names)}`);
  });
}

export function columnNamed({ spec }: NamedTable, name: string): ColumnSpec {
  const column = entryOf(spec.columns, name);
  if (column) return column;
  throw new UserError(`table ${spec.name} has no column "${name}". ${nearest(name, Object.keys(spec.columns))}`);
}

export const cellOf = ({ columns }: NamedTable, row: number, name: string): Value =>
  entryOf(columns, name)?.[row] ?? null;

/** For each list of rows that has been searched, by column: its rows by the text of their cell. */
const indexes = new WeakMap<readonly number[], (name: string) => Map<string, number[]>>();

function rowsByText(table: NamedTable, rows: readonly number[], name: string): Map<string, number[]> {
  const index =
    indexes.get(rows) ?? memoize((column: string) => groupBy(rows, (row) => String(cellOf(table, row, column))));
  indexes.set(rows, index);
  return index(name);
}

/** Those of `rows` that hold one of the typed values. A place also answers to its aliases and ISO code. */
export function rowsWith(table: NamedTable, rows: readonly number[], name: string, typed: readonly string[]): number[] {
  const { type } = columnNamed(table, name);
  const byText = rowsByText(table, rows, name);
  const groups = typed.map((text) => {
    let spelling = type === "number" || type === "integer" ? String(Number(text)) : text;
    if (name === "place" && !byText.has(text)) spelling = placeFinder([...byText.keys()])(text) ?? text;
    const group = byText.get(spelling);
    if (group) return group;
    throw new UserError(
      `table ${table.spec.name} has no such row with ${name} "${text}". ${nearest(text, [...byText.keys()])}`,
    );
  });
  return groups.length === 1 ? itemAt(groups, 0) : unique(groups.flat()).sort((a, b) => a - b);
}

const everyRow = new WeakMap<NamedTable, number[]>();

export function allRows(table: NamedTable): number[] {
  const rows = everyRow.get(table) ?? range(rowCount(table.columns));
  everyRow.set(table, rows);
  return rows;
}

export function refuseEmpty({ spec, columns }: NamedTable): void {
  if (rowCount(columns) === 0) throw new UserError(`table ${spec.name} has no rows in this analysis.`);
}

/** The row whose key is `typed`; `#1` is the first row, and a table of one row needs no key. */
export function rowNamed(table: NamedTable, typed: string | undefined): number {
  const { name, key } = table.spec;
  let rows = allRows(table);
  refuseEmpty(table);
  if (typed === undefined && rows.length === 1) return 0;

  const position = /^\s*#(\d+)\s*$/.exec(typed ?? "")?.[1];
  if (position) {
    const row = rows[Number(position) - 1];
    if (row === undefined)
      throw new UserError(`table ${name} has no row ${position}. Choose from #1 to #${rows.length}.`);
    return row;
  }

  const parts = typed === undefined ? [] : splitOutsideQuotes(typed, /,/);
  // Parts beyond the key's length belong to a name with a comma, such as "Georgia, US".
  const surplus = parts.length - key.length;
  const withComma = key.length === 1 ? 0 : key.indexOf("place");
  if (surplus > 0 && withComma >= 0)
    parts.splice(withComma, surplus + 1, parts.slice(withComma, withComma + surplus + 1).join(", "));
  if (parts.length !== key.length) {
    const example = key.map((column) => cellOf(table, 0, column)).join(", ");
    throw new UserError(`a row of table ${name} goes by its ${list(key)}, as in ${name}[${example}].`);
  }
  for (const [index, column] of key.entries()) rows = rowsWith(table, rows, column, [unquoted(itemAt(parts, index))]);
  return itemAt(rows, 0);
}

/** Without a row, the whole column. A manuscript names a table as it is stored. */
export function citedCell(table: NamedTable, row: number | undefined, column: string): CellRef {
  const key = row === undefined ? [] : table.spec.key.map((name) => [name, cellOf(table, row, name)]);
  return { ...cite(table.spec, Object.fromEntries(key)), column };
}
