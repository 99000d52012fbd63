import type { TopLevelSpec } from "vega-lite";
import { type Axis, encode } from "./axes.ts";
import { ACCENT, FAINT, framed, type Heading, INK, INNER_WIDTH, TEXT_SIZE } from "./theme.ts";

export interface ScatterPoint {
  panel: string;
  x: number;
  y: number;
  lower: number;
  upper: number;
  /** Written beside the point. Label at most one point in a panel. */
  label?: string | undefined;
}

/** Estimates with their intervals against observations, in panels, with the line on which the two agree. */
export function scatterChart(heading: Heading, points: ScatterPoint[], x: Axis, y: Axis): TopLevelSpec {
  const panels = new Set(points.map(({ panel }) => panel)).size;
  const [from, to] = [Math.max(x.domain[0], y.domain[0]), Math.min(x.domain[1], y.domain[1])];
  const position = { x: encode("x", x), y: encode("y", y) };
  const middle = Math.sqrt(x.domain[0] * x.domain[1]);
  const beside = {
    align: { expr: `datum.x > ${middle} ? 'right' : 'left'` },
    dx: { expr: `datum.x > ${middle} ? -7 : 7` },
  };
  return framed(heading, {
    data: { values: points },
    facet: {
      field: "panel",
      type: "nominal",
      header: { title: null, labelFontSize: TEXT_SIZE, labelFontWeight: "bold", labelColor: INK, labelAnchor: "start" },
    },
    columns: panels,
    spec: {
      width: Math.floor((INNER_WIDTH - 75 - 20 * (panels - 1)) / panels),
      height: 320,
      layer: [
        {
          mark: { type: "rule", stroke: FAINT, strokeWidth: 0.7 },
          encoding: { ...position, y: encode("lower", y), y2: { field: "upper" } },
        },
        {
          transform: [{ aggregate: [{ op: "count", as: "points" }] }, { calculate: String(from), as: "from" }],
          mark: { type: "rule", stroke: INK, strokeDash: [4, 3] },
          encoding: { x: encode("from", x), y: encode("from", y), x2: { datum: to }, y2: { datum: to } },
        },
        { mark: { type: "circle", size: 28, opacity: 0.85, fill: ACCENT }, encoding: position },
        {
          transform: [{ filter: "isValid(datum.label)" }],
          mark: { type: "text", ...beside },
          encoding: { ...position, text: { field: "label" } },
        },
      ],
    },
  });
}
