// A figure as a manuscript prints it: without its title, as wide as the text, and on several pages if it is long.
import { groupBy, memoize, range } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { asSentence } from "../common/format.ts";
import { type Notify, warningOf } from "../common/notice.ts";
import { nearest } from "../common/suggest.ts";
import type { Remember } from "../engine/graph/stage.ts";
import { type Chart, itemsOf, specOf, withItems } from "../figures/charts/chart.ts";
import { prepareMeasuring } from "../figures/charts/glyphs.ts";
import { renderFigure } from "../figures/charts/render.ts";
import { DOUBTS } from "../figures/doubts.ts";
import { titleOf } from "../figures/draw.ts";
import type { StoredFigure } from "../figures/figure.ts";

export interface PrintedFigure {
  id: string;
  caption: string;
  /** Each with its files in the report's folder, by extension, and its printed width. */
  pages: { paths: Record<string, string>; millimetres: number }[];
}

/** In pixels at 96 an inch: 148 by 200 mm, which fits the default page of Word and of Typst with room for a caption. */
const PAGE = { width: 560, height: 756 };
const MILLIMETRES_PER_PIXEL = 25.4 / 96;
const POINTS_PER_PIXEL = 72 / 96;
const LEAST_POINTS = 7;

export interface Printer {
  figures: readonly StoredFigure[];
  /** The figures that have files. One without a chart is printed from those. */
  drawn: readonly { id: string; title: string; caption: string }[];
  isSynthetic: boolean;
  remember: Remember;
  /** Puts a file in the report's folder, and gives its path there. */
  save(path: string, bytes: Uint8Array): string;
  warn: Notify;
}

function measured(svg: Uint8Array): { width: number; height: number; smallestText: number } {
  const text = String(Buffer.from(svg));
  const [width = 1, height = 1] = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(text)?.slice(1).map(Number) ?? [];
  const sizes = [...text.matchAll(/font-size="([\d.]+)px"[^>]*>(?!<\/text>)/g)].map(([, size]) => Number(size));
  const smallestText = sizes.reduce((least, size) => (size > 0 ? Math.min(least, size) : least), Infinity);
  return { width, height, smallestText };
}

export async function printFigure(
  id: string,
  given: string | undefined,
  format: "png" | "pdf",
  printer: Printer,
): Promise<PrintedFigure> {
  const { figures, isSynthetic, remember, save, warn } = printer;
  const figure = figures.find((other) => other.id === id);
  const file = printer.drawn.find((other) => other.id === id);
  if (file && !figure) {
    const paths = { svg: `figures/${id}.svg`, [format]: `figures/${id}.${format}` };
    const millimetres = Math.floor(PAGE.width * MILLIMETRES_PER_PIXEL);
    return { id, caption: given ?? `${file.title}. ${file.caption}`, pages: [{ paths, millimetres }] };
  }
  const ids = figures.map((other) => other.id);
  if (!figure) throw new UserError(`there is no figure "${id}". ${nearest(id, ids)}`);
  await prepareMeasuring();
  const draw = memoize(async (chart: Chart): Promise<{ svg: Uint8Array }> => {
    const request = { spec: specOf(chart, { width: PAGE.width }), title: figure.title, formats: [format] };
    return (await remember(renderFigure, request)).images;
  });

  // The pages get an equal share of the rows, and there are more pages until each share fits.
  const items = range(itemsOf(figure.chart).length);
  let parts = [figure.chart];
  while (parts.length < items.length) {
    const heights = await Promise.all(parts.map(async (part) => measured((await draw(part)).svg).height));
    const excess = Math.max(...heights) / PAGE.height;
    if (excess <= 1) break;
    const count = Math.min(items.length, Math.max(parts.length + 1, Math.floor(parts.length * excess)));
    const shares = groupBy(items, (item) => Math.floor((item * count) / items.length));
    parts = [...shares.values()].map((share) => withItems(figure.chart, share));
  }

  const pages: PrintedFigure["pages"] = [];
  for (const [page, part] of parts.entries()) {
    const images = await draw(part);
    const { width, height, smallestText } = measured(images.svg);
    const scale = Math.min(1, PAGE.width / width, PAGE.height / height);
    const points = smallestText * scale * POINTS_PER_PIXEL;
    const message = `Figure ${id} has text of ${points.toFixed(1)} pt when it is fitted to the manuscript's page. Make it at most ${PAGE.width} by ${PAGE.height} pixels, or its text larger.`;
    if (points < LEAST_POINTS) warn(warningOf("small-text", message));
    const stem = `manuscript-figures/${id}${page > 0 ? `.${page + 1}` : ""}`;
    const paths = Object.entries(images).map(([extension, bytes]) => [extension, save(`${stem}.${extension}`, bytes)]);
    pages.push({ paths: Object.fromEntries(paths), millimetres: Math.floor(width * scale * MILLIMETRES_PER_PIXEL) });
  }

  // The author's own caption must not lose the meaning of the marks beside doubtful places.
  const drawn = JSON.stringify(figure.chart);
  const marks = Object.values(DOUBTS).flatMap(({ mark, reason }) => (drawn.includes(mark) ? `${mark}: ${reason}` : []));
  const sentences = given ? [given, ...marks] : [asSentence(figure.title), figure.subtitle, figure.caption];
  return { id, caption: titleOf({ title: sentences.filter(Boolean).join(" ") }, isSynthetic), pages };
}
