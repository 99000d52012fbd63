// The part of the page for reviewers: the stage graph, and every table with its maker, inputs and hash.

import { rowIndexer } from "../../analysis/terms.ts";
import { range, unique } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { cellText, list, plural, shortHash, whole } from "../../common/format.ts";
import { ONE_OFF } from "../../config/types.ts";
import type { StageOutline } from "../../engine/graph/stage.ts";
import { type Columns, rowAt, rowCount, type TableSpec } from "../../engine/table.ts";
import { isPassing } from "../../tables/names.ts";
import { graphAsSvg } from "../graph-svg.ts";
import type { CitedRows } from "./links.ts";
import { type Html, html, raw, scroller } from "./markup.ts";
import type { EmbeddedTable } from "./page-data.ts";

export interface LoadedTable {
  hash: string;
  spec: TableSpec;
  columns: Columns;
}

/** A larger table is summarised, and the page contains only the rows that it cites. */
const MOST_ROWS = 2500;
/** The same for a table that mostly repeats another. */
const MOST_REPEATING_ROWS = 300;
/** Without a script, a table shows its first rows, and those of any citation no longer than this. */
const MOST_STATIC_CITED = 12;
const STATIC_ROWS = 5;

const ascending = (rows: number[]): number[] => unique(rows).sort((a, b) => a - b);

/** Each use of `report` or `estimate` replaces the last one's tables, so theirs go by their hashes. */
export const showCommand = (analysis: string, table: string, hash: string): string =>
  `demoscale show ${table}${analysis === ONE_OFF ? `@${shortHash(hash)}` : ""} --analysis ${analysis}`;

