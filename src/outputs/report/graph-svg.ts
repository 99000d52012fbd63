import dagre from "@dagrejs/dagre";
import { escapeHtml } from "../../common/escape.ts";
import { makersOf, upstreamOf } from "../../engine/run/dependencies.ts";
import type { StageOutline } from "../../engine/run/stage.ts";

/** Monospaced type is 0.6 em wide in every common font, so the boxes need no measuring. */
const CHAR = 7.3;
const LINE = 24;
const PAD = 12;
const TABLE_COLUMN_CHARS = 56;

/**
 * The stages as boxes, each with the tables that it writes. An arrow that a longer path implies is left out. With
 * `linked`, each name links to its section of the report.
 */
export function graphAsSvg(stages: readonly StageOutline[], linked = false): string {
  const nameWidth = (Math.max(...stages.map(({ name }) => name.length)) + 2) * CHAR;
  const width = Math.ceil(nameWidth + TABLE_COLUMN_CHARS * CHAR + 2 * PAD);
  const graph = new dagre.graphlib.Graph()
    .setGraph({ ranksep: 22, nodesep: 24, marginx: 8, marginy: 8 })
    .setDefaultEdgeLabel(() => ({}));
  const flows = stages.map(({ outputs }) => flow(outputs));
  stages.forEach((stage, index) => {
    graph.setNode(stage.name, { width, height: ((flows[index]!.at(-1)?.row ?? 0) + 1) * LINE + PAD });
    const makers = makersOf(stage, stages);
    const direct = makers.filter(
      (maker) => !makers.some((other) => other !== maker && upstreamOf(other, stages).includes(maker)),
    );
    for (const maker of direct) graph.setEdge(maker.name, stage.name);
  });
  dagre.layout(graph);

  const text = (kind: "stage" | "table", name: string, x: number, y: number): string => {
    const style = kind === "stage" ? 'font-weight="bold" fill="#1c2430"' : 'fill="#1f5a96"';
    const label = `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${style}>${escapeHtml(name)}</text>`;
    return linked ? `<a href="#${kind}-${encodeURIComponent(name)}">${label}</a>` : label;
  };
  const boxes = stages.map(({ name }, index) => {
    const { x, y, height } = graph.node(name);
    const [left, top] = [x - width / 2, y - height / 2];
    const baseline = top + PAD / 2 + 16;
    return [
      `<rect x="${left}" y="${top}" width="${width}" height="${height}" rx="6" fill="#f4f6f9" stroke="#aab3bf"/>`,
      text("stage", name, left + PAD, baseline),
      ...flows[index]!.map(({ table, row, offset }) =>
        text("table", table, left + PAD + nameWidth + offset * CHAR, baseline + row * LINE),
      ),
    ].join("");
  });
  const arrows = graph.edges().map((edge) => {
    const points = (graph.edge(edge).points as { x: number; y: number }[]).map(
      ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`,
    );
    return `<polyline points="${points.join(" ")}" fill="none" stroke="#5b6675" stroke-width="1.4" marker-end="url(#graph-arrow)"/>`;
  });
  const size = graph.graph() as { width: number; height: number };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${size.width}" height="${size.height}" viewBox="0 0 ${size.width} ${size.height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="12" role="group" aria-label="The stages and the tables that they write">`,
    '<marker id="graph-arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="5" markerHeight="5" orient="auto"><path d="M0 0L8 4L0 8z" fill="#5b6675"/></marker>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...boxes,
    ...arrows,
    "</svg>",
  ].join("\n");
}

/** Lays names out like words, in characters. */
function flow(tables: readonly string[]): { table: string; row: number; offset: number }[] {
  let [row, next] = [0, 0];
  return tables.map((table) => {
    if (next > 0 && next + table.length > TABLE_COLUMN_CHARS) [row, next] = [row + 1, 0];
    const offset = next;
    next += table.length + 2;
    return { table, row, offset };
  });
}
