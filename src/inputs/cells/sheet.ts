// A table's header and its rows of data: without titles and footers, with labels renamed and columns turned into rows.
import { entryOf, memoize } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { type Message, say, spelled } from "../../common/message.ts";
import { fileWarning, type Notice } from "../../common/notice.ts";
import { hint } from "../../common/suggest.ts";
import type { ColumnRole, ReadOptions } from "../../config/read-options.ts";
import { refuseBeyond } from "../limits.ts";
import type { Cell, Grid, GridRow, Header, Visit } from "./grid.ts";
import { headerKey, isBlank, isMissing, isNumeric, isYear, keysOfHeader, quote, textOf } from "./grid.ts";

import type { Question } from "./question.ts";

export class Refusal extends UserError {
  readonly sheet: Sheet;
  readonly questions: Question[];
  /** The roles for which no column is known, if that is the problem. */
  lacking?: ColumnRole[];

  constructor(message: Message, line: number, sheet: Sheet, questions: Question[]) {
    super(message, "bad-file", { file: sheet.name, line });
    this.sheet = sheet;
    this.questions = questions;
  }
}

/** Columns whose headers are the values of keys. Each becomes a row, with a cell for each key and then its value. */
export interface Turned {
  names: string[];
  columns: { column: number; labels: string[] }[];
}

export class Sheet {
  readonly name: string;
  readonly options: ReadOptions;
  readonly grid: Grid;
  readonly source: Header;
  /** Each column's name. Those of `turned` come last. */
  readonly header: string[];
  readonly headerLine: number;
  readonly turned: Turned | undefined;
  /** What was assumed or skipped. Callers show these. */
  readonly notes: Notice[];
  /** Questions that go with those notes. The file can be read without their answers. */
  readonly doubts: Question[] = [];
  /** While a turned row is visited, the column that it comes from. */
  turnedFrom = -1;
  /** How many columns the file itself has. */
  readonly width: number;
  readonly #keys: string[][];
  readonly #noted = new Set<string>();

  constructor(name: string, options: ReadOptions, grid: Grid, source: Header, notes: Notice[], turned?: Turned) {
    const { labels, lines } = source;
    const named = lines.length === 0 ? labels : labels.slice(0, labels.findLastIndex(({ length }) => length > 0) + 1);
    refuseBeyond("columns", named.length, name);
    refuseBeyond("cells", (grid.lines - 1) * named.length, name);
    this.name = name;
    this.options = options;
    this.grid = grid;
    this.source = source;
    this.header = [...named.map((own, column) => own.join(" ") || `column ${column + 1}`), ...(turned?.names ?? [])];
    this.headerLine = lines.at(-1) ?? 0;
    this.turned = turned;
    this.notes = [...notes];
    this.width = named.length;
    this.#keys = keysOfHeader([...named, ...(turned?.names ?? []).map((one) => [one])]);
    for (const { column } of turned?.columns ?? []) this.#keys[column] = [];
  }

  /** The same table under another reading. */
  with(options: ReadOptions, turned?: Turned): Sheet {
    return new Sheet(this.name, options, this.grid, this.source, this.notes, turned);
  }

  nameOf = (column: number): string => this.header[column] ?? "";

  findAll = (headers: readonly string[] = []): number[] => headers.map((header) => this.find(header));

  /** The first rows of data, as they stand in the file. */
  get firstRows(): GridRow[] {
    return this.grid.head.filter(({ line }) => line > this.headerLine);
  }

