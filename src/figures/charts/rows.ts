// The frame of a chart with one row for each item: names on the left, a plot, and columns of numbers on the right.

import type { TopLevelSpec } from "vega-lite";
import { itemAt } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import { widest, wrap } from "./measure.ts";
import {
  type Frame,
  framed,
  fromField,
  hoverLayer,
  innerWidth,
  isNarrow,
  LINE_HEIGHT,
  MUTED,
  OWN_POSITION,
  TEXT_SIZE,
  texts,
} from "./theme.ts";

export interface Rows {
  names: string[];
  /** Written in bold above the row at the same position, if it is not empty. */
  sections?: string[];
  columns: { heading: string; cells: string[] }[];
  /** The columns that a narrow chart keeps. Default: the first. */
  mainColumns?: number[];
  /** The height of a row with a name of one line. */
  rowHeight: number;
  /** Pixels left empty above the first row. */
  roomAbove?: number;
  key: KeyEntry[];
}

export interface KeyEntry {
  label: string;
  shape: "bar" | "thin-bar" | "interval" | "circle" | "diamond" | "square";
  colour: string;
  isHollow?: boolean;
}

const COLUMN_GAP = 16;
const SECTION_HEIGHT = 22;

/** `plot` gives the layers between the names and the numbers, from the middle of each row in pixels. */
export function rowsChart(frame: Frame, rows: Rows, plot: (middles: number[]) => object[]): TopLevelSpec {
  const { rowHeight, mainColumns = [0] } = rows;
  const columns = rows.columns.filter((_, column) => !isNarrow(frame) || mainColumns.includes(column));
  const mostNameWidth = Math.min(170, 0.3 * innerWidth(frame));
  // A section's name has its line to itself, and may run over the plot.
  const sections = (rows.sections ?? []).map((name) => wrap(name, innerWidth(frame), TEXT_SIZE, "bold")[0] ?? "");
  const names = rows.names.map((name) => wrap(name, mostNameWidth, TEXT_SIZE));
  const left =
    Math.max(widest(names.flat(), TEXT_SIZE), Math.min(mostNameWidth, widest(sections, TEXT_SIZE, "bold"))) + 10;
  const widths = columns.map(
    ({ heading, cells }) =>
      COLUMN_GAP + Math.max(widest(cells, TEXT_SIZE), widest(heading.split("\n"), TEXT_SIZE, "bold")),
  );
  const width = innerWidth(frame) - left - sum(widths) - 2;

  let height = rows.roomAbove ?? 0;
  const middles = names.map((lines, row) => {
    const size = Math.max(rowHeight, lines.length * LINE_HEIGHT + 2);
    height += size + (sections[row] ? SECTION_HEIGHT : 0);
    return height - size / 2;
  });
  function written(text: string, x: number, y: number, align: string, weight = "normal"): object {
    return { text, x, y, align, weight };
  }
  const centred = (lines: string[], middle: number): number => middle - ((lines.length - 1) * LINE_HEIGHT) / 2;
  const headingLines = Math.max(1, ...columns.map(({ heading }) => heading.split("\n").length));
  const values = [
    ...names.map((lines, row) => written(lines.join("\n"), -left, centred(lines, itemAt(middles, row)), "left")),
    ...sections.flatMap((section, row) =>
      section
        ? [written(section, -left, centred(itemAt(names, row), itemAt(middles, row)) - LINE_HEIGHT - 3, "left", "bold")]
        : [],
    ),
    ...columns.flatMap(({ heading, cells }, column) => {
      const x = width + sum(widths.slice(0, column + 1));
      const top = 4 - heading.split("\n").length * LINE_HEIGHT;
      return [
        written(heading, x, top, "right", "bold"),
        ...cells.map((cell, row) => written(cell, x, itemAt(middles, row), "right")),
      ];
    }),
  ];

  const style = { ...OWN_POSITION, align: fromField("align"), fontWeight: fromField("weight"), baseline: "middle" };
  return framed(frame, {
    width,
    height: Math.ceil(height + 4),
    layer: [
      ...plot(middles),
      texts({ values }, "text", style),
      ...keyLayers(rows.key, -left, width, 4 - headingLines * LINE_HEIGHT, innerWidth(frame)),
      ...hoverLayer(frame, () => ({
        data: { values: middles.map((y, row) => ({ y, tip: tipOf(rows, row) })) },
        mark: {
          type: "rect",
          x: 0,
          x2: width,
          y: { expr: `datum.y - ${rowHeight / 2}` },
          y2: { expr: `datum.y + ${rowHeight / 2}` },
        },
      })),
    ],
  });
}

