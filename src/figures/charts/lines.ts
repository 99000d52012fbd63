import type { TopLevelSpec } from "vega-lite";
import { itemAt, lastOf } from "../../common/collections.ts";
import { type Axis, along, encode, valueText } from "./axes.ts";
import { labelText, type MarginLabel, marginLabels, roomFor } from "./margin-labels.ts";
import { widest } from "./measure.ts";
import { FAINT, type Frame, framed, fromField, hoverLayer, innerWidth, OWN_COLOUR, OWN_POSITION } from "./theme.ts";

export interface Line {
  /** A line without a label is context: thin and grey. */
  label?: string;
  colour?: string;
  dash?: number[] | undefined;
  points: { x: number; y: number; lower?: number; upper?: number }[];
}

export interface LinesChart {
  lines: Line[];
  x: Axis;
  y: Axis;
  height: number;
}

const BY_LINE = { field: "line" };
const END_DOT = { size: 34, opacity: 1, fill: fromField("lineColour"), stroke: "white", strokeWidth: 0.6 };

/** The value of each point of some lines, on hover. */
export const pointTips = (frame: Frame, lines: readonly Line[], x: Axis, y: Axis): object[] =>
  hoverLayer(frame, () => {
    const tipOf = (axis: Axis, value: number): string =>
      [axis.title?.replace(" (log scale)", ""), valueText(axis, value)].filter(Boolean).join(": ");
    const interval = ({ lower, upper }: Line["points"][0]): string =>
      lower === undefined || upper === undefined ? "" : ` (${valueText(y, lower)} to ${valueText(y, upper)})`;
    const values = lines.flatMap(({ label, points }) =>
      points.map((point) => ({
        ...point,
        tip: `${label}\n${tipOf(x, point.x)}\n${tipOf(y, point.y)}${interval(point)}`,
      })),
    );
    return { data: { values }, encoding: { x: encode("x", x), y: encode("y", y) } };
  });

const pointsOf = (lines: readonly Line[]): object => ({
  values: lines.flatMap(({ points, colour = FAINT, dash = null }, line) =>
    points.map((point, order) => ({ line, order, colour, dash, ...point })),
  ),
});

/** Joins the points of each line, in their order. */
export const lineLayer = (lines: readonly Line[], x: Axis, y: Axis, style: object): object => ({
  data: pointsOf(lines),
  mark: { type: "line", ...style },
  encoding: { x: encode("x", x), y: encode("y", y), detail: BY_LINE, order: { field: "order" }, color: OWN_COLOUR },
});

/** Lines, with optional bands, each named at the right edge. */
export function linesChart(frame: Frame, { lines, x, y, ...size }: LinesChart): TopLevelSpec {
  const named = lines.filter(({ label }) => label);
  const room = roomFor(named.map(({ label }) => labelText(frame, label!)));
  const width = innerWidth(frame) - room.width - widest(y.labels, 11.5) - 30;
  const height = Math.max(size.height, room.height);
  const labels = named.map(({ label, colour, dash = null, points }): MarginLabel => {
    const end = lastOf(points);
    return {
      text: labelText(frame, label!),
      x: along(x, end.x) * width,
      y: (1 - along(y, end.y)) * height,
      lineColour: colour!,
      dash,
    };
  });

  const context = lines.filter(({ label }) => !label);
  const banded = named.filter(({ points }) => itemAt(points, 0).lower !== undefined);
  const band = { x: encode("x", x), y: encode("lower", y), y2: { field: "upper" }, detail: BY_LINE, color: OWN_COLOUR };

  return framed(frame, {
    width,
    height,
    layer: [
      ...(context.length > 0 ? [lineLayer(context, x, y, { strokeWidth: 0.6 })] : []),
      ...(banded.length > 0 ? [{ data: pointsOf(banded), mark: { type: "area", opacity: 0.16 }, encoding: band }] : []),
      lineLayer(named, x, y, { strokeWidth: 1.8, strokeDash: fromField("dash") }),
      ...pointTips(frame, named, x, y),
      ...marginLabels(labels, width, height),
      { data: { values: labels }, mark: { type: "circle", ...OWN_POSITION, ...END_DOT } },
    ],
  });
}
