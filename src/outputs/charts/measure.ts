import type { Font } from "fontkit";
import { memoize, unique } from "../../common/collections.ts";
import { printable } from "../../common/escape.ts";
import { fontBytes, type Weight } from "./font.ts";

let fontkit: typeof import("fontkit");

/** Await this before measuring. The font parser is slow to load, and most runs draw nothing. */
export async function prepareMeasuring(): Promise<void> {
  fontkit = await import("fontkit");
}

const font = memoize((weight: Weight) => fontkit.create(fontBytes(weight)) as Font);

const hasGlyph = (char: string): boolean => font("normal").hasGlyphForCodePoint(char.codePointAt(0)!);

const advance = memoize((weight: Weight) =>
  memoize((char: string) =>
    hasGlyph(char) ? font(weight).glyphForCodePoint(char.codePointAt(0)!).advanceWidth / font(weight).unitsPerEm : 1,
  ),
);

/** In pixels, without kerning, which only ever narrows a line by a little. */
export function textWidth(text: string, size: number, weight: Weight = "normal"): number {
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

export const missingGlyphs = (text: string): string[] => unique(printable(text)).filter((char) => !hasGlyph(char));
