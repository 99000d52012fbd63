// Lines that end anywhere in the plot. Each ends in its own mark, which a key names, so that no leader crosses the data.

import type { TopLevelSpec } from "vega-lite";
import { itemAt, lastOf } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import { type Axis, along, encode } from "./axes.ts";
import { type Line, type LinesChart, lineLayer, pointTips } from "./lines.ts";
import { widest, wrap } from "./measure.ts";
import {
  FAINT,
  type Frame,
  framed,
  fromField,
  innerWidth,
  isNarrow,
  LINE_HEIGHT,
  MUTED,
  segments,
  TEXT_SIZE,
  texts,
} from "./theme.ts";

interface Path extends Line {
  label: string;
  /** Printed beside the label. */
  value: string;
}

/** A line of y = slope × x on logarithmic axes. */
interface Guide {
  slope: number;
  label: string;
}

interface PathsChart extends LinesChart {
  lines: Path[];
  guides: Guide[];
}

const SHAPES = ["circle", "triangle-up", "square", "diamond", "triangle-down"];
const END_MARK = {
  type: "point",
  shape: fromField("shape"),
  size: 46,
  opacity: 1,
  fill: fromField("colour"),
  stroke: "white",
  strokeWidth: 0.7,
};
const MOST_LABEL_WIDTH = 170;
const SAMPLE_WIDTH = 30;
const GAP = 12;
const AXIS_HEIGHT = 46;

interface Box {
  width: number;
  height: number;
}

export function pathsChart(frame: Frame, { lines, x, y, guides, ...size }: PathsChart): TopLevelSpec {
  const styles = lines.map(({ colour, dash = null }, line) => ({
    line,
    colour,
    dash,
    shape: itemAt(SHAPES, line % SHAPES.length),
  }));
  const key = keyOf(lines, styles);
  const whole = { width: innerWidth(frame) - widest(y.labels, 11.5) - 40, height: size.height };
  const isKeyInside = isCornerFree(lines, x, y, whole, key);
  const isKeyBelow = !isKeyInside && isNarrow(frame);
  const width = isKeyInside || isKeyBelow ? whole.width : whole.width - key.width - GAP;
  const height = isKeyBelow ? width : Math.max(size.height, key.height + GAP);

  // Where two ends overlap, the line that comes first is on top.
  const ends = lines.map(({ points }, line) => ({ ...styles[line], ...lastOf(points) })).reverse();
  return framed(frame, {
    width,
    height,
    layer: [
      ...guideLayers(guides, x, y, width, height),
      lineLayer(lines, x, y, { strokeWidth: 1.6, strokeDash: fromField("dash") }),
      { data: { values: ends }, mark: END_MARK, encoding: { x: encode("x", x), y: encode("y", y) } },
      ...(isKeyBelow ? key.layers(0, height + AXIS_HEIGHT) : key.layers(isKeyInside ? GAP : width + GAP, 0)),
      ...pointTips(frame, lines, x, y),
    ],
  });
}

/** Whether the key fits in the top left corner, clear of every line. Cumulative counts run up and to the right. */
function isCornerFree(lines: Path[], x: Axis, y: Axis, plot: Box, key: Box): boolean {
  if (key.height > plot.height / 2 || key.width > plot.width / 2) return false;
  const isLeft = (value: number): boolean => along(x, value) * plot.width < key.width + 2 * GAP;
  const isHigh = (value: number): boolean => (1 - along(y, value)) * plot.height < key.height + 2 * GAP;
  return lines.every(({ points }) =>
    points.every((point, index) => !isLeft(point.x) || !isHigh(Math.max(point.y, points[index + 1]?.y ?? 0))),
  );
}

/** A row for each line: a sample of it, its label and its value. */
function keyOf(lines: Path[], styles: object[]): Box & { layers(left: number, top: number): object[] } {
  const labels = lines.map(({ label }) => wrap(label, MOST_LABEL_WIDTH, TEXT_SIZE));
  const heights = labels.map(({ length }) => length * LINE_HEIGHT + 3);
  const values = lines.map(({ value }) => value);
  const width = SAMPLE_WIDTH + widest(labels.flat(), TEXT_SIZE) + widest(values, TEXT_SIZE) + 2 * GAP;
  const rows = lines.map(({ value }, line) => ({
    ...styles[line],
    label: itemAt(labels, line).join("\n"),
    value,
    y: GAP + sum(heights.slice(0, line)),
  }));

  const sample = { stroke: fromField("colour"), strokeWidth: 1.6, strokeDash: fromField("dash") };
  return {
    width,
    height: sum(heights),
    layers(left, top) {
      const data = { values: rows.map((row) => ({ ...row, y: row.y + top })) };
      return [
        segments(data, [left, fromField("y"), left + SAMPLE_WIDTH, fromField("y")], sample),
        { data, mark: { ...END_MARK, x: left + SAMPLE_WIDTH, y: fromField("y") } },
        texts(data, "label", { x: left + SAMPLE_WIDTH + GAP, y: fromField("y"), align: "left", baseline: "middle" }),
        texts(data, "value", { x: left + width, y: fromField("y"), align: "right", baseline: "middle" }),
      ];
    },
  };
}

const GUIDE_LABEL_SPACE = 24;

/** Each guide runs to the top of the plot and is named above it, where no data can be. */
function guideLayers(guides: Guide[], x: Axis, y: Axis, width: number, height: number): object[] {
  const drawn: { label: string; x: number; y: number; x2: number }[] = [];
  for (const { slope, label } of guides.toSorted((a, b) => b.slope - a.slope)) {
    const [from, to] = [Math.max(x.domain[0], y.domain[0] / slope), y.domain[1] / slope];
    const x2 = along(x, to) * width;
    if (from >= to || x2 > width + 0.5 || x2 - (drawn.at(-1)?.x2 ?? -Infinity) < GUIDE_LABEL_SPACE) continue;
    drawn.push({ label, x: along(x, from) * width, y: (1 - along(y, from * slope)) * height, x2 });
  }
  if (drawn.length === 0) return [];
  const data = { values: drawn };
  return [
    segments(data, [fromField("x"), fromField("y"), fromField("x2"), 0], { stroke: FAINT, strokeWidth: 0.8 }),
    texts(data, "label", { x: fromField("x2"), y: -3, baseline: "bottom", fill: MUTED, fontSize: 11 }),
  ];
}
