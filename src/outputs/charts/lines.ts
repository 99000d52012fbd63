import type { TopLevelSpec } from "vega-lite";
import { itemAt, lastOf } from "../../common/collections.ts";
import { type Axis, along, encode } from "./axes.ts";
import { type MarginLabel, marginLabels, roomFor } from "./margin-labels.ts";
import { widest } from "./measure.ts";
import { FAINT, framed, type Heading, INNER_WIDTH, literal, MUTED, own, segments } from "./theme.ts";

export interface Line {
  /** A line without a label is context: thin and grey. */
  label?: string;
  colour?: string;
  dash?: number[] | undefined;
  points: { x: number; y: number; lower?: number; upper?: number }[];
}

/** A line of y = slope × x on logarithmic axes. */
export interface Guide {
  slope: number;
  label: string;
}

export interface LinesChart {
  lines: Line[];
  x: Axis;
  y: Axis;
  height: number;
  guides?: Guide[];
}

/** Lines, with optional bands, each named at the right edge. */
export function linesChart(heading: Heading, { lines, x, y, guides = [], ...size }: LinesChart): TopLevelSpec {
  const named = lines.filter(({ label }) => label);
  const room = roomFor(named.map(({ label }) => label!));
  const width = INNER_WIDTH - room.width - widest(y.labels, 11.5) - 30;
  const height = Math.max(size.height, room.height);
  const labels = named.map(({ label, colour, dash = null, points }): MarginLabel => {
    const end = lastOf(points);
    return {
      text: label!,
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

  return framed(heading, {
    width,
    height,
    layer: [
      ...guideLayers(guides, x, y, width, height),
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
        mark: { type: "line", strokeWidth: 1.8, strokeDash: own("dash") },
        encoding: path,
      },
      ...marginLabels(labels, width, height),
      {
        data: { values: labels },
        mark: {
          type: "circle",
          x: own("x"),
          y: own("y"),
          size: 34,
          opacity: 1,
          fill: own("lineColour"),
          stroke: "white",
          strokeWidth: 0.6,
        },
      },
    ],
  });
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
    segments(data, [own("x"), own("y"), own("x2"), 0], { stroke: FAINT, strokeWidth: 0.8 }),
    {
      data,
      mark: { type: "text", x: own("x2"), y: -3, baseline: "bottom", fill: MUTED, fontSize: 11 },
      encoding: { text: { field: "label" } },
    },
  ];
}
