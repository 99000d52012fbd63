// The frame of a chart with a small panel for each place, each under its name and a note.
import type { TopLevelSpec } from "vega-lite";
import { itemAt } from "../../common/collections.ts";
import type { Axis } from "./axes.ts";
import { widest, wrap } from "./measure.ts";
import { type Frame, FULL_WIDTH, framed, innerWidth, isNarrow, LINE_HEIGHT, MUTED, TEXT_SIZE } from "./theme.ts";

const SPACING = 10;
const HEADER = { title: null, labelExpr: "''", labelFontSize: 0, labelPadding: 0 };

/** Keeps the rows that carry a panel's captions. */
export const CAPTIONED = [{ filter: "isValid(datum.name)" }];

interface PanelGrid {
  /** Whether there are so few columns that the panels should be taller. */
  isWide: boolean;
  /** For each panel, the fields that one of its rows must carry. */
  captions: { name: string; nameTop: number; note: string }[];

  captionLayers: object[];
  /** The whole chart, with its rows laid out by their field `panel`. */
  spec(values: object[], height: number, layer: object[]): TopLevelSpec;
}

interface Room {
  /** For an axis that all panels share. */
  left: number;
  /** For labels beside each panel. */
  besideEach: number;
  /** At full width. */
  mostColumns: number;
}

export function panelGrid(
  frame: Frame,
  panels: readonly { name: string; note: string }[],
  x: Axis,
  room: Room,
): PanelGrid {
  const mostColumns = Math.max(2, Math.round((room.mostColumns * frame.width) / FULL_WIDTH - 0.2));
  const columns = Math.ceil(panels.length / Math.ceil(panels.length / mostColumns));
  // Labels at the ends of the x axis stick out of their panel.
  const overhang = widest(x.labels, 11.5) / 2;
  const width = Math.floor(
    (innerWidth(frame) - room.left - (columns - 1) * SPACING) / columns - Math.max(overhang, room.besideEach),
  );
  const notes = panels.map(({ note }) => note.split("\n").flatMap((line) => wrap(line, width, 11)));
  const noteTop = -5 - Math.max(...notes.map((lines) => lines.length)) * LINE_HEIGHT;

  const captions = panels.map(({ name }, panel) => {
    const lines = wrap(name, width, TEXT_SIZE, "bold");
    return {
      name: lines.join("\n"),
      nameTop: noteTop - lines.length * LINE_HEIGHT,
      note: itemAt(notes, panel).join("\n"),
    };
  });

  const caption = (field: string, mark: object): object => ({
    transform: CAPTIONED,
    mark: { type: "text", x: 0, align: "left", baseline: "top", ...mark },
    encoding: { text: { field } },
  });
  return {
    isWide: columns <= 2 && !isNarrow(frame),
    captions,
    captionLayers: [
      caption("name", { y: { expr: "datum.nameTop" }, fontWeight: "bold" }),
      caption("note", { y: noteTop, fontSize: 11, fill: MUTED }),
    ],
    spec: (values, height, layer) =>
      framed(frame, {
        data: { values },
        facet: { field: "panel", type: "ordinal", header: HEADER },
        columns,
        spacing: { row: 14, column: SPACING },
        resolve: { axis: { x: "independent" } },
        spec: { width, height, layer },
      }),
  };
}
