import type { TopLevelSpec } from "vega-lite";
import { whole } from "../../common/format.ts";
import { extent } from "../../common/statistics.ts";
import { type Axis, countLabel, encode, linearAxis, valueText } from "./axes.ts";
import { panelGrid } from "./panel-grid.ts";
import { FAINT, type Frame, GRID, hoverLayer, MUTED, OWN_COLOUR } from "./theme.ts";

export interface Curve {
  name: string;
  note: string;
  colour: string;
  points: { x: number; y: number; provisional: boolean }[];
  /** Each bound ÷ the estimate, which is the same on all days. */
  factors: [number, number];
  /** Drawn as a grey area behind the curve. */
  behind: { x: number; y: number }[];
}

const HEIGHT = 84;
const LABEL_ROOM = 27;
const PROVISIONAL_FILL = "#fbf0dc";

/** A curve in a panel for each place, each on its own vertical scale. Provisional points are dotted, on a tint. */
export function curvesChart(frame: Frame, { curves, x }: { curves: Curve[]; x: Axis }): TopLevelSpec {
  const grid = panelGrid(frame, curves, x, { left: 0, besideEach: LABEL_ROOM, mostColumns: 4 });
  const height = grid.isWide ? 2 * HEIGHT : HEIGHT;
  const values = curves.flatMap((curve, panel) =>
    marksOf(curve, frame.isLive ? x : undefined).map((mark) => ({
      panel,
      ...mark,
      ...(mark.kind === "frame" && grid.captions[panel]),
    })),
  );
  const only = (kind: string): object[] => [{ filter: `datum.kind === '${kind}'` }];
  const y = { field: "y", type: "quantitative", scale: { domain: [0, 1] }, axis: null };
  const position = { x: encode("x", x), y };
  const line = (kind: string, mark: object): object => ({
    transform: only(kind),
    mark: { type: "line", ...mark },
    encoding: { ...position, color: OWN_COLOUR },
  });

  return grid.spec(values, height, [
    {
      transform: only("tint"),
      mark: { type: "rect", fill: PROVISIONAL_FILL, y: 0, y2: height },
      encoding: { x: position.x, x2: { field: "x2" } },
    },
    { transform: only("tick"), mark: { type: "rule", stroke: GRID }, encoding: { y } },
    { transform: only("behind"), mark: { type: "area", fill: FAINT }, encoding: position },
    line("settled", { strokeWidth: 1.6 }),
    line("provisional", { strokeWidth: 1.3, strokeDash: [1.3, 2] }),
    {
      transform: only("tick"),
      mark: { type: "text", x: -4, align: "right", baseline: "middle", fontSize: 11, fill: MUTED },
      encoding: { y, text: { field: "label" } },
    },
    ...grid.captionLayers,
    ...hoverLayer(frame, () => ({ transform: only("tip"), encoding: position })),
  ]);
}

/** A panel's marks, with heights as shares of its own axis. */
function marksOf(
  { name, points, behind, colour, factors }: Curve,
  liveAxis: Axis | undefined,
): { kind: string; [field: string]: unknown }[] {
  const heights = [...points, ...behind].map(({ y }) => y);
  const top = extent(heights)[1] || 1;
  const ticks = linearAxis(heights, "count", null, 4).ticks.filter((tick) => tick <= top);
  const share = (value: number): number => Number((value / top).toFixed(3));
  const settled = points.filter(({ provisional }) => !provisional);
  // The dotted line starts where the solid one ends.
  const provisional = points.slice(Math.max(settled.length - 1, 0));
  const [from, to] = extent(provisional.map(({ x }) => x));
  return [
    { kind: "frame" },
    { kind: "tint", x: from, x2: to },
    ...ticks.map((tick) => ({ kind: "tick", y: share(tick), label: countLabel(tick) })),
    ...(liveAxis
      ? points.map(({ x, y }) => ({
          kind: "tip",
          x,
          y: share(y),
          tip: `${name}, ${valueText(liveAxis, x)}\n${whole(y)} new infections (${factors.map((factor) => whole(y * factor)).join(" to ")})`,
        }))
      : []),
    ...behind.map(({ x, y }) => ({ kind: "behind", x, y: share(y) })),
    ...settled.map(({ x, y }) => ({ kind: "settled", x, y: share(y), colour })),
    ...provisional.map(({ x, y }) => ({ kind: "provisional", x, y: share(y), colour })),
  ];
}
