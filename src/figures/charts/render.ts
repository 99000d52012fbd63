import type { TopLevelSpec } from "vega-lite";
import { withPortableMath } from "../../common/portable-math.ts";
import type { FigureFormat } from "../../config/types.ts";
import { cacheable } from "../../engine/graph/stage.ts";
import { alphabetOf, fontFaces, fontsFor, parsedFonts } from "./font.ts";
import { toPdf } from "./formats/to-pdf.ts";
import { toPng } from "./formats/to-png.ts";
import { toSvg } from "./formats/to-svg.ts";
import { FONT_FAMILY } from "./measure.ts";

interface Request {
  spec: TopLevelSpec;
  title: string;
  formats: readonly FigureFormat[];
}

interface Rendered {
  images: { svg: Uint8Array } & Record<string, Uint8Array>;
  warnings: string[];
}

/** A figure's files by extension. There is always an SVG, as the report shows it. An unchanged figure is not drawn again. */
export const renderFigure = cacheable(import.meta.url, (request: Request) => withPortableMath(() => render(request)));

async function render({ spec, title, formats }: Request): Promise<Rendered> {
  const warnings = new Set<string>();
  const svg = await toSvg(spec, title, (...words) => warnings.add(words.join(" ")));
  const text = `${svg.replace(/<[^>]*>/g, "")}<>&"`;
  const alphabet = alphabetOf(text);
  const [fonts, png, pdf] = await Promise.all([
    fontsFor(text),
    formats.includes("png") && toPng(svg, alphabet),
    formats.includes("pdf") && parsedFonts(alphabet).then((parsed) => toPdf(svg, title, parsed)),
  ]);
  // A browser skips a family whose name holds a bare number, unless it is in quotes.
  const quoted = svg.replaceAll(`font-family="${FONT_FAMILY}"`, `font-family="'${FONT_FAMILY}', sans-serif"`);
  const withFonts = quoted.replace("</title>", () => `</title><style>${fontFaces(fonts)}</style>`);
  const images = { svg: Buffer.from(`${withFonts}\n`), ...(png && { png }), ...(pdf && { pdf }) };
  return { images, warnings: [...warnings] };
}
