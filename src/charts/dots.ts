import type { TopLevelSpec } from "vega-lite";
import { type Axis, encode } from "./axes.ts";
import { intervalMark, type RowFrame, rowsChart } from "./rows.ts";
import { ACCENT, CONTRAST, GRID, type Heading, INK, own, segments } from "./theme.ts";

export interface Dot {
  value: number;
  /** A line is drawn between these two. */
  from: number;
  to: number;
  /** Something to compare with, drawn as a hollow diamond. */
  other?: number;
}

export interface DotsChart extends Omit<RowFrame, "key"> {
  dots: Dot[];
  x: Axis;
  /** What the dot, the line and the diamond stand for. */
  key: { value?: string; line?: string; other?: string };
  /** Where to draw a vertical line. */
  baseline?: number;
}

/** A dot on a line for each row. */
export function dotsChart(heading: Heading, { dots, x, key, baseline, ...frame }: DotsChart): TopLevelSpec {
  const entries = [
    { label: key.value ?? "", shape: "circle", colour: ACCENT },
    { label: key.line ?? "", shape: "interval", colour: ACCENT },
    { label: key.other ?? "", shape: "diamond", colour: CONTRAST },
  ] as const;
  return rowsChart(heading, { ...frame, key: entries.filter(({ label }) => label) }, (middles) => {
    const data = { values: dots.map((dot, row) => ({ ...dot, y: middles[row] })) };
    const diamond = {
      type: "point",
      shape: "diamond",
      y: own("y"),
      size: 75,
      opacity: 1,
      fill: "white",
      stroke: CONTRAST,
      strokeWidth: 1.3,
    };
    return [
      segments(data, [0, own("y"), { expr: "width" }, own("y")], { stroke: GRID, strokeWidth: 0.6 }),
      { data, mark: intervalMark(ACCENT), encoding: { x: encode("from", x), x2: { field: "to" } } },
      ...(baseline
        ? [
            {
              data: { values: [{ baseline }] },
              mark: { type: "rule", stroke: INK },
              encoding: { x: encode("baseline", x) },
            },
          ]
        : []),
      ...(key.other ? [{ data, mark: diamond, encoding: { x: encode("other", x) } }] : []),
      {
        data,
        mark: { type: "circle", y: own("y"), size: 34, opacity: 1, fill: ACCENT },
        encoding: { x: encode("value", x) },
      },
    ];
  });
}
