import * as arrow from "@uwdata/flechette";
import { mapValues, mustExist } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import type { Columns, TableSpec } from "../table.ts";
import type { CheckedTable, PackedColumn } from "./table-check.ts";

const SPEC_FIELD = "demoscale:table";

/**
 * An Arrow IPC file that carries its own declaration, so that an old version can be read without its code. It comes in
 * pieces, which saves a copy of all its bytes.
 */
export function encodeTable({ spec, columns }: CheckedTable): Uint8Array[] {
  const table = arrow.tableFromColumns(mapValues(columns, (column, name) => toArrow(column, spec.columns[name]?.type)));
  table.schema.metadata = new Map([[SPEC_FIELD, JSON.stringify(spec)]]);
  const pieces: Uint8Array[] = [];
  const write = (bytes: Uint8Array): void => void pieces.push(bytes);
  const sink = { write, pad: (length: number) => write(new Uint8Array(length)), finish: () => null };
  arrow.tableToIPC(table, { format: "file", sink });
  return pieces;
}

/** A packed column already has Arrow's layout, so it is wrapped as it is, with a bit for each value that is present. */
function toArrow({ values, dictionary }: PackedColumn, kind: string | undefined): arrow.Column<unknown> {
  // Without a single value there is no dictionary to write.
  if (kind === "boolean" || values.length === 0 || dictionary?.length === 0) {
    const cells = Array.from(values, (at) => dictionary?.[at] ?? null);
    const plainType = dictionary ? arrow.utf8() : arrow.float64();
    return arrow.columnFromArray(cells, kind === "boolean" ? arrow.bool() : plainType);
  }
  const validity = new Uint8Array(Math.ceil(values.length / 64) * 8);
  let nullCount = 0;
  for (let row = 0; row < values.length; row++) {
    if (dictionary ? values[row]! < 0 : Number.isNaN(values[row])) nullCount++;
    else validity[row >> 3]! |= 1 << (row & 7);
  }
  const words = arrow.utf8();
  const type = dictionary ? arrow.dictionary(words) : arrow.float64();
  const Batch = arrow.batchType(type) as new (
    parts: object,
  ) => arrow.Batch<unknown> & { setDictionary(words: unknown): void };
  // Some readers look at the keys of missing values too.
  const keys = dictionary && nullCount > 0 ? values.map((key) => Math.max(key, 0)) : undefined;
  const batch = new Batch({
    length: values.length,
    nullCount,
    type,
    validity: nullCount > 0 ? validity : new Uint8Array(),
    values: keys ?? values,
  });
  if (dictionary) batch.setDictionary(arrow.columnFromArray(dictionary, words));
  return new arrow.Column([batch], type);
}

export function decodeTable(bytes: Uint8Array): { spec: TableSpec; columns: Columns } {
  const table = arrow.tableFromIPC(bytes);
  const spec = JSON.parse(mustExist(table.schema.metadata?.get(SPEC_FIELD), "the declaration")) as TableSpec;
  return { spec, columns: mapValues(spec.columns, (_, name) => table.getChild(name).toArray() as ArrayLike<Value>) };
}
