import { mapValues } from "../common/collections.ts";
import { messageOf, UserError } from "../common/errors.ts";
import { plural } from "../common/format.ts";
import { type Notify, warningOf } from "../common/notice.ts";
import { inParallel } from "../common/parallel.ts";
import { tellProgress } from "../common/progress.ts";
import type { FigureFormat } from "../config/types.ts";
import type { KeptFile, Remember } from "../engine/graph/stage.ts";
import { hashBytes } from "../engine/hash.ts";
import type { Row } from "../engine/table.ts";
import { citationColumns } from "../tables/citation.ts";
import type { figures } from "../tables/outputs.ts";
import { specOf } from "./charts/chart.ts";
import { missingGlyphs, prepareMeasuring } from "./charts/glyphs.ts";
import { renderFigure } from "./charts/render.ts";
import { FULL_WIDTH } from "./charts/theme.ts";
import type { Figure } from "./figure.ts";

export interface Drawing {
  /** What the report needs to know of each figure. */
  rows: Row<typeof figures>[];
  /** By path in the report's folder. */
  files: Record<string, KeptFile>;
}

interface Setting {
  formats: readonly FigureFormat[];
  isSynthetic: boolean;
  remember: Remember;
  keep(bytes: string | Uint8Array): KeptFile;
  warn: Notify;
}

export const titleOf = ({ title }: Pick<Figure, "title">, isSynthetic: boolean): string =>
  isSynthetic ? `Synthetic data: ${title}` : title;

/** Draws each figure in every format, beside its Vega-Lite specification. */
export async function drawFigures(
  all: readonly Figure[],
  { formats, isSynthetic, remember, keep, warn }: Setting,
): Promise<Drawing> {
  if (all.length === 0) return { rows: [], files: {} };
  await prepareMeasuring();
  let done = 0;
  const tellDone = (): void => tellProgress(`drew ${done} of ${plural(all.length, "figure")}`, done / all.length);
  tellDone();
  const drawn = await inParallel(all, 4, async ({ id, label, caption, subtitle, source, ...figure }) => {
    const title = titleOf(figure, isSynthetic);
    const spec = specOf(figure.chart, { heading: { title, subtitle }, width: FULL_WIDTH });
    const { images, warnings } = await remember(renderFigure, { spec, title: `${title}. ${subtitle}`, formats }).catch(
      (error) => {
        throw new UserError(`Figure ${id} could not be drawn: ${messageOf(error)}.`);
      },
    );
    done++;
    tellDone();
    const row = { id, label, title, caption, ...citationColumns(source), svg: hashBytes(images.svg) };
    return {
      row,
      warnings,
      words: String(Buffer.from(images.svg)).replace(/[ -~]+/g, ""),
      kept: mapValues({ ...images, "vl.json": `${JSON.stringify(spec)}\n` }, keep),
    };
  });

  const files: Drawing["files"] = {};
  for (const { row, warnings, kept } of drawn) {
    for (const warning of warnings) warn(warningOf("figure", `Figure ${row.id}: ${warning}`));
    for (const [extension, file] of Object.entries(kept)) files[`figures/${row.id}.${extension}`] = file;
  }
  const lacking = missingGlyphs(drawn.map(({ words }) => words).join(""));
  const message = `The figures' font lacks ${lacking.join(" ")}. PNG and PDF show boxes there; SVG uses a font of the reader's.`;
  if (lacking.length > 0) warn(warningOf("missing-letters", message));
  return { rows: drawn.map(({ row }) => row), files };
}
