import type { TopLevelSpec } from "vega-lite";
import { itemAt, lastOf } from "../../common/collections.ts";
import { type Axis, along, encode, valueText } from "./axes.ts";
import { labelText, type MarginLabel, marginLabels, roomFor } from "./margin-labels.ts";
import { widest } from "./measure.ts";
import { FAINT, type Frame, framed, fromField, hoverLayer, innerWidth, literal } from "./theme.ts";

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

  const values = (chosen: Line[]): object => ({
    values: chosen.flatMap(({ points, colour = FAINT, dash = null }, line) =>
      points.map((point, order) => ({ line, order, colour, dash, ...point })),
    ),
  });
  const position = { x: encode("x", x), y: encode("y", y) };
  const path = { ...position, detail: { field: "line" }, order: { field: "order" }, color: literal("colour") };
  const banded = named.filter(({ points }) => itemAt(points, 0).lower !== undefined);
  const band = { x: position.x, y: encode("lower", y), y2: { field: "upper" }, detail: path.detail, color: path.color };

  return framed(frame, {
    width,
    height,
    layer: [
      ...(named.length < lines.length
        ? [
            {
              data: values(lines.filter(({ label }) => !label)),
              mark: { type: "line", strokeWidth: 0.6 },
              encoding: path,
            },
          ]
        : []),
      ...(banded.length > 0 ? [{ data: values(banded), mark: { type: "area", opacity: 0.16 }, encoding: band }] : []),
      {
        data: values(named),
        mark: { type: "line", strokeWidth: 1.8, strokeDash: fromField("dash") },
        encoding: path,
      },
      ...pointTips(frame, named, x, y),
      ...marginLabels(labels, width, height),
      {
        data: { values: labels },
        mark: {
          type: "circle",
          x: fromField("x"),
          y: fromField("y"),
          size: 34,
          opacity: 1,
          fill: fromField("lineColour"),
          stroke: "white",
          strokeWidth: 0.6,
        },
      },
    ],
  });
}
