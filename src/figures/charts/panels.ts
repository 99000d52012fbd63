import type { TopLevelSpec } from "vega-lite";
import { type Axis, encode, valueText } from "./axes.ts";
import { widest } from "./measure.ts";
import { CAPTIONED, panelGrid } from "./panel-grid.ts";
import { type Frame, hoverLayer, INK, OWN_COLOUR } from "./theme.ts";

export interface Panel {
  name: string;
  /** A line below the name, such as the last value. */
  note: string;
  colour: string;
  /** `reference` is drawn as a dashed line. */
  points: { x: number; y: number; lower: number; upper: number; reference?: number | undefined }[];
}

/** A line and its band in a panel for each place, all on the same axes. */
export function panelsChart(frame: Frame, { panels, x, y }: { panels: Panel[]; x: Axis; y: Axis }): TopLevelSpec {
  const grid = panelGrid(frame, panels, x, { left: widest(y.labels, 11.5) + 32, besideEach: 0, mostColumns: 5 });
  // The last point of each panel carries its captions, so that they are drawn once.
  const values = panels.flatMap(({ name, colour, points }, panel) =>
    points.map((point, index) => ({
      panel,
      colour,
      ...point,
      ...(frame.isLive && {
        tip: `${name}, ${valueText(x, point.x)}\n${valueText(y, point.y)} (${valueText(y, point.lower)} to ${valueText(y, point.upper)})`,
      }),
      ...(index === points.length - 1 && grid.captions[panel]),
    })),
  );
  const position = { x: encode("x", x), y: encode("y", y), color: OWN_COLOUR };
  const band = { ...position, y: encode("lower", y), y2: { field: "upper" } };
  const reference = {
    mark: { type: "line", stroke: INK, strokeWidth: 0.9, strokeDash: [3, 2] },
    encoding: { x: position.x, y: encode("reference", y) },
  };
  const hasReference = values.some((value) => value.reference !== undefined);

  return grid.spec(values, grid.isWide ? 220 : 140, [
    { mark: { type: "area", opacity: 0.27 }, encoding: band },
    { transform: CAPTIONED, mark: { type: "rule", strokeWidth: 0.8 }, encoding: band },
    { mark: { type: "line", strokeWidth: 1.8 }, encoding: position },
    ...(hasReference ? [reference] : []),
    { transform: CAPTIONED, mark: { type: "circle", size: 22, opacity: 1 }, encoding: position },
    ...grid.captionLayers,
    ...hoverLayer(frame, () => ({ encoding: { x: position.x, y: position.y } })),
  ]);
}
