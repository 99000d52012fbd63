import type { Config, TopLevelSpec } from "vega-lite";
import { isRecord } from "../../common/collections.ts";
import { FONT_FAMILY, wrap } from "./measure.ts";
import { PLACE_COLOURS } from "./palette.ts";

/** 180 mm at 96 pixels an inch: a journal's full width. */
export const FULL_WIDTH = 680;
const PADDING = 10;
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

/** Where a chart is drawn: in a file of the report, in a manuscript, or live in the page. */
export interface Frame {
  /** Without it, the chart has no heading. */
  heading?: { title: string; subtitle: string };
  /** In pixels. */
  width: number;
  /** Whether marks show their values on hover. */
  isLive?: boolean;
}

export const innerWidth = ({ width }: Frame): number => width - 2 * PADDING;

/** A phone. Charts then leave out or move what stands beside the plot. */
export const isNarrow = ({ width }: Frame): boolean => width < 500;

/** A live chart's layer of unseen marks, each of which shows its row's `tip` on hover. */
export const hoverLayer = (
  { isLive }: Frame,
  layer: () => { mark?: object; encoding?: object; [key: string]: unknown },
): object[] => {
  if (!isLive) return [];
  const { mark = { type: "circle", size: 220 }, encoding, ...rest } = layer();
  return [{ ...rest, mark: { ...mark, fill: "transparent" }, encoding: { ...encoding, tooltip: { field: "tip" } } }];
};

/** A whole specification: the view under its title, in the theme. */
export function framed(frame: Frame, view: { layer?: object[]; [key: string]: unknown }): TopLevelSpec {
  const { heading } = frame;
  const width = innerWidth(frame);
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    ...(heading && {
      title: {
        text: wrap(heading.title, width, 16, "bold"),
        ...(heading.subtitle && { subtitle: wrap(heading.subtitle, width, 12.5) }),
      },
    }),
    padding: PADDING,
    config: CONFIG,
    ...view,
    // Vega-Lite wants an encoding even in a layer that is placed in pixels.
    ...(view.layer && { layer: view.layer.map((layer) => ({ encoding: {}, ...layer })) }),
  } as TopLevelSpec;
}

/** Encodes each row's `colour` as it is, without a scale. */
export const OWN_COLOUR = { field: "colour", type: "nominal", scale: null };

/** Makes a dot hollow if its row `isDoubtful`. */
export const DOUBTFUL_DOT = {
  fill: { expr: `datum.isDoubtful ? 'white' : '${ACCENT}'` },
  stroke: ACCENT,
  strokeWidth: { expr: "datum.isDoubtful ? 1.3 : 0" },
};

/** A mark property that takes each row's own value. */
export const fromField = (field: string): { expr: string } => ({ expr: `datum.${field}` });

/** Places a mark at its row's `x` and `y`, in pixels. */
export const OWN_POSITION = { x: fromField("x"), y: fromField("y") };

/** A layer that writes one field of each row. */
export const texts = (data: object, field: string, style: object): object => ({
  data,
  mark: { type: "text", ...style },
  encoding: { text: { field } },
});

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
  frame: Frame,
  { spec }: { spec: { config?: Config; encoding?: object; [key: string]: unknown } },
): TopLevelSpec {
  const isFaceted = ["row", "column", "facet"].some((channel) => channel in (spec.encoding ?? {}));
  const fillsWidth = !isFaceted && !COMPOSED.some((key) => key in spec) && spec.width === undefined;
  const config: Record<string, unknown> = {
    ...CONFIG,
    mark: { color: ACCENT, ...(frame.isLive && { tooltip: true }) },
    range: { category: PLACE_COLOURS },
  };
  for (const [part, own] of Object.entries(spec.config ?? {})) {
    const builtIn = config[part];
    config[part] = isRecord(builtIn) && isRecord(own) ? { ...builtIn, ...own } : own;
  }
  const size = fillsWidth && { width: innerWidth(frame), autosize: { type: "fit-x", contains: "content" } };
  const untitled = !frame.heading && { title: undefined };
  return { ...framed(frame, {}), ...size, ...spec, ...untitled, config } as TopLevelSpec;
}