const tipOf = ({ names, columns }: Rows, row: number): string =>
  [names[row], ...columns.map(({ heading, cells }) => `${heading.replace("\n", " ")}: ${cells[row]}`)].join("\n");

/** From the section of each row: its name at the first row, and nothing at the others. */
export const sectionHeads = (ofRows: readonly string[]): string[] =>
  ofRows.map((section, row) => (section === ofRows[row - 1] ? "" : section));

export const sectionOf = ({ sections }: Pick<Rows, "sections">, row: number): string =>
  sections?.slice(0, row + 1).findLast(Boolean) ?? "";

/** Only the rows at these positions. The first that is kept of each section gets the section's name. */
export function someRows<Chart extends Omit<Rows, "key">>(chart: Chart, kept: readonly number[]): Chart {
  return {
    ...chart,
    names: kept.map((row) => itemAt(chart.names, row)),
    sections: sectionHeads(kept.map((row) => sectionOf(chart, row))),
    columns: chart.columns.map(({ heading, cells }) => ({ heading, cells: kept.map((row) => itemAt(cells, row)) })),
  };
}

const SHAPES: Record<KeyEntry["shape"], string> = {
  bar: "M-1.8,-1.1H1.8V1.1H-1.8Z",
  "thin-bar": "M-1.8,-0.45H1.8V0.45H-1.8Z",
  interval: "M-1.8,-0.12H1.8V0.12H-1.8Z",
  circle: "circle",
  diamond: "diamond",
  square: "M-0.7,-0.7H0.7V0.7H-0.7Z",
};

/** The key sits beside the column headings if it fits there, and above them if not. */
function keyLayers(key: KeyEntry[], from: number, to: number, top: number, lineWidth: number): object[] {
  const widths = key.map(({ label }) => widest([label], TEXT_SIZE) + 34);
  const y = sum(widths) <= to - from ? -12 : top - 20;
  let [line, used] = [0, 0];
  const places = widths.map((width) => {
    if (used > 0 && used + width > lineWidth) [line, used] = [line + 1, 0];
    used += width;
    return { line, offset: used - width };
  });
  const values = key.map(({ label, shape, colour, isHollow }, index) => ({
    label,
    colour,
    shape: SHAPES[shape],
    x: from + 8 + itemAt(places, index).offset,
    y: y - 18 * (line - itemAt(places, index).line),
    fill: isHollow ? "white" : colour,
    outline: isHollow ? 1.3 : 0,
  }));
  const symbol = {
    shape: fromField("shape"),
    fill: fromField("fill"),
    stroke: fromField("colour"),
    strokeWidth: fromField("outline"),
  };
  const label = { x: fromField("x"), dx: 12, y: fromField("y"), align: "left", baseline: "middle", fill: MUTED };
  return [
    { data: { values }, mark: { type: "point", ...OWN_POSITION, size: 64, opacity: 1, ...symbol } },
    texts({ values }, "label", label),
  ];
}

/** A horizontal rule from `lower` to `upper` in each row. */
export const intervalMark = (colour: string): object => ({
  type: "rule",
  y: fromField("y"),
  stroke: colour,
  strokeWidth: 1.2,
});
