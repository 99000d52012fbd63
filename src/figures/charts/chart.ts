// A chart is plain data, so the report's files, a manuscript and the page can each draw it to their own size.
import type { TopLevelSpec } from "vega-lite";
import { itemAt } from "../../common/collections.ts";
import { type Axis, rescaled } from "./axes.ts";
import { barsChart } from "./bars.ts";
import { curvesChart } from "./curves.ts";
import { dotsChart } from "./dots.ts";
import { linesChart } from "./lines.ts";
import { mapChart } from "./map.ts";
import { panelsChart } from "./panels.ts";
import { pathsChart } from "./paths.ts";
import { sectionOf, someRows } from "./rows.ts";
import { scatterChart } from "./scatter.ts";
import { type Frame, themed } from "./theme.ts";

const KINDS = {
  bars: barsChart,
  curves: curvesChart,
  dots: dotsChart,
  lines: linesChart,
  map: mapChart,
  panels: panelsChart,
  paths: pathsChart,
  scatter: scatterChart,
  "vega-lite": themed,
};

export type Chart = {
  [Kind in keyof typeof KINDS]: { kind: Kind } & Parameters<(typeof KINDS)[Kind]>[1];
}[keyof typeof KINDS];

export const specOf = (chart: Chart, frame: Frame): TopLevelSpec => KINDS[chart.kind](frame, chart as never);

/** The name of each row, panel or line. A chart that cannot be taken apart has none. */
export function itemsOf(chart: Chart): string[] {
  if (chart.kind === "dots") return chart.names.map((name, row) => `${sectionOf(chart, row)} ${name}`.trim());
  if (chart.kind === "bars") return chart.bars.map(({ name }) => name);
  if (chart.kind === "panels") return chart.panels.map(({ name }) => name);
  if (chart.kind === "curves") return chart.curves.map(({ name }) => name);
  return chart.kind === "paths" ? chart.lines.map(({ label }) => label) : [];
}

/** The chart with only the items at these positions, on the same axes. */
export function withItems(chart: Chart, kept: readonly number[]): Chart {
  const some = <T>(items: readonly T[]): T[] => kept.map((at) => itemAt(items, at));
  if (chart.kind === "dots") return { ...someRows(chart, kept), dots: some(chart.dots) };
  if (chart.kind === "bars") return { ...chart, bars: some(chart.bars) };
  if (chart.kind === "panels") return { ...chart, panels: some(chart.panels) };
  if (chart.kind === "curves") return { ...chart, curves: some(chart.curves) };
  return chart.kind === "paths" ? { ...chart, lines: some(chart.lines) } : chart;
}

/** The kind of scale of the chart's values; undefined if it has no other. */
export function scaleOf(chart: Chart): Axis["type"] | undefined {
  if (chart.kind === "dots" || chart.kind === "bars") return chart.x.type;
  return chart.kind === "panels" || chart.kind === "lines" || chart.kind === "scatter" ? chart.y.type : undefined;
}

export function withScale(chart: Chart, type: Axis["type"]): Chart {
  if (chart.kind === "dots" || chart.kind === "bars") return { ...chart, x: rescaled(chart.x, type) };
  if (chart.kind === "panels" || chart.kind === "lines" || chart.kind === "scatter")
    return { ...chart, x: rescaled(chart.x, type), y: rescaled(chart.y, type) };
  return chart;
}
