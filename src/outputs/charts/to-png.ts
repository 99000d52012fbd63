import { FONT_FAMILY, FONT_FILES } from "./font.ts";

const DPI = 300;
const SVG_DPI = 96;
const INCHES_PER_METRE = 1 / 0.0254;
/** The signature and the header chunk, after which the resolution goes. */
const HEADER_BYTES = 33;

export async function toPng(svg: string): Promise<Uint8Array> {
  const [{ renderAsync }, { default: crc32 }] = await Promise.all([import("@resvg/resvg-js"), import("crc-32")]);
  // This draws on another thread, while the next figure is laid out.
  const image = await renderAsync(svg, {
    fitTo: { mode: "zoom", value: DPI / SVG_DPI },
    font: { fontFiles: Object.values(FONT_FILES), loadSystemFonts: false, defaultFontFamily: FONT_FAMILY },
    logLevel: "off",
  });
  const png = image.asPng();

  // The renderer records no resolution, so the pHYs chunk is added: pixels per metre across and down.
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(DPI * INCHES_PER_METRE), offset);
  chunk[16] = 1;
  chunk.writeInt32BE(crc32.buf(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}
