// The value of an expression, with the cells that it came from.

import { applied, type Call, call, type Term } from "../analysis/terms.ts";
import { entryOf, isRecord, itemAt } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { isIsoDate } from "../common/dates.ts";
import { UserError } from "../common/errors.ts";
import { nearest } from "../common/suggest.ts";
import type { ColumnSpec } from "../engine/table.ts";
import type { Quoted } from "./cautions.ts";
import type { Address, Expression } from "./expression.ts";
import {
  allRows,
  cellOf,
  citedCell,
  columnNamed,
  type NamedTable,
  refuseEmpty,
  rowNamed,
  type TableFinder,
} from "./rows.ts";

export interface Scope {
  findTable: TableFinder;
  /** Undefined if the project has a table of that name. */
  params: Record<string, unknown> | undefined;
}

export interface Evaluated {
  value: NonNullable<Value>;
  /** Its type and unit, which decide how it is printed. */
  column: ColumnSpec;
  quoted: Quoted[];
  /** The same as a formula over cells. A setting that is no number has none. */
  term: Term | undefined;
}

const NUMBER: ColumnSpec = { type: "number", description: "" };

export function presentCell(table: NamedTable, row: number, name: string): NonNullable<Value> {
  columnNamed(table, name);
  const value = cellOf(table, row, name);
  if (value !== null) return value;
  const key = table.spec.key.map((column) => cellOf(table, row, column)).join(", ");
  throw new UserError(`the value of ${name} is missing in ${table.spec.name}[${key}].`);
}

export async function evaluate(expression: Expression, scope: Scope): Promise<Evaluated> {
  if ("number" in expression) return { value: expression.number, column: NUMBER, quoted: [], term: expression.number };
  if ("call" in expression)
    return overTable(expression.call, expression.of, await scope.findTable(expression.of.table));
  if ("cell" in expression) {
    const { table: name, key, column } = expression.cell;
    if (name === "params" && scope.params) return parameter(column, scope.params);
    const table = await scope.findTable(name);
    const row = rowNamed(table, key);
    return {
      value: presentCell(table, row, column),
      column: columnNamed(table, column),
      quoted: [{ table, rows: [row], columns: [column] }],
      term: citedCell(table, row, column),
    };
  }

  const [left, right] = [await evaluate(expression.left, scope), await evaluate(expression.right, scope)];
  const [a, b] = [numberOf(left.value), numberOf(right.value)];
  if (expression.operator === "/" && b === 0) throw new UserError("it divides by zero.");
  const value = applied(expression.operator, [a, b]);
  if (!Number.isFinite(value)) throw new UserError("the result is too large to be a number.");
  // People added to people are people, and are printed as a whole number.
  const keepsUnit = "+-".includes(expression.operator) && left.column.unit === right.column.unit;
  const term = call(expression.operator, left.term ?? a, right.term ?? b);
  return { value, column: keepsUnit ? left.column : NUMBER, quoted: [...left.quoted, ...right.quoted], term };
}

function numberOf(value: Value): number {
  if (typeof value === "number") return value;
  throw new UserError(`"${value}" is not a number, so it cannot be used in arithmetic.`);
}

function overTable(name: Call, { key, column: columnName }: Address, table: NamedTable): Evaluated {
  const rows = allRows(table);
  const all = citedCell(table, undefined, columnName || itemAt(table.spec.key, 0));
  if (name === "count")
    return { value: rows.length, column: NUMBER, quoted: [{ table, rows, columns: [] }], term: call(name, all) };
  if (key !== undefined && name !== "rank")
    throw new UserError(`${name} takes a whole column, as in ${name}(${table.spec.name}.${columnName}).`);
  refuseEmpty(table);
  const column = columnNamed(table, columnName);
  const quoted = [{ table, rows, columns: [columnName], isSum: name === "sum" }];
  const cells = rows.map((row) => presentCell(table, row, columnName));
  if (column.type === "date" && (name === "min" || name === "max")) {
    const value = itemAt(cells.toSorted(), name === "min" ? 0 : cells.length - 1);
    return { value, column, quoted, term: citedCell(table, cells.indexOf(value), columnName) };
  }
  const own = name === "rank" ? [rowNamed(table, key)] : [];
  const value = applied(name, [...own.map((row) => itemAt(cells, row)), ...cells].map(numberOf));
  const term = call(name, ...own.map((row) => citedCell(table, row, columnName)), all);
  return { value, column: name === "mean" || name === "rank" ? NUMBER : column, quoted, term };
}

function parameter(path: string, params: Record<string, unknown>): Evaluated {
  let value: unknown = params;
  for (const part of path.split(".")) {
    const known = isRecord(value) ? value : {};
    if (!Object.hasOwn(known, part))
      throw new UserError(`there is no parameter "${path}". ${nearest(part, Object.keys(known))}`);
    value = entryOf(known, part);
  }
  if (typeof value === "number")
    return { value, column: /year$/i.test(path) ? { ...NUMBER, unit: "year" } : NUMBER, quoted: [], term: value };
  if (typeof value !== "string" && typeof value !== "boolean")
    throw new UserError(
      `the parameter ${path} ${value === null ? "has no single value in this analysis" : "has several values"}.`,
    );
  const type = isIsoDate(String(value)) ? "date" : "string";
  return { value, column: { type, description: "" }, quoted: [], term: undefined };
}
