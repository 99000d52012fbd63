// The one typeface of every figure. Text is measured with the same files that are embedded.
import { readFileSync } from "node:fs";
import regular from "@expo-google-fonts/source-sans-3/400Regular/SourceSans3_400Regular.ttf";
import bold from "@expo-google-fonts/source-sans-3/600SemiBold/SourceSans3_600SemiBold.ttf";
import { memoize, unique } from "../../common/collections.ts";

export const FONT_FAMILY = "Source Sans 3";
export const FONT_FILES = { normal: regular, bold };

export type Weight = keyof typeof FONT_FILES;

export const fontBytes = memoize((weight: Weight) => readFileSync(FONT_FILES[weight]));

export type Fonts = Record<Weight, Buffer>;

/** Both weights, cut down to the characters of `text`. */
export async function fontsFor(text: string): Promise<Fonts> {
  const { default: subsetFont } = await import("subset-font");
  const options = { targetFormat: "sfnt", noHinting: true, keepFeatures: ["kern", "mark", "tnum"] } as const;
  const subset = (weight: Weight): Promise<Buffer> =>
    subsetFont(fontBytes(weight), unique(text).sort().join(""), options);
  return { normal: await subset("normal"), bold: await subset("bold") };
}

/** CSS that embeds the fonts. */
export const fontFaces = (fonts: Fonts): string =>
  Object.entries(fonts)
    .map(
      ([weight, font]) =>
        `@font-face{font-family:"${FONT_FAMILY}";font-weight:${weight};src:url(data:font/ttf;base64,${font.toString("base64")})}`,
    )
    .join("");
