// Step 2 of reading: which rows are the header, and what each column is called.
import { itemAt, unique } from "../../common/collections.ts";
import { parseAge } from "./ages.ts";
import { looksLikeDate } from "./dates.ts";
import { type Cell, type GridRow, type Header, isMissing, isNumeric, isYear, textOf } from "./grid.ts";
import { sexNamed } from "./words.ts";

/** A row of data has a date where the row beside it has one too. A header of days has counts there. */
export function sharesDates(head: readonly GridRow[], index: number): boolean {
  const isDate = (cell: Cell | undefined): boolean => !/^\d+$/.test(textOf(cell)) && looksLikeDate(cell ?? null);
  const column = head[index]?.cells.findIndex(isDate) ?? -1;
  const hasDate = (row: GridRow | undefined): boolean => isDate(row?.cells[column]);
  return (
    hasDate(head[index + 1] ?? head[index - 1]) &&
    (isData(itemAt(head, index)) || hasDate(head[index + 2] ?? head[index - 2]))
  );
}

/** A row of data can have a label such as "Country", and then the row beside it has that label too. */
export function sharesLabels(head: readonly GridRow[], index: number): boolean {
  const [row, beside] = [itemAt(head, index), head[index + 1] ?? head[index - 1]];
  const isShared = (cell: Cell, column: number): boolean => isWord(cell) && cell === beside?.cells[column];
  return isData(row) && row.cells.some(isShared);
}

const isValue = (text: string): boolean => isNumeric(text) || looksLikeDate(text);

const isWord = (cell: Cell | undefined): boolean => !isMissing(cell) && !isValue(textOf(cell));

/** In the upper rows, a label also holds for the empty cells to its right, as when they are merged. */
export function headerOf(rows: readonly GridRow[], width = 0): Header {
  const texts = rows.map(({ cells }) => cells.map(textOf));
  const lowest = texts.at(-1) ?? [];
  const labels = Array.from({ length: Math.max(width, ...texts.map((row) => row.length)) }, (_, column) => {
    for (const row of texts.slice(0, -1))
      if (lowest[column] && lowest[column - 1]) row[column] ||= row[column - 1] ?? "";
    return unique(texts.map((row) => row[column] ?? "")).filter(Boolean);
  });
  return { lines: rows.map(({ line }) => line), labels };
}

const filled = (row: GridRow | undefined): string[] => (row?.cells ?? []).map(textOf).filter(Boolean);

/** Whether a row holds numbers or dates that are values, and not the years, days or ages of a header. */
function isData(row: GridRow): boolean {
  const values = filled(row).filter(isValue);
  const areAges = values.length > 4 && values.every((text, at) => +text === 0 || +text > +(values[at - 1] ?? Infinity));
  const areLabels = values.every(isYear) || values.every(looksLikeDate) || (areAges && +(values.at(-1) ?? 0) > 0);
  return values.length === 1 || (values.length > 1 && !areLabels);
}

/** In a header of several rows, some label stands over several columns, and the first column has just one label. */
function belongTogether(upper: GridRow | undefined, lower: GridRow | undefined): boolean {
  if (!upper || !lower || lower.line !== upper.line + 1 || isData(upper) || isData(lower)) return false;
  const spans = unique(filled(upper)).length < Math.max(upper.cells.length, lower.cells.length);
  if (filled(upper).length < 2 || filled(lower).length < 2 || !spans) return false;
  if (unique(filled(upper).map(sexNamed)).filter(Boolean).length === 2 && filled(lower).length > filled(upper).length)
    return true;
  const [above, below] = [textOf(upper.cells[0]), textOf(lower.cells[0])];
  return below === "" || below === above || (above === "" && unique(filled(lower)).length < filled(lower).length);
}

/** The header that a row is part of. */
export function headerAround(head: readonly GridRow[], index: number): Header {
  let [first, last] = [index, index];
  while (belongTogether(head[first - 1], head[first])) first--;
  while (belongTogether(head[last], head[last + 1])) last++;
  return headerOf(head.slice(first, last + 1));
}

/** By the table's shape alone: the header is what stands above the first rows of data. */
export function headerByShape(head: readonly GridRow[]): Header {
  const most = Math.max(...head.map((row) => filled(row).length));
  const isWide = (row: GridRow | undefined): boolean => filled(row).length > most / 2;
  const first = head.findIndex((row, at) => isWide(row) && isData(row) && isData(head[at + 1] ?? row));
  const above = head.slice(0, Math.max(first, 0)).findLastIndex((row) => isWide(row) && !isData(row));
  if (above >= 0) return headerAround(head, above);
  const top = head[first] ?? head.find(isWide);
  const isBare = head[first] && filled(top).every((text) => isNumeric(text) || parseAge(text));
  return headerOf(top && !isBare ? [top] : [], isBare ? most : 0);
}
