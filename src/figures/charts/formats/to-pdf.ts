import { buffer } from "node:stream/consumers";
import type { Font } from "fontkit";

const POINTS_PER_PIXEL = 72 / 96;

/** A one-page vector PDF with its fonts embedded. */
export async function toPdf(svg: string, title: string, fonts: Record<string, Font | Buffer>): Promise<Uint8Array> {
  const [{ default: Document }, { default: drawSvg }] = await Promise.all([
    import("pdfkit"),
    import("#copied/svg-to-pdf.js"),
  ]);
  const [width, height] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/
    .exec(svg)!
    .slice(1)
    .map((pixels) => Number(pixels) * POINTS_PER_PIXEL) as [number, number];
  // A rebuild must give the same bytes. So the date is fixed, and nothing is compressed: Node's zlib varies by release.
  const info = { Title: title, Creator: "demoscale", CreationDate: new Date(0) };
  const document = new Document({ size: [width, height], margin: 0, font: "", info, compress: false });
  for (const [weight, font] of Object.entries(fonts)) document.registerFont(weight, font as never);
  drawSvg(document, svg, 0, 0, { width, height, fontCallback: (_, bold) => (bold ? "bold" : "normal") });
  document.end();
  return buffer(document);
}

/** From the SVG file of a figure, with the fonts that it embeds. */
export function svgAsPdf(file: string): Promise<Uint8Array> {
  const faces = [...file.matchAll(/font-weight:(\w+);src:url\([^,]*,([^)]*)\)/g)];
  const fonts = Object.fromEntries(faces.map(([, weight, font = ""]) => [weight, Buffer.from(font, "base64")]));
  return toPdf(file.replace(/<style>.*?<\/style>/s, ""), "", fonts);
}
