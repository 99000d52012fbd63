// One sheet of the workbook: some lines of words, a header, and a row for each item. It is built column by column.

import type { Cell, CellStyle, WriteSheet } from "hucre/xlsx";
import { groupBy, isRecord, itemAt } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { extent } from "../../common/statistics.ts";
import type { Formula, Ref } from "./formula.ts";
import { formula, formulaText } from "./formula.ts";

export const FORMATS = {
  people: "#,##0",
  rate: "0.00000%",
  share: "0.00%",
  number: "0.000",
  small: "0.0E+00",
  plain: "General",
};

const filled = (rgb: string): CellStyle => ({ fill: { type: "pattern", pattern: "solid", fgColor: { rgb } } });

const FONT = { name: "Calibri", size: 11 };

export const STYLES = {
  title: { font: { ...FONT, bold: true, size: 14 } },
  header: { ...filled("E6E9ED"), font: { ...FONT, bold: true }, alignment: { wrapText: true, vertical: "bottom" } },
  input: { ...filled("DDEBF7"), font: { ...FONT, color: { rgb: "1F3F8F" } } },
  taken: filled("FDF0DC"),
  pipeline: { font: { ...FONT, italic: true, color: { rgb: "566170" } } },
} satisfies Record<string, CellStyle>;

export const PAGE_SETUP = { orientation: "landscape", fitToPage: true, fitToWidth: 1, fitToHeight: 0 } as const;
const INDENTED: CellStyle = { alignment: { horizontal: "left", indent: 1 } };

/** Bare values are labels. An `input` is from a source, and what is `taken` from the pipeline no formula can redo. */
export type Entry = Value | Ref | Formula | { input: Value } | { taken: Value };

/** Gives the cell of a row, or with `count` that many cells from there. */
export type Column = (row: number, count?: number) => Ref;

/** `own` is the column itself, as far as the row before. */
export type EntryOf<R> = (row: R, at: number, own: Column) => Entry;

export interface Sheet<R> {
  rows: readonly R[];
  /** With `pipeline`, the pipeline's own value stands beside the column, and the two are compared. */
  add(
    heading: string,
    entryOf: EntryOf<R>,
    format?: keyof typeof FORMATS,
    pipeline?: (row: R) => number | null,
  ): Column;
  /** `difference` is the largest of the sheet, if it compares anything. */
  finish(): { sheet: WriteSheet; difference: Formula | undefined };
}

const letters = (column: number): string =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

export function cellOf(entry: Entry, sheet: string, style: CellStyle = {}): Partial<Cell> {
  if (!isRecord(entry)) return { value: entry as Value, style };
  if ("input" in entry) return { value: entry.input as Value, style: { ...style, ...STYLES.input } };
  if ("taken" in entry) return { value: entry.taken as Value, style: { ...style, ...STYLES.taken } };
  const { value } = entry as Formula;
  return { formula: formulaText(entry as Formula, sheet), formulaResult: value, value, style };
}

/** `words` are the title, the equation, and any notes. */
export function sheetOf<R>(name: string, words: readonly string[], rows: readonly R[]): Sheet<R> {
  const top = words.length + 2;
  const cells = new Map<string, Partial<Cell>>(
    words.map((value, row) => [`${row},0`, { value, style: row === 0 ? STYLES.title : {} }]),
  );
  const widths: number[] = [];
  const compared: [Column, Column][] = [];

  function put(heading: string, entryOf: EntryOf<R>, style: CellStyle): Column {
    const [column, values] = [widths.length, [] as Value[]];
    const own: Column = (row, count) => ({
      sheet: name,
      address: `${letters(column)}${top + row + 1}${count ? `:${letters(column)}${top + row + count}` : ""}`,
      value: count ? values.slice(row, row + count) : (values[row] ?? null),
    });
    for (const [at, row] of rows.entries()) {
      const made = cellOf(entryOf(row, at, own), name, style);
      values.push(made.value as Value);
      const indented = column > 0 && typeof made.value === "string" && { style: INDENTED };
      if (made.value !== null) cells.set(`${top + at},${column}`, { ...made, ...indented });
    }
    const isText = values.some((value) => typeof value === "string" && value !== "");
    const header = {
      ...STYLES.header,
      alignment: { ...STYLES.header.alignment, horizontal: isText ? "left" : "right", indent: +(isText && column > 0) },
    } as const;
    cells.set(`${top - 1},${column}`, { value: heading, style: header });
    widths.push(
      isText
        ? Math.min(column > 0 ? 100 : 32, extent([12, ...values.map((value) => String(value).length * 1.15 + 3)])[1])
        : 14,
    );
    return own;
  }

  return {
    rows,
    add(heading, entryOf, format = "plain", pipeline) {
      const own = put(heading, entryOf, { numFmt: FORMATS[format] });
      if (pipeline) compared.push([own, put("Pipeline", pipeline, { ...STYLES.pipeline, numFmt: FORMATS[format] })]);
      return own;
    },
    finish() {
      const largest = (_: R, at: number): Entry =>
        compared
          .filter(([ours, theirs]) => typeof ours(at).value === "number" && typeof theirs(at).value === "number")
          .map(([ours, theirs]) =>
            theirs(at).value === 0 ? formula`ABS(${ours(at)})` : formula`ABS(${ours(at)}/${theirs(at)}-1)`,
          )
          .reduce<Formula | null>((a, b) => (a ? formula`MAX(${a},${b})` : b), null);
      const differences =
        compared.length > 0 &&
        rows.length > 0 &&
        put("Largest relative difference", largest, { numFmt: FORMATS.small });
      const sheet = {
        name,
        cells,
        rows: [],
        columns: widths.map((width) => ({ width })),
        rowDefs: new Map([[top - 1, { height: 48 }]]),
        freezePane: { rows: top, columns: 1 },
        pageSetup: PAGE_SETUP,
      };
      return { sheet, difference: differences ? formula`MAX(${differences(0, rows.length)})` : undefined };
    },
  };
}

/** Gives the position of the first row with a key. */
export function positions<R>(rows: readonly R[], keyOf: (row: R) => string): (key: string) => number {
  const found = groupBy(rows.keys(), (at) => keyOf(itemAt(rows, at)));
  return (key) => found.get(key)?.[0] ?? -1;
}
