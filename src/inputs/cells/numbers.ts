import { itemAt } from "../../common/collections.ts";
import { READ_CHOICES } from "../../config/read-options.ts";
import { type Cell, isMissing, quote, textOf } from "./grid.ts";
import { whether } from "./question.ts";
import type { Sheet } from "./sheet.ts";

type Mark = "point" | "comma";

export type NumberReader = (cells: Cell[], line: number, column: number) => number | null;

const LARGEST = 1e13;
/** How offices write a count that is too small to publish. */
const SUPPRESSED = /^(\*+|[<≤]=? ?\d{1,2}|[01] ?(-|–|to) ?\d{1,2}|suppressed|supp\.?|\[?[cx]\]?)$/i;

export const AS_ZERO = whether(
  "May such cells count as zero?",
  { missing: "zero" },
  "count them as zero, and flag the place",
);

const AS_PERCENT = whether("Are the rates percentages?", { unit: "percent" }, "divide them by 100");

const FORMS: Record<Mark, RegExp> = {
  point: /^[+-]?(?=\.?\d)([1-9]\d{0,2}(,\d{2,3})*,\d{3}|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^[+-]?(?=,?\d)([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?$/i,
};

/** A decimal that can be read in only one way. With three digits after the point, it may have a thousands separator. */
const PLAIN_DECIMAL = /^-?\d{1,12}\.(\d{1,2}|\d{4,40})$/;

/** Undoes a spreadsheet's ways of showing a number. Spaces and apostrophes can only be thousands separators. */
const tidy = (text: string): string =>
  text
    .normalize("NFKC")
    .replace(/^\((.+)\)$|^(.+)-$/, "-$1$2")
    .replace(/^'/, "")
    .replace(/^−/, "-")
    .replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, "");

function valueUnder(mark: Mark, text: string): number | undefined {
  if (text.length > 64 || !FORMS[mark].test(text)) return undefined;
  return Number(mark === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."));
}

/** The value of up to twelve plain digits, as nearly every count is written; -1 for any other text. */
function valueOfDigits(text: string): number {
  if (text.length === 0 || text.length > 12) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/**
 * Reads the numbers in `columns`; a missing one is null. `1.234` and `1,234` can each be read two ways. The decimal
 * option settles it; then any other number in these columns; then the delimiter, where its convention leaves no doubt.
 * Otherwise it is an error. With the kind `rate`, a percentage is given as a fraction.
 * Under `missing: "zero"`, the mark of a suppressed count is an empty cell.
 */
export function numberReader(
  sheet: Sheet,
  columns: readonly number[],
  kind: "count" | "measure" | "rate",
  most = Infinity,
): NumberReader {
  const cleaned = (cell: Cell | undefined): string =>
    tidy(kind === "rate" ? textOf(cell).replace(/\s*%$/, "") : textOf(cell));
  let shown: Set<Mark> | undefined;

  function marksShown(): Set<Mark> {
    const marks = new Set<Mark>();
    sheet.each((cells) => {
      for (const column of columns) {
        if (typeof cells[column] !== "string" || valueOfDigits(cells[column]) >= 0) continue;
        const text = cleaned(cells[column]);
        const [point, comma] = [valueUnder("point", text), valueUnder("comma", text)];
        if ((point === undefined) !== (comma === undefined)) marks.add(point === undefined ? "comma" : "point");
      }
    });
    return marks;
  }

  function settle(text: string, line: number, column: number): Mark {
    shown ??= marksShown();
    if (shown.size === 1) return itemAt([...shown], 0);
    const hasPoint = text.includes(".");
    const semicolons = sheet.grid.delimiter === ";";
    // People come in whole numbers, so a count takes the usual thousands separator of its kind of file.
    const usual = kind === "count" ? hasPoint === semicolons : hasPoint !== semicolons;
    if (shown.size > 1 || !usual) {
      const answers = READ_CHOICES.decimal.map((decimal) => ({
        reading: { decimal },
        means: String(valueUnder(decimal, text)),
      }));
      const problem = `${quote(text)} could be ${valueUnder("point", text)} or ${valueUnder("comma", text)}.`;
      sheet.fail(line, column, problem, { text: "Which decimal mark does the file use?", answers });
    }
    const mark = semicolons ? "comma" : "point";
    const read = `${quote(text)} was read as ${valueUnder(mark, text)}, and others like it in the same way.`;
    if (kind === "count") sheet.note("thousands-assumed", read, line);
    return mark;
  }

  function parse(cell: Cell | undefined, line: number, column: number): number | undefined {
    if (typeof cell === "number") return cell;
    const text = cleaned(cell);
    if (sheet.options.decimal) return valueUnder(sheet.options.decimal, text);
    const [point, comma] = [valueUnder("point", text), valueUnder("comma", text)];
    if (point === undefined || comma === undefined || point === comma) return point ?? comma;
    return settle(text, line, column) === "point" ? point : comma;
  }

  const read: NumberReader = (cells, line, column) => {
    const cell = cells[column];
    const digits = typeof cell === "string" ? valueOfDigits(cell) : -1;
    if (digits >= 0) return digits;
    if (typeof cell === "string" && sheet.options.decimal !== "comma" && PLAIN_DECIMAL.test(cell)) return Number(cell);
    if (typeof cell !== "number" && isMissing(cell)) return null;
    const value = parse(cell, line, column);
    if (value === undefined && kind === "count" && SUPPRESSED.test(textOf(cell))) {
      if (sheet.options.missing === "zero") return null;
      sheet.fail(line, column, `${quote(cell)} is not a number.`, AS_ZERO);
    }
    if (value === undefined || !(Math.abs(value) <= LARGEST)) {
      const problem = value === undefined ? "is not a number" : "is out of range";
      const orEmpty = kind === "count" ? "; a count that is unknown is left empty" : "";
      sheet.fail(line, column, `${quote(cell)} ${problem}. Write a plain number${orEmpty}.`);
    }
    return value;
  };
  const inPercent = (sheet.options.unit ?? sheet.nameOf(columns[0] ?? -1)).match(/%|percent|pct/i);
  if (kind !== "rate") return read;
  return (cells, line, column) => {
    const value = read(cells, line, column);
    // Rounding off the last bits makes 0.07% exactly the number 0.0007.
    if (value && (inPercent || textOf(cells[column]).endsWith("%"))) return Number((value / 100).toPrecision(15));
    const problem = `${value} looks like a percentage, and fractions are expected.`;

    return (value ?? 0) > Math.max(most, sheet.options.unit ? 1 : 0)
      ? sheet.fail(line, column, problem, AS_PERCENT)
      : value;
  };
}
