import { memoize } from "../../common/collections.ts";
import { printable } from "../../common/escape.ts";

export const FONT_FAMILY = "Source Sans 3";

export type Weight = "normal" | "bold";

let advance: (weight: Weight) => (char: string) => number;

/** `widthOf` gives a character's width as a share of the font's size. The pipeline and the browser each have their own. */
export function measureWith(widthOf: (char: string, weight: Weight) => number): void {
  advance ??= memoize((weight: Weight) => memoize((char: string) => widthOf(char, weight)));
}

/** What Vega calls in place of its own measure, which without a canvas guesses from the text's length. */
export const vegaTextWidth = (item: { fontSize?: number; fontWeight?: string | number }, text: unknown): number =>
  textWidth(String(text ?? "").trim(), item.fontSize ?? 11, item.fontWeight === "bold" ? "bold" : "normal");

/** In pixels, without kerning, which only ever narrows a line by a little. */
function textWidth(text: string, size: number, weight: Weight = "normal"): number {
  let width = 0;
  for (const char of text) width += advance(weight)(char);
  return width * size;
}

export const widest = (lines: readonly string[], size: number, weight: Weight = "normal"): number =>
  Math.ceil(lines.reduce((most, line) => Math.max(most, textWidth(line, size, weight)), 0));

/** Breaks text into lines no wider than `width`: between words, or within a word that is wider by itself. */
export function wrap(text: string, width: number, size: number, weight: Weight = "normal"): string[] {
  const fits = (line: string): boolean => textWidth(line, size, weight) <= width;
  const lines: string[] = [];
  for (const word of printable(text).split(" ")) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${word}`)) lines.push(`${lines.pop()} ${word}`);
    else {
      lines.push("");
      for (const char of word) lines.push(fits(lines.at(-1) + char) ? lines.pop() + char : char);
    }
  }
  return lines;
}
