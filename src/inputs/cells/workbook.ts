// Workbooks: xlsx, xls and ods.

import type { CellObject, ParsingOptions, Range, WorkBook } from "@e965/xlsx";
import { memoize } from "../../common/collections.ts";
import { dayOf, isoOf } from "../../common/dates.ts";
import { isUserError, messageOf, UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { say } from "../../common/message.ts";
import { fileWarning } from "../../common/notice.ts";
import { tellProgress } from "../../common/progress.ts";
import { type InputFile, readingHint } from "../../config/read-options.ts";
import { refuseBeyond } from "../limits.ts";
import { bufferOf, startsWith } from "./file-kinds.ts";
import { type Cell, type Grid, HEAD_ROWS, isEmptyRow } from "./grid.ts";

type Library = typeof import("@e965/xlsx");
type Zip = typeof import("fflate");
type Cells = (CellObject | undefined)[][];
type Parsed = { book: WorkBook; cells: Cells };

const WORKSHEET = /worksheets\/[^/]+\.(xml|bin)$/;
const NEEDED_PART = /\.(xml|rels|bin)$|^mimetype$/;
const OPTIONS: ParsingOptions = { dense: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false };
const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};
/** How a program that writes formulas without computing them ends their cells. */
const UNCOMPUTED = ["</f></c>", "</f><v/>", "</f><v />", "</f><v></v>"];
/** What a sheet can hold. */
const MOST_COLUMNS = 16_384;
const MOST_ROWS = 1_048_576;
const NO_VALUE = "a formula with no saved value";

/** The visible sheets, or the chosen one, each parsed only when it is asked for. Unlikely ones come last. */
export async function* workbookGrids(
  file: InputFile,
  isZip: boolean,
  chosen: string | undefined,
  isUnlikely: (sheet: string) => boolean = () => false,
): AsyncGenerator<Grid> {
  const [library, zip] = await Promise.all([import("@e965/xlsx"), import("fflate")]);
  // Excel 95 stores text in the code page of the machine that saved it.
  if (!isZip) library.set_cptable(await import("@e965/xlsx/dist/cpexcel.full.mjs"));
  const read = sheetReader(library, isZip ? zip : undefined, file);
  try {
    // The library would take anything else for text, and find a table in it.
    if (!isZip && !startsWith(file.bytes.subarray(4), [0xa1, 0xb1, 0x1a, 0xe1])) throw new Error("it is damaged");
    const outline = read(null).book;
    const names = outline.SheetNames;
    const visible = names.filter((_, index) => !outline.Workbook?.Sheets?.[index]?.Hidden);
    if (names.length === 0) throw new Error("it has no sheet");
    const wanted =
      names.find((name) => name === chosen) ?? names.find((name) => name.toLowerCase() === chosen?.toLowerCase());
    if (chosen && !wanted)
      throw new UserError(`${file.name} has no sheet "${chosen}". Choose from: ${names.join(", ")}.`);

    const likelyFirst = visible.toSorted((a, b) => Number(isUnlikely(a)) - Number(isUnlikely(b)));
    for (const name of wanted ? [wanted] : likelyFirst) {
      const { book, cells } = read(names.indexOf(name));
      const labelOf = (other: string): string => `"${other}"${visible.includes(other) ? "" : " (hidden)"}`;
      const others = list(names.filter((other) => other !== name).map(labelOf), 3);
      const note = say`sheet "${name}" was read, and not ${others}. For another, use ${readingHint({ sheet: "NAME" })}.`;
      tellProgress(`reading ${file.name}: taking the rows (step 3 of 3)`);
      yield {
        ...gridOf(library, book, cells, book.Sheets[name]?.["!merges"] ?? []),
        note: wanted || !others ? undefined : fileWarning("other-sheets", file.name, undefined, note),
      };
    }
  } catch (error) {
    if (isUserError(error)) throw error;
    throw new UserError(
      `${file.name} could not be read as a workbook (${messageOf(error)}). Save it again as xlsx or CSV, with no password.`,
    );
  }
}

