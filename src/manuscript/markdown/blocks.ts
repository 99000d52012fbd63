import { sum } from "../../common/statistics.ts";
import { type DisplayTable, plainText } from "../../report/document.ts";
import type { Placeholder } from "../placeholders.ts";
import type { Filled, PlacedFigure } from "../resolve.ts";
import { asText, valueAsMarkdown } from "./values.ts";

/** A block in a placeholder's place: at its indentation, and with an empty line on each side. */
export function setApart(source: string, { start, end }: Placeholder, lines: readonly string[]): string {
  const before = source.slice(0, start);
  const indent = before.slice(before.lastIndexOf("\n") + 1);
  const isAfterGap = /(^|\n\s*\n)\s*$/.test(before.slice(-200));
  const isBeforeGap = /^[ \t\r]*(\n[ \t\r]*\n|\s*$)/.test(source.slice(end));
  const all = [...(isAfterGap ? [] : [""]), ...lines, ...(isBeforeGap ? [] : [""])];
  return all.join(`${source.includes("\r\n") ? "\r\n" : "\n"}${indent}`);
}

/** Word and Typst take a PNG without any converter. Further pages of a long figure follow it without a number. */
export function figureLines({ label, caption, pages }: PlacedFigure, extension: "png" | "svg"): string[] {
  return pages.flatMap(({ paths, millimetres }, page) => {
    const link = `(${paths[extension]})`;
    if (page > 0) return ["", `![]${link}{width=${millimetres}mm}`];
    const more = pages.length > 1 ? " It continues below." : "";
    return [`![${asText(caption + more)}]${link}{#${label} width=${millimetres}mm}`];
  });
}

/** In digits. Type of 7 pt puts this many on a line of Typst's default page. */
export const WIDEST = 124;
/** A cell that is longer is broken between its words. */
const LONGEST_LINE = 30;
const GAP = 2;

/** In digits: capitals and Chinese characters are wider. */
const widthOf = (text: string): number =>
  Math.ceil(
    text.length + 0.5 * (text.match(/[\p{Lu}mw%]/gu)?.length ?? 0) + (text.match(/[\u2e80-\uffff]/g)?.length ?? 0),
  );

/** The room that each column takes. Its cells are broken between words only if the table is too wide otherwise. */
function widthsOf([header = [], ...rows]: readonly string[][]): number[] {
  const widths = (longestLine: number): number[] =>
    header.map((title, column) => {
      const cells = rows.map((row) => row[column] ?? "");
      const words = [title, ...cells].flatMap((cell) => cell.split(" "));
      return GAP + Math.max(...words.map(widthOf), ...cells.map((cell) => Math.min(widthOf(cell), longestLine)));
    });
  return sum(widths(LONGEST_LINE)) <= WIDEST ? widths(LONGEST_LINE) : widths(LONGEST_LINE / 2);
}

/** The label is on a div, since Pandoc without Quarto would print one that followed the caption. */
export function tableLines({ title, header, rows, textColumns }: DisplayTable, label: string, link = ""): string[] {
  const cells = [header, ...rows.map((row) => row.map(plainText))];
  const widths = widthsOf(cells);
  // Pandoc shares the width of a wide table among the columns as their dashes do.
  const rule = widths.map((width, column) => (column < textColumns ? ":%" : "%:").replace("%", "-".repeat(width)));
  const lines = cells
    .map((row) => row.map(asText))
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.join(" | ")} |`);
  return [`::: {#${label}}`, ...lines, "", `Table: ${asText(title)}${link}`, ":::"];
}

export function fillMarkdown(source: string, one: Filled): string {
  if ("figure" in one) return setApart(source, one, figureLines(one.figure, "png"));
  if ("table" in one) return setApart(source, one, tableLines(one.table, one.label));
  return valueAsMarkdown(source, one, one.value.text);
}
