// The images of a filled text, in a form that one format can show.

import { itemAt } from "../../common/collections.ts";
import { withResolution } from "../../figures/charts/formats/resolution.ts";
import { replaced } from "../placeholders.ts";
import { type FileReference, referencesIn, unescapedName } from "../references.ts";
import type { Target } from "./target.ts";

const ZOOM = 3;

export interface Images {
  /** By the name that the text uses. */
  read(name: string): Buffer | undefined;
  write(name: string, bytes: Uint8Array): void;
  isOurs(name: string): boolean;
  /** Typst can place a PDF from Quarto 1.9 on. */
  takesPdf: boolean;
}

/** Our figures become vector graphics in a PDF. Word and LaTeX show no SVG, so the author's become PNGs there. */
export async function withImages(text: string, writer: Target["writer"], images: Images): Promise<string> {
  async function nameFor({ name }: FileReference): Promise<string> {
    const svgName = name.replace(/\.png$/, ".svg");
    const svg = /\.svg$/i.test(svgName) && images.read(unescapedName(svgName));
    if (!svg || writer === "html") return name;
    if (writer !== "docx" && images.isOurs(svgName)) {
      if (writer === "typst" && !images.takesPdf) return svgName;
      const { svgAsPdf } = await import("../../figures/charts/formats/to-pdf.ts");
      images.write(`${svgName}.pdf`, await svgAsPdf(String(svg)));
      return `${svgName}.pdf`;
    }
    if (name !== svgName || writer === "typst") return name;
    const { Resvg } = await import("@resvg/resvg-js");
    const png = new Resvg(svg, { fitTo: { mode: "zoom", value: ZOOM } }).render().asPng();
    images.write(`${unescapedName(name)}.png`, withResolution(png, 96 * ZOOM));
    return `${name}.png`;
  }
  const found = referencesIn(text, false).filter(({ kind }) => kind === "image");
  const names = await Promise.all(found.map(nameFor));
  const renamed = replaced(text, found, (_, at) => itemAt(names, at));
  // A journal's line may be shorter than our figures are wide.
  const asShare = (_: string, millimetres: string): string => `${Math.round(Number(millimetres) / 1.48)}%`;
  return writer === "latex" ? renamed.replace(/(?<=\.svg\.pdf\)\{[^}]*width=)(\d+)mm/g, asShare) : renamed;
}