/** Reads the sheet at a position; with null, only the list of sheets. */
function sheetReader(library: Library, zip: Zip | undefined, file: InputFile): (index: number | null) => Parsed {
  const parse = (bytes: Uint8Array, index: number | null, options = OPTIONS): { book: WorkBook; cells?: Cells } => {
    const book = library.read(bufferOf(bytes), { ...options, sheets: index ?? [] });
    const sheet = book.Sheets[book.SheetNames[index ?? -1] ?? ""];
    return sheet ? { book, cells: sheet["!data"] ?? [] } : { book };
  };

  return (index) => {
    // Sheet 2 is nearly always the part sheet2.xml. If it is not, the parser misses its part, and is given them all.
    const guesses = [(path: string) => index !== null && path.includes(`/sheet${index + 1}.`), () => true];
    for (const isWanted of guesses) {
      tellProgress(`reading ${file.name}: unpacking (step 1 of 3)`);
      const bytes = zip ? repacked(zip, file, isWanted) : file.bytes;
      tellProgress(`reading ${file.name}: parsing the cells (step 2 of 3)`);
      const { book, cells } = parse(bytes, index);
      if (index === null) return { book, cells: [] };
      if (!cells) continue;
      if (UNCOMPUTED.some((ending) => bufferOf(bytes).includes(ending))) {
        markUncomputed(cells, parse(bytes, index, { ...OPTIONS, cellFormula: true, sheetStubs: true }).cells ?? []);
      }
      return { book, cells };
    }
    throw new Error(`sheet ${(index ?? 0) + 1} is damaged`);
  };
}

/** The archive with only the wanted sheets, uncompressed. Nothing is unpacked if it would be too much. */
function repacked(zip: Zip, { name, bytes }: InputFile, isWanted: (sheet: string) => boolean): Uint8Array {
  const isNeeded = (path: string): boolean => (WORKSHEET.test(path) ? isWanted(path) : NEEDED_PART.test(path));
  let unpacked = 0;
  zip.unzipSync(bytes, {
    filter(part) {
      if (isNeeded(part.name)) unpacked += part.originalSize;
      return false;
    },
  });
  refuseBeyond("unpacked bytes", unpacked, name);
  return zip.zipSync(zip.unzipSync(bytes, { filter: (part) => isNeeded(part.name) }), { level: 0 });
}

/** Rows that hold nothing are holes in the list. They are skipped, as a damaged row number can make billions. */
function* rowsOf(cells: Cells): Generator<[index: number, row: Cells[number]]> {
  for (const key of Object.keys(cells)) {
    const row = cells[Number(key)];
    if (row && Number(key) >= 0) yield [Number(key), row];
  }
}

/** A name or a date that is merged down holds for each of its rows. A count does not: it would be added twice. */
function fillDown(cells: Cells, { s: first, e: last }: Range, isDate: (cell: CellObject) => boolean): void {
  const top = cells[first.r]?.[first.c];
  if (!top || !(isDate(top) || /\p{L}/u.test(String(top.v)))) return;
  for (let index = first.r + 1; index <= Math.min(last.r, MOST_ROWS); index++) {
    const row = cells[index];
    if (row?.some((cell) => cell?.v !== undefined)) row[first.c] = top;
  }
}

/** Without its formula such a cell is empty, and with it the library makes it zero. Neither may pass for its value. */
function markUncomputed(cells: Cells, withFormulas: Cells): void {
  for (const [line, row] of rowsOf(withFormulas)) {
    row.forEach((cell, column) => {
      if (!cell?.f || cells[line]?.[column]) return;
      cells[line] ??= [];
      cells[line][column] = { t: "s", v: NO_VALUE };
    });
  }
}

function gridOf(library: Library, book: WorkBook, cells: Cells, merges: Range[]): Grid {
  const epoch = dayOf(book.Workbook?.WBProps?.date1904 ? "1904-01-01" : "1899-12-30");
  const isDateFormat = memoize((format: string): boolean => library.SSF.is_date(format));
  const isDate = (cell: CellObject | undefined): boolean =>
    typeof cell?.v === "number" && cell.v >= 1 && cell.v < 1e6 && isDateFormat(String(cell.z ?? "General"));
  function contentOf(cell: CellObject | undefined): Cell {
    if (cell?.t === "e") return ERRORS[cell.v as number] ?? "#ERROR!";
    // A tenth of a second is added, as midnight may be stored as a little less.
    return isDate(cell) ? isoOf(epoch + Math.floor((cell?.v as number) + 1e-6)) : (cell?.v ?? null);
  }

  for (const merged of merges) fillDown(cells, merged, isDate);
  const rows: Grid["head"] = [];
  for (const [index, row] of rowsOf(cells)) {
    if (row.length > MOST_COLUMNS) throw new Error(`row ${index + 1} has a cell past the last column`);
    const values = row.map(contentOf);
    if (!isEmptyRow(values)) rows.push({ cells: values, line: index + 1 });
  }
  const each: Grid["each"] = (visit) => {
    for (const row of rows) visit(row.cells, row.line);
  };
  const head = rows
    .slice(0, HEAD_ROWS)
    .map(({ cells, line }) => ({ cells: Array.from(cells, (cell) => cell ?? null), line }));
  return { delimiter: null, head, lines: rows.length, each };
}
