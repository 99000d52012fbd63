// The one typeface of every figure. Text is measured with the same files that are embedded.

import { readFileSync } from "node:fs";

import type { Font, GlyphRun } from "fontkit";
import { mapValues, memoize, range, unique } from "../../common/collections.ts";
import { FONT_FAMILY, type Weight } from "./measure.ts";

const FONT_FILES = {
  normal: new URL("../../../dist/copied/regular.ttf", import.meta.url),
  bold: new URL("../../../dist/copied/bold.ttf", import.meta.url),
};
const LICENCE = new URL("../../../dist/copied/font-licence.txt", import.meta.url);

/** The entry of a font's table of names that puts both weights in one family. */
const FAMILY_NAME_ID = 16;
/** The licence and its address. A copy of the font must keep them, beside the copyright notice. */
const LICENCE_NAME_IDS = [13, 14];

export const fontBytes = memoize((weight: Weight) => readFileSync(FONT_FILES[weight]));

export type Fonts = Record<Weight, Buffer>;

/** Both weights, cut down to the characters of `text`. */
export async function fontsFor(text: string): Promise<Fonts> {
  const { default: subsetFont } = await import("subset-font");
  const options = {
    targetFormat: "sfnt" as const,
    noHinting: true,
    keepFeatures: ["kern", "mark", "tnum"],
    preserveNameIds: [FAMILY_NAME_ID, ...LICENCE_NAME_IDS],
  };
  const subset = (weight: Weight): Promise<Buffer> => subsetFont(fontBytes(weight), charactersOf(text), options);
  return { normal: await subset("normal"), bold: await subset("bold") };
}

const charactersOf = (text: string): string => unique(text).sort().join("");

const USUAL = `${String.fromCharCode(...range(95).map((index) => 32 + index))}×÷·–−†‡`;

/** The characters of `text` and the usual ones. Most figures get the same set, and can share what is made from it. */
export const alphabetOf = (text: string): string => charactersOf(USUAL + text);

export const fontsOfAlphabet = memoize(fontsFor);

/** The font's copyright notice and licence, as a comment for a page that embeds it. */
export const fontNotice = (): string => `/* ${FONT_FAMILY}: ${readFileSync(LICENCE, "utf8").replace(/\s+/g, " ")}*/\n`;

/** CSS that embeds the fonts. */
export const fontFaces = (fonts: Fonts): string =>
  Object.entries(fonts)
    .map(
      ([weight, font]) =>
        `@font-face{font-family:"${FONT_FAMILY}";font-weight:${weight};src:url(data:font/ttf;base64,${font.toString("base64")})}`,
    )
    .join("");

/** Parsing a font and shaping its words is half the work of a PDF, so figures with one alphabet share both. */
export const parsedFonts = memoize(async (alphabet: string): Promise<Record<string, Font>> => {
  const fontkit = await import("fontkit");
  return mapValues(await fontsOfAlphabet(alphabet), (bytes) => {
    const font = fontkit.create(bytes) as Font;
    // A glyph keeps the character that first asked for it, which must not depend on the figures drawn before.
    for (const character of alphabet) font.glyphsForString(character);
    const shape = memoize((word: string) => font.layout(word));
    return Object.assign(Object.create(font), { layout: (word: string) => copyOf(shape(word)) });
  });
});

/** PDFKit scales a run's positions in place. */
const copyOf = (run: GlyphRun): GlyphRun =>
  Object.assign(Object.create(run), { positions: run.positions.map((position) => ({ ...position })) });
