// Measures text with the font's own files, so that a figure is the same on every machine.
import type { Font } from "fontkit";
import { memoize, unique } from "../../common/collections.ts";
import { printable } from "../../common/escape.ts";
import { fontBytes } from "./font.ts";
import { measureWith, type Weight } from "./measure.ts";

let fontkit: typeof import("fontkit");

const font = memoize((weight: Weight) => fontkit.create(fontBytes(weight)) as Font);

const hasGlyph = (char: string): boolean => font("normal").hasGlyphForCodePoint(char.codePointAt(0)!);

/** Await this before measuring. The font parser is slow to load, and most runs draw nothing. */
export async function prepareMeasuring(): Promise<void> {
  fontkit = await import("fontkit");
  measureWith((char, weight) =>
    hasGlyph(char) ? font(weight).glyphForCodePoint(char.codePointAt(0)!).advanceWidth / font(weight).unitsPerEm : 1,
  );
}

export const missingGlyphs = (text: string): string[] => unique(printable(text)).filter((char) => !hasGlyph(char));
