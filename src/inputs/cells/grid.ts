import { printable } from "../../common/escape.ts";
import type { Notice } from "../../common/notice.ts";

export type Cell = string | number | boolean | Date | null;

/** Gets a row and the line on which it starts. */
export type Visit = (cells: Cell[], line: number) => void;

export interface GridRow {
  cells: Cell[];
  line: number;
}

/** A way of seeing a file as rows of cells: one sheet of a workbook, or text under one delimiter. */
export interface Grid {
  /** Null for a workbook. */
  delimiter: string | null;
  /** The first rows, among which the header is looked for. Empty rows do not count. */
  head: GridRow[];
  /** About how many rows there are. */
  lines: number;
  /** Visits the rows that are not empty. */
  each(visit: Visit): void;
  /** What to tell the user if this grid is the one that is read. */
  note?: Notice | undefined;
}

export const HEAD_ROWS = 60;

/** A cell as trimmed text. Invisible characters that spreadsheets and web pages leave behind are dropped. */
export function textOf(cell: Cell | undefined): string {
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "invalid date" : cell.toISOString().slice(0, 10);
  const text = String(cell ?? "").trim();
  return /[\u00a0\u200b\ufeff"]/.test(text)
    ? text
        .replace(/[\u200b\ufeff]/g, "")
        .replaceAll("\u00a0", " ")
        .replace(/^=?"([^"]*)"$/, "$1")
        .trim()
    : text;
}

export function isBlank(cell: Cell | undefined): boolean {
  // Nearly every cell starts with a letter or a digit, and millions are asked about.
  if (typeof cell === "number") return false;
  const first = typeof cell === "string" ? cell.charCodeAt(0) : 0;
  return first > 0x22 && first < 0x7f && first !== 0x3d ? false : textOf(cell) === "";
}

const MISSING = /^(|na|n\/a|#n\/a|nan|null|none|\\n|[-–—:]|\.{1,3}|…)$/i;

export const isMissing = (cell: Cell | undefined): boolean => MISSING.test(textOf(cell));

/** Whether text looks like a number, in any country's way of writing one. */
export const isNumeric = (text: string): boolean =>
  /^[-+−(]?[\s.,'’]*\d[\d\s.,'’]*(e[-+]?\d+)?[%)]?$/i.test(text.normalize("NFKC"));

/** A year, or a period such as 2015-2020. */
export const isYear = (text: string): boolean => /^X?(1[89]|2[01])\d\d([-–]\d{4})?$/.test(text);

export const isEmptyRow = (cells: readonly Cell[]): boolean => cells.every(isBlank);

export interface Header {
  lines: number[];
  /** Each column's labels, from the top row down. */
  labels: string[][];
}

export function headerKey(cell: Cell | undefined): string {
  const text = textOf(cell).toLowerCase();
  return text.replace(/[^\p{L}\p{N}]/gu, "") || text;
}

/** Each column is found by its whole name, or else by one of its labels. One without a name is `column 1` and so on. */
export const keysOfHeader = (labels: string[][]): string[][] =>
  labels.map((own, column) => [own.join(" ") || `column ${column + 1}`, ...own].map(headerKey));

/** A cell's text for a message. */
export const quote = (cell: Cell | undefined): string => `"${printable(textOf(cell)).slice(0, 60)}"`;

/** A spreadsheet may show a week or an age of 4 as `4.0` or `4E+00`. */
export function plainNumber(cell: Cell | undefined): string {
  const text = textOf(cell).normalize("NFKC");
  return /^\d+([.,]0+|([.,]\d+)?e\+?\d+)$/i.test(text) ? String(Number(text.replace(",", "."))) : text;
}
