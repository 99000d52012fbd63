// The one place where bytes become a header and rows, whatever program saved them.
import { gunzipSync } from "node:zlib";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { hint } from "../../common/suggest.ts";
import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import { LIMITS, refuseBeyond } from "../limits.ts";
import { asUtf8 } from "./decode.ts";
import { delimitedGrids } from "./delimited.ts";
import { GZIP, OLD_OFFICE, startsWith, ZIP } from "./file-kinds.ts";
import { type Cell, type Grid, isBlank, quote, textOf } from "./grid.ts";
import { type Has, headerKey, headersIn, type Sheet, sheetOf } from "./sheet.ts";
import { workbookGrids } from "./workbook.ts";

/** What a reader expects: a test for its header, and the same in words. */
export interface Expectation {
  matches(has: Has, header: Cell[]): boolean;
  /** Whether such a header is known to be on the only sheet that matters, so that other sheets need no note. */
  isWhole?(has: Has): boolean;
  /** Whether a sheet's name says that it holds something else, so that it is tried last. */
  isUnlikely?(sheet: string): boolean;
  description: string;
  /** What to try, given the row that looks most like a header and the rows below it. */
  advise?(header: Cell[], rows: Cell[][]): string;
}

const MOST_NAMED = 40;

async function* gridsOf(
  file: InputFile,
  options: ReadOptions,
  notes: string[],
  isUnlikely?: Expectation["isUnlikely"],
): AsyncGenerator<Grid> {
  refuseBeyond("bytes", file.bytes.length, file.name);
  const { name } = file;
  const bytes = startsWith(file.bytes, GZIP) ? gunzipped(file) : file.bytes;
  if (startsWith(bytes, ZIP) || startsWith(bytes, OLD_OFFICE)) {
    yield* workbookGrids({ name, bytes }, startsWith(bytes, ZIP), options.sheet, isUnlikely);
  } else {
    yield* delimitedGrids(name, await asUtf8({ name, bytes }, options.encoding, notes));
  }
}

function gunzipped({ name, bytes }: InputFile): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.bytes });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") refuseBeyond("bytes", LIMITS.bytes + 1, `${name}, unpacked,`);
    throw new UserError(`${name} could not be unpacked (${messageOf(error)}). Download it again.`);
  }
}

/** Each table of the expected kind, below any title rows: one in a text file, and perhaps several in a workbook. */
export async function* openSheets(file: InputFile, options: ReadOptions, expected: Expectation): AsyncGenerator<Sheet> {
  const notes: string[] = [];
  let likeliest: Grid["head"] = [];
  let isFound = false;
  for await (const grid of gridsOf(file, options, notes, expected.isUnlikely)) {
    const at = grid.head.findIndex(({ cells }) => expected.matches(headersIn(cells), cells));
    const header = grid.head[at];
    if (!header) {
      const candidate = fromLikeliestHeader(grid.head);
      if (headerLikeness(candidate[0]?.cells) > headerLikeness(likeliest[0]?.cells)) likeliest = candidate;
      continue;
    }
    refuseUnknownColumns(file.name, options, header);
    const isNoted = grid.note && !expected.isWhole?.(headersIn(header.cells));
    isFound = true;
    yield sheetOf(file.name, options, grid, at, isNoted ? [...notes, grid.note as string] : [...notes]);
    if (grid.delimiter !== null) return;
  }
  if (!isFound) throw notUnderstood(file.name, options, expected, likeliest);
}

export async function openSheet(file: InputFile, options: ReadOptions, expected: Expectation): Promise<Sheet> {
  return (await openSheets(file, options, expected).next()).value;
}

/** Whether any of a file's first rows holds this header. */
export async function hasColumn(file: InputFile, options: ReadOptions, header: string): Promise<boolean> {
  for await (const { head } of gridsOf(file, options, [])) {
    if (head.some(({ cells }) => headersIn(cells)(header))) return true;
  }
  return false;
}

/** A header is the first of the rows with the most cells filled. */
const headerLikeness = (cells: Cell[] = []): number => cells.filter((cell) => !isBlank(cell)).length;

function fromLikeliestHeader(head: Grid["head"]): Grid["head"] {
  const filled = head.map(({ cells }) => headerLikeness(cells));
  // A header may lack the name of a first column of row numbers.
  return head.slice(
    filled.findIndex((count) => count >= Math.max(2, Math.max(...filled) - 1) || count === Math.max(...filled)),
  );
}

function refuseUnknownColumns(name: string, options: ReadOptions, { cells, line }: Grid["head"][0]): void {
  const named = [
    ...Object.entries(options.columns ?? {}).map(([role, header]) => [header, `for the ${role}`]),
    ...Object.keys(options.where ?? {}).map((header) => [header, "to choose rows by"]),
    ...(options.groupBy ? [[options.groupBy, "to group by"]] : []),
  ];
  const keys = new Set(cells.map(headerKey));
  for (const [header, purpose] of named) {
    if (header === undefined || keys.has(headerKey(header))) continue;
    const headers = cells.map(textOf).filter((text) => text !== "" && !/^\d/.test(text));
    throw new UserError(
      `${name}, line ${line}: there is no column "${header}" ${purpose}. ${hint(header, headers)}`.trim(),
    );
  }
}

function notUnderstood(
  name: string,
  options: ReadOptions,
  expected: Expectation,
  [header, ...rows]: Grid["head"],
): UserError {
  if (!header) return new UserError(`${name} is empty. It needs ${expected.description}`);
  refuseBeyond("columns", header.cells.length, name);
  refuseUnknownColumns(name, options, header);
  const found = list(header.cells.filter((cell) => !isBlank(cell)).map(quote), MOST_NAMED);
  const advice =
    expected.advise?.(
      header.cells,
      rows.map(({ cells }) => cells),
    ) ?? 'In a config, "columns" of the source can name other headers.';
  return new UserError(
    `${name}, line ${header.line}: the header was not understood. It has ${found}. It needs ${expected.description}\n${advice}`,
  );
}
