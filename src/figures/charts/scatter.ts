import type { TopLevelSpec } from "vega-lite";
import { unique } from "../../common/collections.ts";
import { type Axis, encode, valueText } from "./axes.ts";
import { DOUBTFUL_DOT, FAINT, type Frame, framed, hoverLayer, INK, innerWidth, isNarrow, TEXT_SIZE } from "./theme.ts";

export interface ScatterPoint {
  panel: string;
  place: string;
  x: number;
  xLower: number;
  xUpper: number;
  isDoubtful: boolean;
  y: number;
  lower: number;
  upper: number;
  /** Written beside the foot of its interval, where few points are. Label at most one point in a panel. */
  label?: string | undefined;
}

/** Estimates with their intervals against observations, in panels, with the line on which the two agree. */
export function scatterChart(
  frame: Frame,
  { points, x, y }: { points: ScatterPoint[]; x: Axis; y: Axis },
): TopLevelSpec {
  const names = unique(points.map(({ panel }) => panel));
  const panels = names.length;
  const columns = isNarrow(frame) ? 1 : panels > 3 || frame.width < 640 ? Math.min(panels, 2) : panels;
  const [from, to] = [Math.max(x.domain[0], y.domain[0]), Math.min(x.domain[1], y.domain[1])];
  const position = { x: encode("x", x), y: encode("y", y) };
  const middle = Math.sqrt(x.domain[0] * x.domain[1]);
  const beside = {
    align: { expr: `datum.x > ${middle} ? 'right' : 'left'` },
    dx: { expr: `datum.x > ${middle} ? -4 : 4` },
  };
  return framed(frame, {
    data: {
      values: points.map(({ place, ...point }) => ({
        ...point,
        ...(frame.isLive && { tip: `${place}\nSurvey: ${valueText(x, point.x)}\nEstimate: ${valueText(y, point.y)}` }),
      })),
    },
    facet: {
      field: "panel",
      type: "nominal",
      sort: names,
      header: { title: null, labelFontSize: TEXT_SIZE, labelFontWeight: "bold", labelColor: INK, labelAnchor: "start" },
    },
    columns,
    spec: {
      width: Math.floor((innerWidth(frame) - 75 - 20 * (columns - 1)) / columns),
      height: columns > 2 || columns < panels ? 280 : 320,
      layer: [
        {
          mark: { type: "rule", stroke: FAINT, strokeWidth: 0.7 },
          encoding: { ...position, y: encode("lower", y), y2: { field: "upper" } },
        },
        {
          // A limit of zero has no place on a logarithmic axis.
          transform: [{ calculate: `max(datum.xLower, ${x.domain[0]})`, as: "xFrom" }],
          mark: { type: "rule", stroke: FAINT, strokeWidth: 0.7 },
          encoding: { ...position, x: encode("xFrom", x), x2: { field: "xUpper" } },
        },
        {
          transform: [{ aggregate: [{ op: "count", as: "points" }] }, { calculate: String(from), as: "from" }],
          mark: { type: "rule", stroke: INK, strokeDash: [4, 3] },
          encoding: { x: encode("from", x), y: encode("from", y), x2: { datum: to }, y2: { datum: to } },
        },
        { mark: { type: "circle", size: 28, opacity: 0.85, ...DOUBTFUL_DOT }, encoding: position },
        ...hoverLayer(frame, () => ({ encoding: position })),
        {
          transform: [{ filter: "isValid(datum.label)" }],
          mark: { type: "text", ...beside },
          encoding: { ...position, y: encode("lower", y), text: { field: "label" } },
        },
      ],
    },
  });
}
