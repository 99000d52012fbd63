// Older versions of Word, and many journals' converters, show nothing for an SVG. So a Word file gets PNGs.
import { join } from "node:path";
import { readIfPresent, writeWhole } from "../../engine/files.ts";
import { replaced } from "../placeholders.ts";
import { referencesIn, unescapedName } from "../references.ts";

const ZOOM = 3;

/** Rewrites the documents in the scratch folder `dir`. */
export async function useBitmaps(dir: string, documents: readonly string[]): Promise<void> {
  const [{ Resvg }, { withResolution }] = await Promise.all([
    import("@resvg/resvg-js"),
    import("../../figures/charts/formats/resolution.ts"),
  ]);
  for (const document of documents) {
    const text = String(readIfPresent(join(dir, document)));
    const images = referencesIn(text, false).filter(({ kind, name }) => kind === "image" && /\.svg$/i.test(name));
    const rewritten = replaced(text, images, ({ name }) => {
      const path = join(dir, unescapedName(name));
      const svg = readIfPresent(path);
      if (!svg) return name;
      writeWhole(
        `${path}.png`,
        withResolution(new Resvg(svg, { fitTo: { mode: "zoom", value: ZOOM } }).render().asPng(), 96 * ZOOM),
      );
      return `${name}.png`;
    });
    writeWhole(join(dir, document), rewritten);
  }
}