  /** Adds a warning. Of those with one code, only the first that names a line is kept. */
  note(code: string, message: Message, line?: number, doubt?: Question): void {
    const kind = line === undefined ? spelled(message) : code;
    if (this.#noted.has(kind)) return;
    this.#noted.add(kind);
    this.notes.push(fileWarning(code, this.name, line, message));
    if (doubt) this.doubts.push(doubt);
  }

  /** The position of the first of these headers that the sheet has, or -1. Case and punctuation do not matter. */
  find(...headers: readonly string[]): number {
    for (const isWhole of this.source.lines.length > 1 ? [true, false] : [true]) {
      for (const key of headers.map(headerKey)) {
        const fits = (keys: string[]): boolean => (isWhole ? keys[0] === key : keys.includes(key));
        const [first, last] = [this.#keys.findIndex(fits), this.#keys.findLastIndex(fits)];
        // Tables that stand side by side each have their own copy of a key.
        const differ = ({ cells }: GridRow): boolean => textOf(cells[first]) !== textOf(cells[last]);
        const isCopy = this.source.lines.length > 1 && !this.firstRows.some(differ);
        if (first !== last && last < this.width && !isCopy)
          this.fail(this.headerLine, last, `column ${first + 1} has the same name. Rename or remove one.`);
        if (last >= 0) return last;
      }
    }
    return -1;
  }

  /** The same for a header that the user gave, which must exist. */
  need(header: string, purpose: string): number {
    // Headers such as "Deaths" and "% deaths" have one key, and the exact spelling tells them apart.
    const exact = this.header.indexOf(header);
    const column = exact >= 0 && exact === this.header.lastIndexOf(header) ? exact : this.find(header);
    const others = this.header.filter((text) => !/^\d/.test(text));
    if (column < 0)
      this.fail(this.headerLine, -1, `there is no column "${header}" ${purpose}. ${hint(header, others)}`);
    return column;
  }

  /** The position of the column that the user named for this role, or else of the first of the known headers. */
  column(role: ColumnRole, known: readonly string[]): number {
    const named = this.options.columns?.[role];
    return named === undefined ? this.find(...known) : this.need(named, `for the ${role}`);
  }

  /** Throws an error that names the file, the line and the column. */
  fail(line: number, column: number, problem: Message, ...questions: Question[]): never {
    throw this.refusal(line, column, problem, ...questions);
  }

  refusal(line: number, column: number, problem: Message, ...questions: Question[]): Refusal {
    const real = column < this.width || !this.turned ? column : this.turnedFrom;
    const where = real < 0 ? "" : `, column ${real + 1} (${quote(this.header[real])})`.replace(' ("")', "");
    const shown = Math.max(line, 1);
    const message = typeof problem === "string" ? problem.trim() : problem;
    return new Refusal(say`${this.name}, line ${`${shown}${where}`}: ${message}`, shown, this, questions);
  }

  /**
   * Visits each row that `where` keeps. The others go to `filtered`, with the column that rules them out. A row
   * is turned into many only if a turned column is among those that the visit `looksAt`.
   */
  each(visit: Visit, filtered?: (cells: Cell[], line: number, column: number) => void, looksAt?: number[]): void {
    const conditions = Object.entries(this.options.where ?? {}).map(([header, values]) => {
      const wanted = [values].flat().map((value) => textOf(value).toLowerCase());
      const seen = new Map<Cell | undefined, boolean>();
      const keeps = (cell: Cell | undefined): boolean =>
        seen.get(cell) ?? (seen.set(cell, wanted.includes(textOf(cell).toLowerCase())).get(cell) as boolean);
      return { column: this.need(header, "to choose rows by"), values, seen, keeps };
    });
    const renames = Object.entries(this.options.rename ?? {}).map(([header, labels]) => ({
      column: this.need(header, "to rename labels in"),
      renamed: memoize((cell: Cell): Cell => entryOf(labels, textOf(cell)) ?? cell),
    }));
    const isOnce = looksAt?.concat(conditions.map(({ column }) => column)).every((column) => column < this.width);
    let [rows, kept] = [0, 0];
    // A visit may itself look through all rows.
    const outer = this.turnedFrom;

    const offer: Visit = (cells, line) => {
      const row = renames.length > 0 ? [...cells] : cells;
      for (const { column, renamed } of renames) if (column < row.length) row[column] = renamed(row[column] ?? null);
      const unmet = conditions.length > 0 && conditions.find(({ column, keeps }) => !keeps(row[column]));
      if (unmet) return filtered?.(row, line, unmet.column);
      kept++;
      if (!this.turned) this.#checkWidth(row, line);
      visit(row, line);
    };
    this.#eachDataRow((cells, line) => {
      rows++;
      if (!this.turned) return offer(cells, line);
      this.#checkWidth(cells, line);
      const row = this.header.map((_, column) => cells[column] ?? null);
      for (const { column, labels } of isOnce ? this.turned.columns.slice(0, 1) : this.turned.columns) {
        this.turnedFrom = column;
        for (let at = this.width; at < row.length - 1; at++) row[at] = labels[at - this.width] ?? null;
        row[row.length - 1] = row[column] ?? null;
        offer(row, line);
      }
      this.turnedFrom = outer;
    });

    if (rows === 0) this.fail(this.headerLine, -1, "the header has no rows of data below it.");
    const unmet = conditions.find(({ seen }) => ![...seen.values()].includes(true)) ?? conditions.at(-1);
    if (kept > 0 || !unmet) return;
    const together = conditions.length > 1 ? " that the other conditions keep" : "";
    const [wanted, held] = [[unmet.values].flat().map(quote).join(" or "), list([...unmet.seen.keys()].map(quote), 6)];
    this.fail(this.headerLine, unmet.column, `no row${together} has ${wanted}. It contains ${held}.`);
  }

