import { buffer } from "node:stream/consumers";
import type { Font, GlyphRun } from "fontkit";
import { mapValues, memoize } from "../../../common/collections.ts";
import { fontsOfAlphabet } from "../font.ts";

const POINTS_PER_PIXEL = 72 / 96;

/** A one-page vector PDF with its fonts embedded. */
export async function toPdf(svg: string, title: string, alphabet: string): Promise<Uint8Array> {
  const [{ default: Document }, { default: drawSvg }] = await Promise.all([import("pdfkit"), import("svg-to-pdfkit")]);
  const [width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/
    .exec(svg)!
    .slice(1)
    .map((pixels) => Number(pixels) * POINTS_PER_PIXEL) as [number, number];
  // A rebuild must give the same bytes. So the date is fixed, and nothing is compressed: Node's zlib varies by release.
  const info = { Title: title, Creator: "demoscale", CreationDate: new Date(0) };
  const document = new Document({ size: [width, height], margin: 0, font: "", info, compress: false });
  for (const [weight, font] of Object.entries(await parsedFonts(alphabet)))
    document.registerFont(weight, font as never);
  drawSvg(document, svg, 0, 0, { width, height, fontCallback: (_, bold) => (bold ? "bold" : "normal") });
  document.end();
  return buffer(document);
}

/** Parsing a font and shaping its words is half the work of a PDF, so figures with one alphabet share both. */
const parsedFonts = memoize(async (alphabet: string): Promise<Record<string, Font>> => {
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
