// A table's header and its rows of data: without titles, footers, and the rows that `where` does not keep.
import { UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { type ColumnRole, headersOf, type ReadOptions } from "../../config/read-options.ts";
import { refuseBeyond } from "../limits.ts";
import { type Cell, type Grid, isBlank, quote, textOf, type Visit } from "./grid.ts";

export interface Sheet {
  name: string;
  options: ReadOptions;
  /** Null for a workbook. */
  delimiter: string | null;
  /** The text of the first row above the header, if any. */
  title: string;
  header: Cell[];
  headerLine: number;
  /** What was assumed or passed over. Readers add to it, and callers show it. */
  notes: string[];
  /** Adds a note, unless one of its kind is there already. */
  note(text: string, kind?: string): void;
  /** The position of the first of these headers that the sheet has, or -1. Case and punctuation do not matter. */
  find(...headers: string[]): number;
  /** The position of the column that the user named for this role, or else of the first of the known headers. */
  column(role: ColumnRole, known: readonly string[]): number;
  /** Visits each row of data. Every row has at least as many cells as the header. */
  each(visit: Visit): void;
  /** Throws an error that names the file, the line and the column. */
  fail(line: number, column: number, problem: string): never;
}

/** Whether a row holds any of these headers. */
export type Has = (...headers: string[]) => boolean;

export function headerKey(cell: Cell): string {
  const text = textOf(cell).toLowerCase();
  return text.replace(/[^\p{L}\p{N}]/gu, "") || text;
}

export function headersIn(cells: Cell[]): Has {
  const keys = new Set(cells.map(headerKey));
  return (...headers) => headers.some((header) => keys.has(headerKey(header)));
}

export function sheetOf(name: string, options: ReadOptions, grid: Grid, headerIndex: number, notes: string[]): Sheet {
  const { cells, line: headerLine } = grid.head[headerIndex] as Grid["head"][0];
  const header = cells.slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1);
  const keys = header.map(headerKey);
  refuseBeyond("columns", header.length, name);
  refuseBeyond("cells", (grid.lines - 1) * header.length, name);
  const kinds = new Set<string>();

  const sheet: Sheet = {
    name,
    options,
    delimiter: grid.delimiter,
    title: headerIndex > 0 ? (grid.head[0]?.cells ?? []).map(textOf).join(grid.delimiter ?? " ") : "",
    header,
    headerLine,
    notes,
    note(text, kind = text) {
      if (!kinds.has(kind)) notes.push(text);
      kinds.add(kind);
    },
    find(...headers) {
      const column = headers.map((text) => keys.indexOf(headerKey(text))).find((index) => index >= 0) ?? -1;
      const twin = column < 0 ? -1 : keys.indexOf(keys[column] as string, column + 1);
      if (twin >= 0) sheet.fail(headerLine, twin, `column ${column + 1} has the same name. Rename or remove one.`);
      return column;
    },
    column(role, known) {
      // Headers such as "Deaths" and "% deaths" have one key, and the exact spelling tells them apart.
      const exact = header.flatMap((cell, column) => (textOf(cell) === options.columns?.[role] ? [column] : []));
      return exact.length === 1 ? (exact[0] as number) : sheet.find(...headersOf(options, role, known));
    },
    fail(line, column, problem) {
      const title = textOf(header[column]) && ` (${quote(header[column])})`;
      throw new UserError(`${name}, line ${line}, column ${Math.max(column, 0) + 1}${title}: ${problem}`);
    },
    each: (visit) => eachKeptRow(sheet, grid, cells.length, visit),
  };
  return sheet;
}

