// The value of an expression, with the cells that it came from.
import { entryOf, isRecord, itemAt } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { isIsoDate } from "../common/dates.ts";
import { UserError } from "../common/errors.ts";
import { extent, mean, sum } from "../common/statistics.ts";
import { nearest } from "../common/suggest.ts";
import type { ColumnSpec } from "../engine/table.ts";
import type { Quoted } from "./cautions.ts";
import type { Address, Expression } from "./expression.ts";
import { allRows, cellOf, columnNamed, type NamedTable, rowNamed, type TableFinder } from "./rows.ts";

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
  if ("number" in expression) return { value: expression.number, column: NUMBER, quoted: [] };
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
    };
  }

  const [left, right] = [await evaluate(expression.left, scope), await evaluate(expression.right, scope)];
  const [a, b] = [numberOf(left.value), numberOf(right.value)];
  if (expression.operator === "/" && b === 0) throw new UserError("it divides by zero.");
  const value = { "+": a + b, "-": a - b, "*": a * b, "/": a / b }[expression.operator];
  if (!Number.isFinite(value)) throw new UserError("the result is too large to be a number.");
  // People added to people are people, and are printed as a whole number.
  const keepsUnit = "+-".includes(expression.operator) && left.column.unit === right.column.unit;
  return { value, column: keepsUnit ? left.column : NUMBER, quoted: [...left.quoted, ...right.quoted] };
}

function numberOf(value: Value): number {
  if (typeof value === "number") return value;
  throw new UserError(`"${value}" is not a number, so it cannot be used in arithmetic.`);
}

function overTable(call: string, { key, column: name }: Address, table: NamedTable): Evaluated {
  const rows = allRows(table);
  if (call === "count") return { value: rows.length, column: NUMBER, quoted: [{ table, rows, columns: [] }] };
  if (key !== undefined && call !== "rank")
    throw new UserError(`${call} takes a whole column, as in ${call}(${table.spec.name}.${name}).`);
  if (rows.length === 0) throw new UserError(`table ${table.spec.name} has no rows in this analysis.`);

  const [column, quoted] = [columnNamed(table, name), [{ table, rows, columns: [name], isSum: call === "sum" }]];
  const cells = rows.map((row) => presentCell(table, row, name));
  if (column.type === "date" && (call === "min" || call === "max"))
    return { value: itemAt(cells.sort(), call === "min" ? 0 : cells.length - 1), column, quoted };
  const values = cells.map(numberOf);
  if (call === "rank") {
    const value = itemAt(values, rowNamed(table, key));
    return { value: 1 + values.filter((other) => other > value).length, column: NUMBER, quoted };
  }
  const value = call === "sum" ? sum(values) : call === "mean" ? mean(values) : extent(values)[call === "min" ? 0 : 1];
  return { value, column: call === "mean" ? NUMBER : column, quoted };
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
    return { value, column: /year$/i.test(path) ? { ...NUMBER, unit: "year" } : NUMBER, quoted: [] };
  if (typeof value !== "string" && typeof value !== "boolean")
    throw new UserError(
      `the parameter ${path} ${value === null ? "has no single value in this analysis" : "has several values"}.`,
    );
  return { value, column: { type: isIsoDate(String(value)) ? "date" : "string", description: "" }, quoted: [] };
}
