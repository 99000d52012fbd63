// What opens when a reader chooses a number: its row, and the source lines behind its place.

import { unique } from "../../common/collections.ts";
import { cellText, list, plural } from "../../common/format.ts";
import { shellWord } from "../../common/shell.ts";
import type { Row } from "../../engine/table.ts";
import { type Html, html } from "../../report/html/markup.ts";
import type { sources, usedRows } from "../../tables/inputs.ts";
import type { Quoted } from "../cautions.ts";
import type { CitedValue } from "../resolve.ts";
import { cellOf } from "../rows.ts";

export interface Origins {
  analysis: string;
  usedRows: readonly Row<typeof usedRows>[];
  sources: readonly Row<typeof sources>[];
}

const MOST_LINES = 6;

const MOST_ROWS = 25;

export function rowSheet(
  id: string,
  { text, formula, exact }: CitedValue,
  quoted: readonly Quoted[],
  origins: Origins,
): Html {
  return html`<aside class="row" id="${id}" tabindex="-1" aria-label="The rows behind ${text}">
    <a class="close" href="#closed">Close</a>
    <h2>${text}</h2>
    ${formula && html`<p><code>${formula}</code> = <mark>${exact}</mark>${quoted.length === 0 && ", as the analysis is set"}</p>`}
    ${quoted.map((cells) => {
      const { name, description } = cells.table.spec;
      const [row] = cells.rows;
      return html`<p>From table <a href="index.html#table-${name}"><code>${name}</code></a>. ${description}.</p>
        ${row !== undefined && cells.rows.length === 1 ? oneRow(cells, row, origins) : manyRows(cells, origins)}`;
    })}
  </aside>`;
}

function oneRow({ table, columns }: Quoted, row: number, origins: Origins): Html {
  const { name, key } = table.spec;
  const cells = Object.entries(table.spec.columns).map(([column, { description: meaning }]) => {
    const value = cellOf(table, row, column);
    // The cited cells keep every digit.
    const shown = columns.includes(column)
      ? html`<mark>${String(value)}</mark>`
      : value === null
        ? "missing"
        : cellText(value);
    return html`<tr><th scope="row"><code>${column}</code></th><td>${shown}</td><td class="meaning">${meaning}</td></tr>`;
  });
  const where = key.map((column) => `--where ${shellWord(`${column}=${cellOf(table, row, column) ?? ""}`)}`);
  return html`<table>${cells}</table>
    ${sourceLines(cellOf(table, row, "place"), origins)}
    <p><code>demoscale show ${name} --analysis ${origins.analysis} ${where.join(" ")}</code></p>`;
}

function manyRows({ table, rows, columns }: Quoted, { analysis }: Origins): Html {
  const names = unique([...table.spec.key, ...columns]);
  const body = rows
    .slice(0, MOST_ROWS)
    .map((row) => html`<tr>${names.map((name) => html`<td>${cellText(cellOf(table, row, name))}</td>`)}</tr>`);
  return html`<table><tr>${names.map((name) => html`<th scope="col"><code>${name}</code></th>`)}</tr>${body}</table>
    <p>${rows.length > MOST_ROWS && `These are the first of ${plural(rows.length, "row")}. `}<code>demoscale show ${table.spec.name} --analysis ${analysis}</code></p>`;
}

function sourceLines(place: unknown, { usedRows, sources }: Origins): Html | false {
  const lines = usedRows
    .filter((used) => used.place === place)
    .map(({ role, name, line, rows }) => {
      const path = sources.find((source) => source.role === role)?.path;
      return `${path}, ${rows === 1 ? "line" : `${plural(rows, "row")} from line`} ${line} (${name})`;
    });
  return lines.length > 0 && html`<p>This place’s counts are in ${list(lines, MOST_LINES)}.</p>`;
}
