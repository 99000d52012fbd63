import { range } from "../common/collections.ts";
import { aligned, columnWidths, lineWidth, terminalWidth, wrapped } from "../common/columns.ts";
import { cellText, list, plural } from "../common/format.ts";
import { type Columns, recordsOf, rowAt, rowCount, type TableSpec } from "../engine/table.ts";
import { BATCH, batches, csvPieces } from "../engine/table-csv.ts";
import { print, tell } from "./output.ts";

export type TableFormat = "table" | "csv" | "json";

/** CSV and JSON hold the exact values; the aligned table rounds to six digits. */
export function printTable(columns: Columns, format: TableFormat = "table", indices = range(rowCount(columns))): void {
  if (format === "csv") {
    for (const piece of csvPieces(columns, indices)) process.stdout.write(piece);
  } else if (format === "json") {
    let before = "[\n";
    for (const batch of batches(indices)) {
      const records = recordsOf(columns, batch).map((record) => JSON.stringify(record));
      process.stdout.write(before + records.join(",\n"));
      before = ",\n";
    }
    print(indices.length > 0 ? "\n]" : "[]");
  } else {
    const names = Object.keys(columns);
    const rows = [names, ...indices.map((index) => rowAt(columns, index).map(cellText))];
    const kept = fittingColumns(rows);
    const some = <T>(cells: readonly T[]): T[] => cells.filter((_, column) => kept.has(column));
    const numeric = Object.values(columns).map((cells) => indices.some((index) => typeof cells[index] === "number"));
    const text = aligned(rows.map(some), some(numeric));
    for (let start = 0; start < text.length; start += BATCH) print(text.slice(start, start + BATCH));
    const hidden = names.filter((_, column) => !kept.has(column));
    const note = `${plural(hidden.length, "more column")} did not fit: ${list(hidden, 3)}. --format csv prints them all.`;
    if (hidden.length > 0) tell(wrapped(note, terminalWidth()));
  }
}

const MOST_WANTED = /^(place|deaths|infections(_lower|_upper)?|prevalence)$/;
/** Longer text is wrapped, and so needs no more than this. */
const TEXT_WIDTH = 24;

/** The first column, the estimate, and then as many of the others as the terminal has room for. */
function fittingColumns(rows: readonly string[][]): Set<number> {
  const widths = columnWidths(rows).map((width) => Math.min(width, TEXT_WIDTH));
  const all = range(widths.length);
  const kept = new Set([0]);
  for (const column of [...all.filter((at) => MOST_WANTED.test(rows[0]?.[at] ?? "")), ...all])
    if (lineWidth(widths.filter((_, at) => at === column || kept.has(at))) <= terminalWidth()) kept.add(column);
  return kept;
}

/** Each column's unit and meaning. */
export const legend = ({ columns, key }: TableSpec): Columns => ({
  column: Object.keys(columns),
  type: Object.entries(columns).map(
    ([name, { type, optional }]) => `${type}${key.includes(name) ? ", key" : optional ? ", optional" : ""}`,
  ),
  unit: Object.values(columns).map(({ unit }) => unit ?? null),
  meaning: Object.values(columns).map(({ description }) => description),
});
