import { compareText } from "../../common/collections.ts";
import type { Citation } from "../../tables/citation.ts";
import { citationOf } from "../../tables/citation.ts";
import { type Block, captionOf, type DisplayTable, type FigureRow, type Inline } from "../document.ts";
import type { Links } from "./links.ts";
import { type Html, html, raw, scroller } from "./markup.ts";

export interface Assets {
  links: Links;
  pathOf(path: string): string;
  svgOf(figure: FigureRow): string;
  /** The extensions of each figure's files. */
  extensions: readonly string[];
}

const FILE_NAMES: Record<string, string> = { svg: "SVG", png: "PNG", pdf: "PDF", "vl.json": "Vega-Lite" };

export function inlineHtml(item: Inline, assets: Assets): Html {
  if (typeof item === "string") return html`${item}`;
  if ("code" in item) return html`<code>${item.code}</code>`;
  if ("href" in item) return html`<a href="${item.href}">${item.text}</a>`;
  if ("isStrong" in item) return html`<strong>${item.text}</strong>`;
  if ("isGiven" in item) return html`<span>${item.text}</span>`;
  return html`<a class="fact" href="${assets.links.howOf(item.source)}">${item.text}</a>`;
}

const dataLink = (source: Citation, assets: Assets, isShown = false): Html =>
  html`<a class="data" href="${assets.links.rowsOf(source, isShown)}">Data: ${source.table}</a>`;

function figureHtml(figure: FigureRow, assets: Assets): Html {
  const files = assets.extensions.map(
    (extension) =>
      html` · <a href="${assets.pathOf(`figures/${figure.id}.${extension}`)}">${FILE_NAMES[extension]}</a>`,
  );
  return html`<figure id="${figure.id.replace("/", "-")}" data-figure="${figure.id}">
    ${scroller(figure.title, raw(assets.svgOf(figure)))}
    <figcaption><b>${figure.label}.</b> ${figure.caption} <span class="links">${dataLink(citationOf(figure), assets, true)}${files}</span></figcaption>
  </figure>`;
}

function tableHtml({ header, rows, textColumns, note, source, ...heading }: DisplayTable, assets: Assets): Html {
  const kind = (column: number): Html => raw(column < textColumns ? "" : ' class="number"');
  // A table that is mostly words becomes a list of cards on a phone.
  const isWordy = textColumns > 1 && textColumns >= header.length - 1;
  const body = rows.map(
    (cells) =>
      html`<tr>${cells.map((cell, column) => html`<td${kind(column)}${isWordy && html` data-label="${header[column]}"`}>${inlineHtml(cell, assets)}</td>`)}</tr>\n`,
  );
  const table = html`<table aria-label="${captionOf(heading)}" class="${header.length > 9 ? "dense" : isWordy && "wordy"}">
    <thead><tr>${header.map((text, column) => html`<th scope="col"${kind(column)}>${text}</th>`)}</tr></thead>
    <tbody>${body}</tbody></table>`;
  return html`<div class="table"><h3>${captionOf(heading)}</h3>${scroller(captionOf(heading), table)}
    <p class="note">${note} <span class="links">${dataLink(source, assets)}</span></p></div>`;
}

export function blockHtml(block: Block, assets: Assets): Html {
  if ("paragraph" in block)
    return html`<p class="prose${block.isWarning && " problem"}">${block.paragraph.map((item) => inlineHtml(item, assets))}</p>\n`;
  if ("quoted" in block) return html`<ul class="quoted">${block.quoted.map((text) => html`<li>${text}</li>`)}</ul>`;
  if ("figure" in block) return figureHtml(block.figure, assets);
  if ("table" in block) return tableHtml(block.table, assets);
  if ("folded" in block)
    return html`<details class="folded"><summary>${block.folded}</summary>${block.blocks.map((inner) => blockHtml(inner, assets))}</details>`;
  const entries = block.gallery.toSorted((a, b) => compareText(a.id, b.id));
  return html`<p class="gallery">${entries.map(({ id, label }) => html`<a href="${assets.pathOf(`figures/${id}.svg`)}">${label}</a>\n`)}</p>`;
}
