export type Cell = string | number | boolean | Date | null;

/** A way of seeing a file as rows of cells: one sheet of a workbook, or text under one delimiter. */
export interface Grid {
  /** Null for a workbook. */
  delimiter: string | null;
  /** The first rows, among which the header is looked for. Empty rows do not count. */
  head: { cells: Cell[]; line: number }[];
  /** Visits the rows that are not empty, each with the line on which it starts. */
  each(visit: (cells: Cell[], line: number) => void): void;
  /** What to tell the user if this grid is the one that is read. */
  note?: string | undefined;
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

export const isEmptyRow = (cells: readonly Cell[]): boolean => cells.every((cell) => textOf(cell) === "");