/** `width` counts the header's cells without a name too, whose columns can hold remarks. */
function eachKeptRow(sheet: Sheet, grid: Grid, width: number, visit: Visit): void {
  const conditions = conditionsOf(sheet);
  let rows = 0;
  let kept = 0;
  eachDataRow(sheet, grid, (row, line) => {
    rows++;
    if (conditions.length > 0 && !conditions.every(({ keeps }) => keeps(row))) return;
    kept++;
    // A workbook's row ends at its last value, and can hold remarks anywhere to the right.
    if (grid.delimiter !== null && (row.length < sheet.header.length || row.length > width))
      checkWidth(sheet, row, line);
    visit(row, line);
  });
  if (rows === 0)
    throw new UserError(`${sheet.name}, line ${sheet.headerLine}: the header has no rows of data below it.`);
  if (kept > 0) return;
  const { column, wanted, seen } = conditions.find(({ isMet }) => !isMet()) ?? (conditions.at(-1) as Condition);
  const together = conditions.length > 1 ? " that the other conditions keep" : "";
  sheet.fail(
    sheet.headerLine,
    column,
    `no row${together} has ${wanted.map(quote).join(" or ")}. It holds ${list([...seen.keys()].map(quote), 20)}.`,
  );
}

interface Condition {
  column: number;
  wanted: string[];
  /** Each cell met so far, and whether it matches. */
  seen: Map<Cell | undefined, boolean>;
  keeps(row: Cell[]): boolean;
  isMet(): boolean;
}

function conditionsOf(sheet: Sheet): Condition[] {
  return Object.entries(sheet.options.where ?? {}).map(([header, values]) => {
    const column = sheet.find(header);
    const wanted = [values].flat();
    const folded = wanted.map((value) => textOf(value).toLowerCase());
    const seen: Condition["seen"] = new Map();
    function keeps(row: Cell[]): boolean {
      const cell = row[column];
      if (!seen.has(cell)) seen.set(cell, folded.includes(textOf(cell).toLowerCase()));
      return seen.get(cell) as boolean;
    }
    return { column, wanted, seen, keeps, isMet: () => [...seen.values()].includes(true) };
  });
}

function eachDataRow(sheet: Sheet, grid: Grid, visit: Visit): void {
  const { name, header, note } = sheet;
  // A lone cell or a row of totals is a footer if no data follows it, and is read as data otherwise.
  let lone: Grid["head"] = [];
  grid.each((row, line) => {
    if (line <= sheet.headerLine) return;
    if (row[0] === header[0] && header.every((cell, column) => textOf(cell) === textOf(row[column]))) {
      note(`${name}, line ${line} repeats the header and was passed over.`);
    } else if (grid.delimiter === null && header.every((_, column) => isBlank(row[column]))) {
      note(`${name}, line ${line} holds something only to the right of the table, and was passed over.`, "beside");
    } else if (!looksLikeFooter(row)) {
      if (lone.length > 0) {
        for (const early of lone) visit(early.cells, early.line);
        lone = [];
      }
      visit(row, line);
    } else if (textOf(row[0]).startsWith("#")) {
      note(`${name}, line ${line} is a comment and was passed over.`);
    } else {
      lone.push({ cells: row, line });
    }
  });
  for (const { cells, line } of lone)
    note(`${name}, line ${line} (${quote(cells[0])}) is a footer and was passed over.`);
}

function looksLikeFooter(row: Cell[]): boolean {
  let blanks = 0;
  for (let column = 1; column < row.length; column++) if (isBlank(row[column])) blanks++;
  if (blanks === row.length - 1) return true;
  return blanks > 0 && /^(grand )?(totals?|sum):?$/i.test(textOf(row[0]));
}

function checkWidth(sheet: Sheet, row: Cell[], line: number): void {
  const width = sheet.header.length;
  if (row.length < width) {
    const problem = `the row ends after ${row.length} of ${width} cells. Complete it; a missing value is an empty cell.`;
    sheet.fail(line, row.length, problem);
  }
  const extra = row.findIndex((cell, column) => column >= width && !isBlank(cell));
  if (extra >= 0) {
    const problem = `the row has more cells than the header's ${width}. Put quotes around any value that holds the delimiter.`;
    sheet.fail(line, extra, problem);
  }
}
