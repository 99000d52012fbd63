import type { Config, TopLevelSpec } from "vega-lite";
import { isRecord } from "../../engine/hash.ts";
import { FONT_FAMILY } from "./font.ts";
import { wrap } from "./measure.ts";
import { PLACE_COLOURS } from "./palette.ts";

/** 180 mm at 96 pixels an inch: a journal's full width. */
const WIDTH = 680;
const PADDING = 10;
export const INNER_WIDTH = WIDTH - 2 * PADDING;
export const TEXT_SIZE = 12;
export const LINE_HEIGHT = 14;

export const INK = "#1c2430";
export const MUTED = "#5b6675";
export const FAINT = "#b4bcc7";
export const GRID = "#e6e9ed";
export const ACCENT = "#1f5a96";
export const CONTRAST = "#c4671d";

/** Lines that cross differ in more than colour, so that they can be followed in grey print. */
export const DASHES = [undefined, [6, 2.5], [1.8, 1.8]];

/** One hue from light to dark, which keeps its order in grey print. */
export const RAMP = ["#eff3ff", "#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c", "#082a57"];

const CONFIG: Config = {
  font: FONT_FAMILY,
  background: "white",
  aria: false,
  view: { stroke: null },
  title: {
    anchor: "start",
    frame: "bounds",
    offset: 12,
    color: INK,
    fontSize: 16,
    fontWeight: "bold",
    lineHeight: 19,
    subtitleColor: MUTED,
    subtitleFontSize: 12.5,
    subtitleLineHeight: 15,
    subtitlePadding: 5,
  },
  axis: {
    domainColor: FAINT,
    tickColor: FAINT,
    gridColor: GRID,
    labelColor: MUTED,
    labelFontSize: 11.5,
    labelLimit: 0,
    labelOverlap: "greedy",
    labelSeparation: 4,
    labelFlush: false,
    titleColor: INK,
    titleFontSize: TEXT_SIZE,
    titleFontWeight: "normal",
    titlePadding: 8,
  },
  legend: {
    labelColor: INK,
    labelFontSize: TEXT_SIZE,
    labelLimit: 0,
    orient: "top",
    title: null,
    offset: 8,
    columnPadding: 16,
  },
  text: { color: INK, fontSize: TEXT_SIZE, lineHeight: LINE_HEIGHT, lineBreak: "\n" },
  line: { strokeJoin: "round" },
};

export interface Heading {
  title: string;
  subtitle: string;
}

/** A whole specification: the view under its title, in the theme. */
export function framed({ title, subtitle }: Heading, view: { layer?: object[]; [key: string]: unknown }): TopLevelSpec {
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    title: { text: wrap(title, INNER_WIDTH, 16, "bold"), subtitle: wrap(subtitle, INNER_WIDTH, 12.5) },
    padding: PADDING,
    config: CONFIG,
    ...view,
    // Vega-Lite wants an encoding even in a layer that is placed in pixels.
    ...(view.layer && { layer: view.layer.map((layer) => ({ encoding: {}, ...layer })) }),
  } as TopLevelSpec;
}

/** Encodes a field as it is, without a scale: a colour, or a position in pixels. */
export const literal = (field: string, type: "nominal" | "quantitative" = "nominal"): object => ({
  field,
  type,
  scale: null,
});

/** Makes a dot hollow if its row `isDoubtful`. */
export const DOUBTFUL_DOT = {
  fill: { expr: `datum.isDoubtful ? 'white' : '${ACCENT}'` },
  stroke: ACCENT,
  strokeWidth: { expr: "datum.isDoubtful ? 1.3 : 0" },
};

/** A mark property that takes each row's own value. */
export const own = (field: string): { expr: string } => ({ expr: `datum.${field}` });

type Pixels = number | { expr: string };

/** A layer of straight lines between two points in pixels. */
export const segments = (data: object, [x, y, x2, y2]: [Pixels, Pixels, Pixels, Pixels], style: object): object => ({
  data,
  mark: { type: "rule", ...style },
  encoding: { x: { value: x }, y: { value: y }, x2: { value: x2 }, y2: { value: y2 } },
});

const COMPOSED = ["facet", "repeat", "concat", "hconcat", "vconcat"];

/** A project's own specification in the theme. Whatever it sets itself wins. */
export function themed(
  heading: Heading,
  spec: { config?: Config; encoding?: object; [key: string]: unknown },
): TopLevelSpec {
  const isFaceted = ["row", "column", "facet"].some((channel) => channel in (spec.encoding ?? {}));
  const fillsWidth = !isFaceted && !COMPOSED.some((key) => key in spec) && spec.width === undefined;
  const config: Record<string, unknown> = { ...CONFIG, mark: { color: ACCENT }, range: { category: PLACE_COLOURS } };
  for (const [part, own] of Object.entries(spec.config ?? {})) {
    const builtIn = config[part];
    config[part] = isRecord(builtIn) && isRecord(own) ? { ...builtIn, ...own } : own;
  }
  const size = fillsWidth && { width: INNER_WIDTH, autosize: { type: "fit-x", contains: "content" } };
  const title = { text: wrap(heading.title, INNER_WIDTH, 16, "bold") };
  return { ...framed(heading, {}), title, ...size, ...spec, config } as TopLevelSpec;
}
