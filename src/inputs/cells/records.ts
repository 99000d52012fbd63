import { type ColumnRole, headersOf, type InputFile, type ReadOptions } from "../../config/read-options.ts";
import { type Cell, textOf } from "./grid.ts";
import { numberReader, required } from "./numbers.ts";
import { openSheet } from "./open-sheet.ts";
import type { Sheet } from "./sheet.ts";

/** One row of a file with fixed columns, read by role. */
export interface RowReader<Role extends ColumnRole> {
  line: number;
  cells: Cell[];
  column(role: Role): number;
  text(role: Role): string;
  number(role: Role): number;
  optionalNumber(role: Role): number | null;
}

/** Opens a file that must have a column for each role of `headers`, and gives its rows. */
export async function readRecords<const Role extends ColumnRole>(
  file: InputFile,
  options: ReadOptions,
  headers: Record<Role, string>,
  numeric: readonly NoInfer<Role>[],
): Promise<{ sheet: Sheet; rows: RowReader<Role>[] }> {
  const roles = Object.keys(headers) as Role[];
  const sheet = await openSheet(file, options, {
    matches: (has) => roles.every((role) => has(...headersOf(options, role, [headers[role]]))),
    description: `the columns ${Object.values(headers).join(", ")}.`,
  });
  const columns = new Map(roles.map((role) => [role, sheet.column(role, [headers[role]])]));
  const column = (role: Role): number => columns.get(role) as number;
  const optional = numberReader(sheet, numeric.map(column), "measure");
  const present = required(sheet, optional);
  const rows: RowReader<Role>[] = [];
  sheet.each((cells, line) => {
    const number = (role: Role): number => present(cells, line, column(role));
    rows.push({
      line,
      cells,
      column,
      text: (role) => textOf(cells[column(role)]),
      number,
      optionalNumber: (role) => (optional(cells, line, column(role)) === null ? null : number(role)),
    });
  });
  return { sheet, rows };
}
