// The one place where bytes become a header and rows, whatever program saved them.
import { UserError } from "../common/errors.ts";
import { printable } from "../common/escape.ts";
import { decodeText, startsWith } from "./decode.ts";
import { delimitedGrids } from "./delimited.ts";
import { type Cell, type Grid, textOf } from "./grid.ts";
import { refuseBeyond } from "./limits.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { workbookGrids } from "./workbook.ts";

export interface Sheet {
  name: string;
  options: ReadOptions;
  /** Null for a workbook. */
  delimiter: string | null;
  header: Cell[];
  headerLine: number;
  /** What was assumed or passed over. Readers add to it, and callers show it. */
  notes: string[];
  /** Adds a note, unless one of its kind is there already. */
  note(text: string, kind?: string): void;
  /** The position of the first of these headers that the sheet has, or -1. Case and punctuation do not matter. */
  find(...headers: string[]): number;
  /** Visits each row of data. Every row has at least as many cells as the header. */
  each(visit: (cells: Cell[], line: number) => void): void;
  /** Throws an error that names the file, the line and the column. */
  fail(line: number, column: number, problem: string): never;
}

/** Whether a row holds any of these headers. */
export type Has = (...headers: string[]) => boolean;

/** What a reader expects: a test for its header, and the same in words. */
export interface Expectation {
  matches(has: Has, header: Cell[]): boolean;
  /** Whether such a header is known to be on the only sheet that matters, so that other sheets need no note. */
  isWhole?(has: Has): boolean;
  description: string;
}

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const OLD_OFFICE = [0xd0, 0xcf, 0x11, 0xe0];

const headerKey = (cell: Cell): string => {
  const text = textOf(cell).toLowerCase();
  return text.replace(/[^\p{L}\p{N}]/gu, "") || text;
};

function has(cells: Cell[]): Has {
  const keys = new Set(cells.map(headerKey));
  return (...headers) => headers.some((header) => keys.has(headerKey(header)));
}

/** A cell's text for a message. */
export const quote = (cell: Cell | undefined): string => `"${printable(textOf(cell)).slice(0, 60)}"`;

/** Finds the expected header, below any title rows, in a CSV, TSV or xlsx file. */
export async function openSheet(file: InputFile, options: ReadOptions, expected: Expectation): Promise<Sheet> {
  const { name, bytes } = file;
  refuseBeyond("bytes", bytes.length, name);
  if (startsWith(bytes, OLD_OFFICE)) {
    throw new UserError(`${name} is an old .xls workbook, or has a password. Save it as plain xlsx or CSV.`);
  }
  const notes: string[] = [];
  const grids = startsWith(bytes, ZIP)
    ? workbookGrids(file, options.sheet)
    : delimitedGrids(name, await decodeText(file, options.encoding, notes));

  let widest: Cell[] = [];
  for await (const grid of grids) {
    const at = grid.head.findIndex(({ cells }) => expected.matches(has(cells), cells));
    if (at >= 0)
      return sheetOf(
        name,
        options,
        grid,
        at,
        grid.note && !expected.isWhole?.(has(grid.head[at]!.cells)) ? [...notes, grid.note] : notes,
      );
    for (const { cells } of grid.head) if (cells.length > widest.length) widest = cells;
  }
  refuseBeyond("columns", widest.length, name);
  if (widest.length === 0) throw new UserError(`${name} is empty. It needs ${expected.description}`);
  const found = widest.slice(0, 12).map(quote).join(", ");
  throw new UserError(`${name}, line 1: no header was recognised (found ${found}). It needs ${expected.description}`);
}

function sheetOf(name: string, options: ReadOptions, grid: Grid, headerIndex: number, notes: string[]): Sheet {
  const { cells, line: headerLine } = grid.head[headerIndex]!;
  const header = cells.slice(0, cells.findLastIndex((cell) => textOf(cell) !== "") + 1);
  const keys = header.map(headerKey);
  refuseBeyond("columns", header.length, name);
  const kinds = new Set<string>();
  const note = (text: string, kind = text): void => {
    if (!kinds.has(kind)) notes.push(text);
    kinds.add(kind);
  };

  const sheet: Sheet = {
    name,
    options,
    delimiter: grid.delimiter,
    header,
    headerLine,
    notes,
    note,
    find(...headers) {
      const column = headers.map((text) => keys.indexOf(headerKey(text))).find((index) => index >= 0) ?? -1;
      const twin = column < 0 ? -1 : keys.indexOf(keys[column]!, column + 1);
      if (twin >= 0)
        sheet.fail(sheet.headerLine, twin, `column ${column + 1} has the same name. Rename or remove one.`);
      return column;
    },
    fail(line, column, problem) {
      const title = textOf(header[column]) && ` (${quote(header[column])})`;
      throw new UserError(`${name}, line ${line}, column ${column + 1}${title}: ${problem}`);
    },
    each(visit) {
      let rows = 0;
      // A lone cell or a row of totals is a footer if no data follows it, and is read as data otherwise.
      let lone: { cells: Cell[]; line: number }[] = [];
      const pass = (row: Cell[], line: number): void => {
        refuseBeyond("cells", ++rows * header.length, name);
        // The header may end in columns without a name, which can hold remarks.
        if (row.length < header.length || row.length > cells.length) checkWidth(sheet, row, line);
        visit(row, line);
      };
      grid.each((row, line) => {
        if (line <= sheet.headerLine) return;
        if (row[0] === header[0] && header.every((cell, column) => textOf(cell) === textOf(row[column]))) {
          note(`${name}, line ${line} repeats the header and was passed over.`);
        } else if (looksLikeFooter(row)) {
          if (textOf(row[0]).startsWith("#")) note(`${name}, line ${line} is a comment and was passed over.`);
          else lone.push({ cells: row, line });
        } else {
          for (const early of lone) pass(early.cells, early.line);
          if (lone.length > 0) lone = [];
          pass(row, line);
        }
      });
      if (rows === 0)
        throw new UserError(`${name}, line ${sheet.headerLine}: the header has no rows of data below it.`);
      for (const { cells, line } of lone)
        note(`${name}, line ${line} (${quote(cells[0])}) is a footer and was passed over.`);
    },
  };
  return sheet;
}

const looksLikeFooter = (row: Cell[]): boolean =>
  row.every((cell, column) => column === 0 || textOf(cell) === "") ||
  (/^(grand )?(totals?|sum):?$/i.test(textOf(row[0])) && row.some((cell) => textOf(cell) === ""));

function checkWidth(sheet: Sheet, row: Cell[], line: number): void {
  const width = sheet.header.length;
  if (row.length < width) {
    sheet.fail(
      line,
      row.length,
      `the row ends after ${row.length} of ${width} cells. Complete it; a missing value is an empty cell.`,
    );
  }
  const extra = row.findIndex((cell, column) => column >= width && textOf(cell) !== "");
  if (extra >= 0) {
    sheet.fail(
      line,
      extra,
      `the row has more cells than the header's ${width}. Put quotes around any value that holds the delimiter.`,
    );
  }
}
