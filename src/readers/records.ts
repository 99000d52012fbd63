import type { Cell } from "./grid.ts";
import { textOf } from "./grid.ts";
import { type NumberReader, numberReader, required } from "./numbers.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { openSheet, type Sheet } from "./sheet.ts";

/** One row of a file with fixed headers, read by header. */
export interface RowReader<Header extends string> {
  line: number;
  cells: Cell[];
  column(header: Header): number;
  text(header: Header): string;
  number(header: Header): number;
  optionalNumber(header: Header): number | null;
}

/** Opens a file that must have all of `headers`, and gives its rows. */
export async function readRecords<const Header extends string>(
  file: InputFile,
  options: ReadOptions,
  headers: readonly Header[],
  numeric: readonly Header[],
): Promise<{ sheet: Sheet; rows: RowReader<Header>[] }> {
  const sheet = await openSheet(file, options, {
    matches: (has) => headers.every((header) => has(header)),
    description: `the columns ${headers.join(", ")}.`,
  });
  const columns = new Map(headers.map((header) => [header, sheet.find(header)]));
  const column = (header: Header): number => columns.get(header)!;
  const optional: NumberReader = numberReader(sheet, numeric.map(column), "measure");
  const present = required(sheet, optional);
  const rows: RowReader<Header>[] = [];
  sheet.each((cells, line) => {
    rows.push({
      line,
      cells,
      column,
      text: (header) => textOf(cells[column(header)]),
      number: (header) => present(cells, line, column(header)),
      optionalNumber: (header) =>
        optional(cells, line, column(header)) === null ? null : present(cells, line, column(header)),
    });
  });
  return { sheet, rows };
}
