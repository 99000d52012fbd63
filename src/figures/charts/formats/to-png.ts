import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { memoize } from "../../../common/collections.ts";
import { remove } from "../../../engine/files.ts";
import { fontsOfAlphabet } from "../font.ts";
import { FONT_FAMILY } from "../measure.ts";
import { rasterise } from "./rasterise.ts";
import { withResolution } from "./resolution.ts";

const DPI = 300;
const SVG_DPI = 96;
const WHITE_BACKGROUND = /(?<=<\/title>)<rect width="[\d.]+" height="[\d.]+" fill="white"\/>/;

export async function toPng(svg: string, alphabet: string): Promise<Uint8Array> {
  const png = await rasterise(svg.replace(WHITE_BACKGROUND, ""), {
    ...(WHITE_BACKGROUND.test(svg) && { background: "white" }),
    fitTo: { mode: "zoom", value: DPI / SVG_DPI },
    font: { fontFiles: await fontFilesFor(alphabet), loadSystemFonts: false, defaultFontFamily: FONT_FAMILY },
    logLevel: "off",
  });
  return withResolution(png, DPI);
}

let scratch: string | undefined;

/** The renderer takes fonts only as files, and reads them again for every label. So it gets small ones. */
const fontFilesFor = memoize(async (alphabet: string): Promise<string[]> => {
  if (!scratch) {
    const made = mkdtempSync(join(tmpdir(), "demoscale-fonts-"));
    process.once("exit", () => remove(made));
    scratch = made;
  }
  const dir = mkdtempSync(join(scratch, "set-"));
  return Object.entries(await fontsOfAlphabet(alphabet)).map(([weight, font]) => {
    const file = join(dir, `${weight}.ttf`);
    writeFileSync(file, font);
    return file;
  });
});
