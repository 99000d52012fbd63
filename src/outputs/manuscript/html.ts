// A Markdown manuscript as a page. It needs no script and no network.

import { parse as parseYaml } from "yaml";
import { itemAt } from "../../common/collections.ts";
import { messageOf } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { VERSION } from "../../common/version.ts";
import { isRecord } from "../../engine/hash.ts";
import { type DisplayTable, plainText } from "../report/document.ts";
import { type Html, html, raw, scroller } from "../report/html/markup.ts";
import { asMathematics, MARKERS, markdownParser, marker, setApart, withoutBom } from "./markdown.ts";
import { loadTypesetter } from "./mathematics.ts";
import { replaced } from "./placeholders.ts";
import type { FigureInfo, Filled } from "./resolve.ts";
import { type Origins, rowSheet } from "./row-sheets.ts";

interface Setting extends Origins {
  style: string;
  /** Shown above the text, if the data are simulated. */
  banner: string | undefined;
  warn(message: string): void;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src 'self' data: file:";
const ROW = "row-";

export async function manuscriptAsHtml(source: string, filled: readonly Filled[], setting: Setting): Promise<string> {
  const marked = replaced(source, filled, (one, index) =>
    "value" in one ? marker(index) : setApart(source, one, [marker(index)]),
  );
  const textAt = (index: string): string => {
    const one = itemAt(filled, Number(index));
    return "value" in one ? one.value.text : "";
  };

  const typesetter = marked.includes("$") ? await loadTypesetter(setting.warn) : undefined;
  let yaml = "";
  const parser = markdownParser({
    onFrontMatter: (text) => {
      yaml = text;
    },
    typeset(mathematics, isDisplayed) {
      const linked = mathematics.replace(
        MARKERS,
        (_, index) => `\\href{#${ROW}${index}}{${asMathematics(textAt(index))}}`,
      );
      return typesetter?.typeset(linked, isDisplayed, `#${ROW}`) ?? "";
    },
  });
  const text = parser
    .render(withoutBom(marked))
    .replaceAll("<table>", '<div class="scroll" tabindex="0"><table>')
    .replaceAll("</table>", "</table></div>");
  const front = frontMatterOf(yaml, setting.warn);
  const inline = (words: string): Html => raw(parser.renderInline(words));
  const page = html`<header>
    ${setting.banner && html`<p class="banner">${setting.banner}</p>`}
    ${front.title && html`<h1>${inline(front.title)}</h1>`}
    ${front.byline && html`<p class="byline">${inline(front.byline)}</p>`}
    ${front.abstract && html`<div class="abstract">${raw(parser.render(front.abstract))}</div>`}
    </header>
    <main>${raw(text)}</main>`;

  const body = withBlocks(withValues(page.markup, filled, textAt), filled);
  const sheets = filled.map((one, index) => "value" in one && rowSheet(ROW + index, one.value, setting));
  const title = (front.title || "Manuscript").replace(MARKERS, (_, index) => textAt(index));
  return html`<!doctype html>
    <html lang="${front.lang || "en"}">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <title>${title}</title>
    <link rel="icon" href="data:,">
    <style>${body.includes('class="katex') && raw(typesetter?.style() ?? "")}${raw(setting.style)}</style>
    </head>
    <body>
    ${raw(body)}
    <footer>Each underlined number opens the row that it came from. Filled in by demoscale ${VERSION}, from <a href="index.html">the report of ${setting.analysis}</a>.</footer>
    ${sheets}
    </body>
    </html>
    `.markup;
}

/** Each value becomes a link to its row, unless it stands in a tag or in the author's own link. */
function withValues(markup: string, filled: readonly Filled[], textAt: (index: string) => string): string {
  let isInLink = false;
  const pieces = markup.split(/(<[^>]*>)/).map((piece) => {
    if (/^<\/?a[\s>]/.test(piece)) isInLink = !piece.startsWith("</");
    return piece.replace(MARKERS, (word, index) => {
      if (!("value" in itemAt(filled, Number(index)))) return word;
      const isPlain = isInLink || piece.startsWith("<");
      return (isPlain ? html`${textAt(index)}` : html`<a class="fact" href="#${ROW}${index}">${textAt(index)}</a>`)
        .markup;
    });
  });
  return pieces.join("");
}

function withBlocks(markup: string, filled: readonly Filled[]): string {
  const counts = { figures: 0, tables: 0 };
  const alone = new RegExp(`(?:<p>)?${MARKERS.source}(?:</p>)?`, "g");
  return markup.replace(alone, (_, index) => {
    const one = itemAt(filled, Number(index));
    if ("figure" in one) return figureHtml(one.figure, ++counts.figures).markup;
    return "table" in one ? tableHtml(one.table, ++counts.tables).markup : "";
  });
}

const figureHtml = ({ id, title, caption }: FigureInfo, number: number): Html =>
  html`<figure><a href="figures/${id}.svg"><img src="figures/${id}.svg" alt="${title}"></a>
    <figcaption><b>Figure ${number}.</b> ${caption}</figcaption></figure>`;

function tableHtml({ title, header, rows, textColumns, source }: DisplayTable, number: number): Html {
  const kind = (column: number): Html => raw(column < textColumns ? "" : ' class="number"');
  const body = rows.map(
    (cells) => html`<tr>${cells.map((cell, column) => html`<td${kind(column)}>${plainText(cell)}</td>`)}</tr>`,
  );
  const table = html`<table><thead><tr>${header.map((text, column) => html`<th scope="col"${kind(column)}>${text}</th>`)}</tr></thead>
    <tbody>${body}</tbody></table>`;
  return html`<figure><figcaption><b>Table ${number}.</b> ${title} <a class="data" href="index.html#table-${source.table}">Data: ${source.table}</a></figcaption>
    ${scroller(title, table)}</figure>`;
}

/** The fields of Pandoc and Quarto that the page shows. */
function frontMatterOf(yaml: string, warn: Setting["warn"]): Record<"title" | "byline" | "abstract" | "lang", string> {
  let fields: Record<string, unknown> = {};
  try {
    fields = Object(parseYaml(yaml, { schema: "failsafe" }));
  } catch (error) {
    warn(`manuscript.html leaves out the front matter, which is not valid YAML: ${messageOf(error).split("\n")[0]}`);
  }
  const textOf = (value: unknown): string =>
    isRecord(value) ? textOf(value.name) : typeof value === "string" ? value : "";
  const authors = [fields.author].flat().map(textOf).filter(Boolean);
  const byline = [list(authors), textOf(fields.date)].filter(Boolean).join(" · ");
  return { title: textOf(fields.title), byline, abstract: textOf(fields.abstract), lang: textOf(fields.lang) };
}
