// The one typeface of every figure. Text is measured with the same files that are embedded.
import { readFileSync } from "node:fs";
import regular from "@expo-google-fonts/source-sans-3/400Regular/SourceSans3_400Regular.ttf";
import bold from "@expo-google-fonts/source-sans-3/600SemiBold/SourceSans3_600SemiBold.ttf";
import { memoize, unique } from "../common/collections.ts";

export const FONT_FAMILY = "Source Sans 3";
export const FONT_FILES = { normal: regular, bold };

export type Weight = keyof typeof FONT_FILES;

export const fontBytes = memoize((weight: Weight) => readFileSync(FONT_FILES[weight]));

/** `@font-face` rules that embed just the characters of `text`. */
export async function fontFaces(text: string): Promise<string> {
  const { default: subsetFont } = await import("subset-font");
  const characters = unique(text).sort().join("");
  const faces = [];
  for (const weight of ["normal", "bold"] as const) {
    const options = { targetFormat: "sfnt", noHinting: true, keepFeatures: ["kern", "mark", "tnum"] } as const;
    const font = (await subsetFont(fontBytes(weight), characters, options)).toString("base64");
    faces.push(`@font-face{font-family:"${FONT_FAMILY}";font-weight:${weight};src:url(data:font/ttf;base64,${font})}`);
  }
  return faces.join("");
}
