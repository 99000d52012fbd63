import type { TopLevelSpec } from "vega-lite";
import { escapeHtml } from "../../common/escape.ts";
import { textWidth } from "./measure.ts";

interface TextItem {
  fontSize?: number;
  fontWeight?: string | number;
}

/** Vega numbers its ids in a global, so one figure is drawn at a time. */
let previous: Promise<unknown> = Promise.resolve();

/** The specification as SVG, without its fonts. */
export function toSvg(spec: TopLevelSpec, title: string): Promise<string> {
  const next = previous.then(() => draw(spec, title));
  previous = next.catch(() => {});
  return next;
}

async function draw(spec: TopLevelSpec, title: string): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  // Without a canvas, Vega would guess a text's width from its length.
  (vega as unknown as { textMetrics: { width(item: TextItem, text: unknown): number } }).textMetrics.width = (
    item,
    text,
  ) => textWidth(String(text ?? "").trim(), item.fontSize ?? 11, item.fontWeight === "bold" ? "bold" : "normal");
  vega.resetSVGDefIds();

  // Vega logs an error and draws the rest. A figure with a part missing must fail instead.
  const errors: unknown[] = [];
  const logger = Object.assign(vega.logger(vega.Warn), { error: (error: unknown) => errors.push(error) });
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: "none", logger: logger as never });
  const svg = await view.toSVG();
  view.finalize();
  if (errors.length > 0) throw errors[0];

  const rounded = svg.replace(/ (d|transform|[xy]2)="[^"]*"(?=[^<>]*>)/g, (attribute) =>
    attribute.replace(/-?\d+\.\d{3,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(2)))),
  );
  return rounded.replace(
    /^<svg([^>]*)>/,
    (_, attributes) => `<svg${attributes} role="img"><title>${escapeHtml(title)}</title>`,
  );
}
