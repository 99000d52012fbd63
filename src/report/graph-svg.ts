// The stages as a list, with a line from each to every stage that reads one of its tables.

import { isNonEmpty, itemAt, lastOf, type NonEmpty } from "../common/collections.ts";
import { escapeHtml } from "../common/escape.ts";
import type { StageOutline } from "../engine/graph/stage.ts";
import { PLACE_COLOURS } from "../figures/charts/palette.ts";

/** Monospaced type is 0.6 em wide in every common font, so the boxes need no measuring. */
const CHAR = 7.3;
const LINE = 24;
const PAD = 10;
const GAP = 6;
const LANE = 11;
const TABLE_COLUMN_CHARS = 52;

interface Box {
  stage: StageOutline;
  top: number;
  height: number;
  tables: { table: string; row: number; offset: number }[];
}

/** The line that leaves a stage, runs down its lane, and has a dot at each reader. */
interface Line {
  maker: Box;
  readers: NonEmpty<Box>;
  lane: number;
  colour: string;
}

/** With `linked`, each name links to its section of the report. */
export function graphAsSvg(stages: readonly StageOutline[], linked = false): string {
  const boxes = boxesOf(stages);
  const lines = linesOf(boxes);
  const left = (Math.max(0, ...lines.map(({ lane }) => lane)) + 2) * LANE + PAD;
  const nameWidth = (Math.max(...stages.map(({ name }) => name.length)) + 2) * CHAR;
  const boxWidth = Math.ceil(nameWidth + TABLE_COLUMN_CHARS * CHAR + 2 * PAD);
  const width = left + boxWidth + GAP;
  const last = lastOf(boxes);
  const height = last.top + last.height + GAP;

  function label(kind: "stage" | "table", name: string, x: number, y: number): string {
    const style = kind === "stage" ? 'font-weight="bold" fill="#1c2430"' : 'fill="#1f5a96"';
    const text = `<text x="${x.toFixed(1)}" y="${y}" ${style}>${escapeHtml(name)}</text>`;
    return linked ? `<a href="#${kind}-${encodeURIComponent(name)}">${text}</a>` : text;
  }

  function boxSvg(box: Box): string {
    const baseline = box.top + PAD / 2 + 16;
    const tablesLeft = left + PAD + nameWidth;
    return [
      `<rect x="${left}" y="${box.top}" width="${boxWidth}" height="${box.height}" rx="6" fill="#f4f6f9" stroke="#aab3bf"/>`,
      label("stage", box.stage.name, left + PAD, baseline),
      ...box.tables.map(({ table, row, offset }) =>
        label("table", table, tablesLeft + offset * CHAR, baseline + row * LINE),
      ),
    ].join("");
  }

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="12" role="group" aria-label="The stages, the tables that they write, and which stages read them">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...boxes.map((box) => entranceSvg(box, lines, left)),
    ...lines.map((line) => lineSvg(line, left)),
    ...boxes.map(boxSvg),
    "</svg>",
  ].join("\n");
}

function boxesOf(stages: readonly StageOutline[]): Box[] {
  let top = GAP;
  return stages.map((stage) => {
    const tables = flow(stage.outputs);
    const box = { stage, top, tables, height: ((tables.at(-1)?.row ?? 0) + 1) * LINE + PAD };
    top += box.height + GAP;
    return box;
  });
}

/** Lays names out like words, in characters. */
function flow(tables: readonly string[]): Box["tables"] {
  let row = 0;
  let next = 0;
  return tables.map((table) => {
    if (next > 0 && next + table.length > TABLE_COLUMN_CHARS) {
      row++;
      next = 0;
    }
    const offset = next;
    next += table.length + 2;
    return { table, row, offset };
  });
}

const tablesBetween = (maker: Box, reader: Box): string[] =>
  reader.stage.inputs.filter((table) => maker.stage.outputs.includes(table));

/** Each line takes the nearest lane that is free all the way, the shortest lines first. */
function linesOf(boxes: readonly Box[]): Line[] {
  const lines: Line[] = [];
  for (const maker of boxes) {
    const readers = boxes.filter((reader) => tablesBetween(maker, reader).length > 0);
    if (isNonEmpty(readers))
      lines.push({ maker, readers, lane: -1, colour: itemAt(PLACE_COLOURS, lines.length % PLACE_COLOURS.length) });
  }
  const length = (line: Line): number => endOf(line) - startOf(line);
  for (const line of lines.toSorted((a, b) => length(a) - length(b))) {
    const beside = lines.filter((other) => startOf(other) < endOf(line) && startOf(line) < endOf(other));
    const taken = new Set(beside.map(({ lane }) => lane));
    line.lane = 0;
    while (taken.has(line.lane)) line.lane++;
  }
  return lines;
}

const entranceOf = ({ top }: Box): number => top + 11;
const startOf = ({ maker }: Line): number => maker.top + maker.height - 7;
const endOf = ({ readers }: Line): number => entranceOf(lastOf(readers));
const xOf = ({ lane }: Line, left: number): number => left - (lane + 2) * LANE + 4;

/** An arrow into the box, through the dots of all that it reads. */
function entranceSvg(box: Box, lines: readonly Line[], left: number): string {
  const dots = lines.filter(({ readers }) => readers.includes(box)).map((line) => xOf(line, left));
  if (dots.length === 0) return "";
  const y = entranceOf(box);
  return `<path d="M${Math.min(...dots)} ${y}H${left - 6}" stroke="#5b6675"/><path d="M${left - 7} ${y - 3.5}l7 3.5l-7 3.5z" fill="#5b6675"/>`;
}

function lineSvg(line: Line, left: number): string {
  const x = xOf(line, left);
  const dots = line.readers.map((reader) => {
    const title = `${reader.stage.name} reads ${tablesBetween(line.maker, reader).join(", ")} from ${line.maker.stage.name}`;
    return `<circle cx="${x}" cy="${entranceOf(reader)}" r="3.5"><title>${escapeHtml(title)}</title></circle>`;
  });
  const path = `M${left} ${startOf(line)}H${x + 5}q-5 0 -5 5V${endOf(line)}`;
  return `<g fill="${line.colour}"><path d="${path}" fill="none" stroke="${line.colour}" stroke-width="1.5"/>${dots.join("")}</g>`;
}
