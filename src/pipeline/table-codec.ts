import * as arrow from "@uwdata/flechette";
import { mapValues } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import type { Columns, TableSpec } from "./table.ts";
import type { CheckedTable, PackedColumn } from "./table-check.ts";

const SPEC_FIELD = "demoscale:table";

/** An Arrow IPC file that carries its own declaration, so that an old version can be read without its code. */
export function encodeTable({ spec, columns }: CheckedTable): Uint8Array {
  const table = arrow.tableFromColumns(mapValues(columns, (column, name) => toArrow(column, spec.columns[name]!.type)));
  table.schema.metadata = new Map([[SPEC_FIELD, JSON.stringify(spec)]]);
  return arrow.tableToIPC(table, { format: "file" })!;
}

function toArrow({ values, dictionary }: PackedColumn, type: string): arrow.Column<unknown> {
  if (dictionary) {
    const cells = new Array<Value>(values.length);
    for (let row = 0; row < values.length; row++) cells[row] = values[row]! < 0 ? null : dictionary[values[row]!]!;
    return arrow.columnFromArray(cells, type === "boolean" ? arrow.bool() : arrow.dictionary(arrow.utf8()));
  }
  if (!values.some(Number.isNaN)) return arrow.columnFromArray(values, arrow.float64());
  return arrow.columnFromValues((add) => {
    for (const value of values) add(Number.isNaN(value) ? null : value);
  }, arrow.float64());
}

export function decodeTable(bytes: Uint8Array): { spec: TableSpec; columns: Columns } {
  const table = arrow.tableFromIPC(bytes);
  const spec = JSON.parse(table.schema.metadata!.get(SPEC_FIELD)!) as TableSpec;
  return { spec, columns: mapValues(spec.columns, (_, name) => table.getChild(name).toArray() as ArrayLike<Value>) };
}
