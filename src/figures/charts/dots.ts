import type { TopLevelSpec } from "vega-lite";
import { type Axis, encode, logAxis, type Unit, valuesIn } from "./axes.ts";
import { intervalMark, type KeyEntry, type Rows, rowsChart } from "./rows.ts";
import { ACCENT, CONTRAST, DOUBTFUL_DOT, type Frame, fromField, GRID, INK, MUTED, segments } from "./theme.ts";

export interface Dot {
  value: number;
  /** A line is drawn between these two. */
  from: number;
  to: number;
  /** Things to compare with, drawn as a hollow diamond and a hollow square. */
  other?: number;
  third?: number;
  /** The dot is then hollow, and its line dashed. */
  isDoubtful?: boolean;
}

export interface DotsChart extends Omit<Rows, "key"> {
  dots: Dot[];
  x: Axis;
  /** What the dot, the line, the diamond and the square stand for. */
  key: { value?: string; line?: string; other?: string; third?: string };
  /** Where to draw a vertical line. */
  baseline?: number;
}

const DOT = { type: "circle", y: fromField("y"), size: 34, opacity: 1, fill: ACCENT };

/** A logarithmic axis that contains every mark. */
export const dotsAxis = (dots: readonly Dot[], unit: Unit, title: string): Axis =>
  logAxis(valuesIn(dots, "from", "to", "other", "third"), unit, title);

/** A dot on a line for each row. */
export function dotsChart(frame: Frame, { dots, x, key, baseline, ...rows }: DotsChart): TopLevelSpec {
  const hasDoubts = dots.some(({ isDoubtful }) => isDoubtful);
  const entries: KeyEntry[] = [
    { label: key.value ?? "", shape: "circle", colour: ACCENT },
    { label: key.line ?? "", shape: "interval", colour: ACCENT },
    { label: hasDoubts ? "In doubt" : "", shape: "circle", colour: ACCENT, isHollow: true },
    { label: key.third ?? "", shape: "square", colour: MUTED, isHollow: true },
    { label: key.other ?? "", shape: "diamond", colour: CONTRAST, isHollow: true },
  ];
  // The axis at the foot of a long list is out of sight, so its labels are repeated above.
  const isLong = dots.length > 40;
  const shownKey = entries.filter(({ label }) => label);
  return rowsChart(frame, { ...rows, roomAbove: isLong ? 16 : 0, key: shownKey }, (middles) => {
    const data = { values: dots.map((dot, row) => ({ ...dot, y: middles[row] })) };
    const hollow = (field: string, shape: string, size: number, stroke: string): object => ({
      data,
      mark: { type: "point", shape, y: fromField("y"), size, opacity: 1, fill: "white", stroke, strokeWidth: 1.3 },
      encoding: { x: encode(field, x) },
    });
    const line = {
      ...intervalMark(ACCENT),
      ...(hasDoubts && { strokeDash: { expr: "datum.isDoubtful ? [3, 2] : null" } }),
    };
    const dot = { ...DOT, ...(hasDoubts && DOUBTFUL_DOT) };
    const rule = {
      data: { values: [{ baseline }] },
      mark: { type: "rule", stroke: INK },
      encoding: { x: encode("baseline", x) },
    };
    const scaleOnTop = {
      data: { values: x.ticks.map((tick, index) => ({ tick, label: x.labels[index] })) },
      mark: { type: "text", y: 1, baseline: "top", fill: MUTED, fontSize: 11.5 },
      encoding: { x: encode("tick", x), text: { field: "label" } },
    };
    return [
      segments(data, [0, fromField("y"), { expr: "width" }, fromField("y")], { stroke: GRID, strokeWidth: 0.6 }),
      { data, mark: line, encoding: { x: encode("from", x), x2: { field: "to" } } },
      ...(baseline ? [rule] : []),
      ...(isLong ? [scaleOnTop] : []),
      ...(key.other ? [hollow("other", "diamond", 75, CONTRAST)] : []),
      ...(key.third ? [hollow("third", "square", 30, MUTED)] : []),
      { data, mark: dot, encoding: { x: encode("value", x) } },
    ];
  });
}