  #eachDataRow(visit: Visit): void {
    const header = this.grid.head.find(({ line }) => line === this.source.lines[0])?.cells ?? [];
    // A lone cell or a row of totals is a footer if no data follows it, and is read as data otherwise.
    let lone: GridRow[] = [];
    let [lastLine, otherTable] = [0, 0];
    this.grid.each((row, line) => {
      if (line <= this.headerLine || otherTable > 0) return;
      if (row[0] === header[0] && header.every((cell, column) => textOf(cell) === textOf(row[column]))) {
        this.note("repeated-header", "the line repeats the header and was skipped.", line);
      } else if (this.grid.delimiter === null && isBlank(row[0]) && row.slice(0, this.width).every(isBlank)) {
        this.note("beside-table", "the line contains something only to the right of the table, and was skipped.", line);
      } else if (lastLine > 0 && line > lastLine + 1 && startsTable(row, this.firstRows)) {
        otherTable = line;
        this.note("second-table", "another table starts here, below the first. It was not read.", line);
      } else if (!looksLikeFooter(row)) {
        lastLine = line;
        if (lone.length > 0) {
          for (const early of lone) visit(early.cells, early.line);
          lone = [];
        }
        visit(row, line);
      } else if (textOf(row[0]).startsWith("#")) {
        this.note("comment-skipped", "the line is a comment and was skipped.", line);
      } else {
        lone.push({ cells: row, line });
      }
    });
    const more = lone.length > 1 ? ", as were the lines after it" : "";
    if (lone[0])
      this.note("footer-skipped", `${quote(lone[0].cells[0])} is a footer and was skipped${more}.`, lone[0].line);
  }

  /** A workbook's row ends at its last value, and can hold remarks anywhere to the right. */
  #checkWidth(row: Cell[], line: number): void {
    const width = this.width;
    if (this.grid.delimiter === null || (row.length >= width && row.length <= this.source.labels.length)) return;
    if (row.length < width) {
      const problem = `the row ends after ${row.length} of ${width} cells. Complete it; a missing value is an empty cell.`;
      this.fail(line, row.length, problem);
    }
    const extra = row.findIndex((cell, column) => column >= width && !isBlank(cell));
    const problem = `the row has more cells than the header's ${width}. Put quotes around any value that contains the delimiter.`;
    if (extra >= 0) this.fail(line, extra, problem);
  }
}

/** Whether a row below a table is the header of another: it has a word where the first has a number, and no value but years. */
function startsTable(cells: Cell[], [first]: readonly GridRow[]): boolean {
  const isValue = (text: string): boolean => /^[-+]?\d/.test(text) && !isYear(text);
  const replacesNumber = (cell: Cell, column: number): boolean =>
    !isMissing(cell) && !isNumeric(textOf(cell)) && isNumeric(textOf(first?.cells[column]));
  return !cells.map(textOf).some(isValue) && cells.some(replacesNumber);
}

function looksLikeFooter(row: Cell[]): boolean {
  let blanks = 0;
  for (let column = 1; column < row.length; column++) if (isBlank(row[column])) blanks++;
  if (blanks === row.length - 1) return true;
  // R pads a note's row with NA.
  if (typeof row[0] === "string" && row[0].length > 60 && row.slice(1).every(isMissing)) return true;
  return blanks > 0 && /^(grand )?(totals?|sum):?$/i.test(textOf(row[0]));
}
