// The frame of a chart with a small panel for each place, each under its name and a note.
import { itemAt } from "../../common/collections.ts";
import type { Axis } from "./axes.ts";
import { widest, wrap } from "./measure.ts";
import { type Frame, FULL_WIDTH, innerWidth, LINE_HEIGHT, MUTED, TEXT_SIZE } from "./theme.ts";

const SPACING = 10;

export interface PanelGrid {
  columns: number;
  width: number;
  /** For each panel, the fields that one of its rows must carry. */
  captions: { name: string; nameTop: number; note: string }[];
  /** Keeps those rows. */
  captioned: object[];
  captionLayers: object[];
  /** The part of the specification that lays the panels out by the field `panel`. */
  facet: object;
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
  const captioned = [{ filter: "isValid(datum.name)" }];
  const caption = (field: string, mark: object): object => ({
    transform: captioned,
    mark: { type: "text", x: 0, align: "left", baseline: "top", ...mark },
    encoding: { text: { field } },
  });
  return {
    columns,
    width,
    captions,
    captioned,
    captionLayers: [
      caption("name", { y: { expr: "datum.nameTop" }, fontWeight: "bold" }),
      caption("note", { y: noteTop, fontSize: 11, fill: MUTED }),
    ],
    facet: {
      facet: {
        field: "panel",
        type: "ordinal",
        header: { title: null, labelExpr: "''", labelFontSize: 0, labelPadding: 0 },
      },
      columns,
      spacing: { row: 14, column: SPACING },
      resolve: { axis: { x: "independent" } },
    },
  };
}
