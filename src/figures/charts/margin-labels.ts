// Names lines at the right edge of a plot, in place of a legend.
import { itemAt } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import { widest, wrap } from "./measure.ts";
import { type Frame, fromField, isNarrow, LINE_HEIGHT, segments, TEXT_SIZE, texts } from "./theme.ts";

export interface MarginLabel {
  text: string;
  /** Where the line ends, in pixels. */
  x: number;
  y: number;
  lineColour: string;
  dash: number[] | null;
}

const GAP = 26;

/** A label as it is drawn, with its line breaks. */
export const labelText = (frame: Frame, text: string): string =>
  wrap(text, isNarrow(frame) ? 64 : 170, TEXT_SIZE).join("\n");

const linesOf = (text: string): string[] => text.split("\n");
const heightOf = (text: string): number => linesOf(text).length * LINE_HEIGHT + 1;

/** The width of the margin, and the least height of a plot that contains all the labels. */
export const roomFor = (labels: readonly string[]): { width: number; height: number } => ({
  width: GAP + widest(labels.flatMap(linesOf), TEXT_SIZE),
  height: sum(labels.map(heightOf)),
});

/** Layers that set each label as near to its line as it can be without touching another, and tie the two together. */
export function marginLabels(labels: readonly MarginLabel[], width: number, height: number): object[] {
  const sorted = labels.toSorted((a, b) => a.y - b.y);
  const tops = spread(
    sorted.map(({ y, text }) => ({ centre: y, size: heightOf(text) })),
    height,
  );
  const placed = sorted.map((label, index) => ({
    ...label,
    at: itemAt(tops, index) + heightOf(label.text) / 2,
    top: itemAt(tops, index),
  }));
  const data = { values: placed };
  const colour = fromField("lineColour");
  return [
    segments(data, [fromField("x"), fromField("y"), width + 6, fromField("at")], {
      stroke: colour,
      strokeWidth: 0.5,
      opacity: 0.7,
    }),
    segments(data, [width + 6, fromField("at"), width + GAP - 4, fromField("at")], {
      stroke: colour,
      strokeWidth: 2.2,
      strokeDash: fromField("dash"),
    }),
    texts(data, "text", { x: width + GAP, y: fromField("top"), dy: 1.5, align: "left", baseline: "top" }),
  ];
}

/** Boxes that would overlap are merged into a block, which is centred on where its members want to be. */
function spread(boxes: readonly { centre: number; size: number }[], height: number): number[] {
  const blocks: { wanted: number[]; sizes: number[]; top: number }[] = [];
  for (const { centre, size } of boxes) {
    let block = { wanted: [centre - size / 2], sizes: [size], top: 0 };
    for (;;) {
      const lowest = height + LINE_HEIGHT / 2 - sum(block.sizes);
      block.top = Math.max(0, Math.min(sum(block.wanted) / block.wanted.length, lowest));
      const before = blocks.at(-1);
      if (!before || before.top + sum(before.sizes) <= block.top) break;
      blocks.pop();
      const shift = sum(before.sizes);
      block = {
        wanted: [...before.wanted, ...block.wanted.map((top) => top - shift)],
        sizes: [...before.sizes, ...block.sizes],
        top: 0,
      };
    }
    blocks.push(block);
  }
  return blocks.flatMap(({ top, sizes }) => sizes.map((_, index) => top + sum(sizes.slice(0, index))));
}