export function auditSection(
  analysis: string,
  stages: readonly StageOutline[],
  tables: readonly LoadedTable[],
  cited: readonly CitedRows[],
): { markup: Html; embedded: Record<string, EmbeddedTable> } {
  const embedded: Record<string, EmbeddedTable> = {};
  const names = tables.map(({ spec }) => spec.name);
  const link = (name: string): Html => html`<a href="#table-${name}">${name}</a>`;
  const inputsOf = ({ inputs }: StageOutline): Html =>
    inputs.length > 0 ? html`${inputs.map((name, index) => [index > 0 && ", ", link(name)])}` : html`no table`;

  function tableHtml({ hash, spec, columns: stored }: LoadedTable, stage: StageOutline): Html {
    const isRepeating = isPassing(spec.name, names);
    const columns =
      isRepeating && stored.chart
        ? { ...stored, chart: Array.from(stored.chart, () => "(left out of this page)") }
        : stored;
    const total = rowCount(columns);
    const indices = rowIndexer(columns);
    const citations = cited
      .filter(({ table }) => table === spec.name)
      .map((citation) => ({ ...citation, rows: indices(citation.where) }));
    const first = range(Math.min(total, STATIC_ROWS));
    const shortestFirst = citations.map(({ rows }) => rows).sort((a, b) => a.length - b.length);
    const isSmall = total <= (isRepeating ? MOST_REPEATING_ROWS : MOST_ROWS);
    const ofFigures = citations.flatMap(({ rows, isShown }) => (isShown ? rows : []));
    const wanted = unique([...first, ...shortestFirst.flat()]).slice(0, MOST_ROWS);
    const kept = isSmall ? range(total) : ascending([...wanted, ...ofFigures]);
    const ofShort = shortestFirst.filter((rows) => rows.length <= MOST_STATIC_CITED).flat();
    const shown = ascending([...first, ...ofShort]).slice(0, 100);
    embedded[spec.name] = {
      header: Object.keys(columns),
      rows: kept.map((row) => rowAt(columns, row)),
      total,
      citations: Object.fromEntries(citations.map(({ id, where, rows }) => [id, { where, rows: rows.length }])),
    };

    const kind = (value: Value): Html => raw(typeof value === "number" ? ' class="number"' : "");
    const rows = html`<table aria-label="Rows of ${spec.name}"><thead><tr>${Object.keys(columns).map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
      <tbody>${shown.map((row) => html`<tr>${rowAt(columns, row).map((value) => html`<td${kind(value)}>${cellText(value)}</td>`)}</tr>`)}</tbody></table>`;
    return html`<details class="audit" id="table-${spec.name}" data-table="${spec.name}">
      <summary><code>${spec.name}</code> <span>${plural(total, "row")}</span></summary>
      ${citations.map(({ id, hows, where, rows }) => html`<p class="cited" id="${id}" tabindex="-1">${[...hows].map((how) => html`<i id="${how}"></i>`)}The link that you followed cites ${plural(rows.length, "row")}${describeRows(where)}.</p>`)}
      <p>${spec.description}.</p>
      <div class="viewer">${scroller(`Rows of ${spec.name}`, rows)}<p class="note">${whole(shown.length)} of ${plural(total, "row")}.</p></div>
      <dl><dt>Made by</dt><dd><a href="#stage-${encodeURIComponent(stage.name)}">${stage.name}</a></dd>
      <dt>Inputs</dt><dd>${inputsOf(stage)}</dd>
      <dt>Hash</dt><dd><code>${hash}</code></dd>
      <dt>All rows</dt><dd><code>${showCommand(analysis, spec.name, hash)} --format csv</code></dd></dl>
      ${scroller(`Columns of ${spec.name}`, columnsHtml(spec, columns))}
    </details>`;
  }

  const markup = html`<p>A line leaves each stage, and has a dot at every stage that reads one of its tables. A table’s hash depends on its columns and values alone. Choose a name to go to it.</p>
    <div class="graph">${scroller("The stage graph", raw(graphAsSvg(stages, true)))}</div>
    ${stages.map((stage) => {
      const own = tables.filter(({ spec }) => stage.outputs.includes(spec.name));
      // A stage that comes after the report has tables that the report cannot know.
      const later = stage.outputs.filter((name) => !own.some(({ spec }) => spec.name === name));
      return html`<div class="stage" id="stage-${stage.name}"><h3>${stage.name}</h3><p>${stage.description}.</p>
        ${own.map((table) => tableHtml(table, stage))}
        ${later.map((name) => html`<p id="table-${name}"><code>${name}</code> is made after this page.</p>`)}</div>`;
    })}`;
  return { markup, embedded };
}

function describeRows(where: Record<string, Value[]>): string {
  const conditions = Object.entries(where).map(
    ([column, values]) => `${column} is ${values.length > 1 ? "one of " : ""}${list(values.map(cellText), 12)}`,
  );
  return conditions.length > 0 ? `, where ${conditions.join(", and ")}` : "";
}

function columnsHtml(spec: TableSpec, columns: Columns): Html {
  const rows = Object.entries(spec.columns).map(
    ([name, { description, unit, type }]) =>
      html`<tr><td><code>${name}</code></td><td>${description}</td><td>${unit}</td><td>${summarise(columns[name]!, type)}</td></tr>`,
  );
  return html`<table aria-label="Columns of ${spec.name}"><thead><tr>${["Column", "Meaning", "Unit", "Values"].map((text) => html`<th scope="col">${text}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
}

function summarise(cells: ArrayLike<Value>, type: string): string {
  const distinct = new Set<Value>();
  let [least, most, missing]: [Value, Value, number] = [null, null, 0];
  for (let row = 0; row < cells.length; row++) {
    const value = cells[row] ?? null;
    if (value === null) missing++;
    else if (type === "string" || type === "boolean") distinct.add(value);
    else {
      if (least === null || value < least) least = value;
      if (most === null || value > most) most = value;
    }
  }
  const spread =
    least !== null
      ? `${cellText(least)} to ${cellText(most)}`
      : distinct.size > 0 && `${whole(distinct.size)} distinct`;
  return [spread, missing > 0 && `${whole(missing)} missing`].filter(Boolean).join("; ");
}
