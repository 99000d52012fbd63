// A table as CSV.
import { range } from "../common/collections.ts";
import { csvLines } from "../common/csv.ts";
import type { Columns } from "./table.ts";
import { rowAt, rowCount } from "./table.ts";

export const BATCH = 20_000;

export function* batches(indices: readonly number[]): Generator<number[]> {
  for (let start = 0; start < indices.length; start += BATCH) yield indices.slice(start, start + BATCH);
}

/** It comes in pieces, since the whole may be longer than a string can be. */
export function* csvPieces(columns: Columns, indices = range(rowCount(columns))): Generator<string> {
  yield csvLines([Object.keys(columns)]);
  for (const batch of batches(indices)) yield csvLines(batch.map((index) => rowAt(columns, index)));
}

export const csvBytes = (columns: Columns): Buffer =>
  Buffer.concat(Array.from(csvPieces(columns), (piece) => Buffer.from(piece)));
