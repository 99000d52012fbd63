import type { TopLevelSpec } from "vega-lite";
import { type Axis, encode } from "./axes.ts";
import { widest, wrap } from "./measure.ts";
import { framed, type Heading, INK, INNER_WIDTH, LINE_HEIGHT, literal, MUTED, TEXT_SIZE } from "./theme.ts";

export interface Panel {
  name: string;
  /** A line below the name, such as the last value. */
  note: string;
  colour: string;
  /** `reference` is drawn as a dashed line. */
  points: { x: number; y: number; lower: number; upper: number; reference?: number | undefined }[];
}

const MOST_COLUMNS = 5;
const SPACING = 10;

/** A line and its band in a panel for each place, all on the same axes. */
export function panelsChart(heading: Heading, panels: Panel[], x: Axis, y: Axis): TopLevelSpec {
  const columns = Math.ceil(panels.length / Math.ceil(panels.length / MOST_COLUMNS));
  // Labels at the ends of the x axis stick out of their panel.
  const overhang = widest(x.labels, 11.5) / 2;
  const width = Math.floor((INNER_WIDTH - widest(y.labels, 11.5) - 32 - (columns - 1) * SPACING) / columns - overhang);
  const names = panels.map(({ name }) => wrap(name, width, TEXT_SIZE, "bold"));
  const notes = panels.map(({ note }) => wrap(note, width, 11));
  const most = (texts: string[][]): number => Math.max(...texts.map((lines) => lines.length));
  const noteTop = -5 - most(notes) * LINE_HEIGHT;

  // The last point of each panel carries its captions, so that they are drawn once.
  const values = panels.flatMap(({ colour, points }, panel) =>
    points.map((point, index) => ({
      panel,
      colour,
      ...point,
      ...(index === points.length - 1
        ? {
            name: names[panel]!.join("\n"),
            nameTop: noteTop - names[panel]!.length * LINE_HEIGHT,
            note: notes[panel]!.join("\n"),
          }
        : {}),
    })),
  );
  const last = [{ filter: "isValid(datum.name)" }];
  const position = { x: encode("x", x), y: encode("y", y), color: literal("colour") };
  const caption = (field: string, mark: object): object => ({
    transform: last,
    mark: { type: "text", x: 0, align: "left", baseline: "top", ...mark },
    encoding: { text: { field } },
  });
  const hasReference = values.some((value) => value.reference !== undefined);
  const band = { ...position, y: encode("lower", y), y2: { field: "upper" } };

  return framed(heading, {
    data: { values },
    facet: {
      field: "panel",
      type: "ordinal",
      header: { title: null, labelExpr: "''", labelFontSize: 0, labelPadding: 0 },
    },
    columns,
    spacing: { row: 14, column: SPACING },
    resolve: { axis: { x: "independent" } },
    spec: {
      width,
      height: columns > 2 ? 140 : 220,
      layer: [
        { mark: { type: "area", opacity: 0.27 }, encoding: band },
        { transform: last, mark: { type: "rule", strokeWidth: 0.8 }, encoding: band },
        { mark: { type: "line", strokeWidth: 1.8 }, encoding: position },
        ...(hasReference
          ? [
              {
                mark: { type: "line", stroke: INK, strokeWidth: 0.9, strokeDash: [3, 2] },
                encoding: { x: position.x, y: encode("reference", y) },
              },
            ]
          : []),
        { transform: last, mark: { type: "circle", size: 22, opacity: 1 }, encoding: position },
        caption("name", { y: { expr: "datum.nameTop" }, fontWeight: "bold" }),
        caption("note", { y: noteTop, fontSize: 11, fill: MUTED }),
      ],
    },
  });
}
