import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gzipSync } from "fflate";
import type { StageOutline } from "../../engine/graph/stage.ts";
import { alphabetOf, fontFaces, fontNotice, fontsFor } from "../../figures/charts/font.ts";
import { vegaFiles } from "../../figures/charts/formats/vega.ts";
import { isOfPlace } from "../../figures/figure.ts";
import type { FigureRow, Report } from "../document.ts";
import type { Deriver } from "../explain/cells.ts";
import { auditSection, type LoadedTable } from "./audit.ts";
import { blockHtml, inlineHtml } from "./blocks.ts";
import { explorerForm } from "./explorer-form.ts";
import { linker } from "./links.ts";
import { type Html, html, raw } from "./markup.ts";
import type { PageData } from "./page-data.ts";
import { placeForm } from "./places.ts";

interface PageParts extends Pick<PageData, "explorer" | "figures" | "places" | "leftOut" | "aliases"> {
  stages: readonly StageOutline[];
  tables: readonly LoadedTable[];
  deriver: Deriver;
  svgOf(figure: FigureRow): string;
  extensions: readonly string[];
  /** What runs in the browser. */
  script: string;
  style: string;
}

interface PageSection {
  id: string;
  title: string;
  body: Html;
  isOpen?: true | undefined;
}

/** The browser itself then refuses any request to a network. Vega compiles its expressions, and so needs `unsafe-eval`. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'; font-src data:; img-src data:";
/** What the script may write, beyond the usual characters and those of the page. */
const SCRIPT_CHARACTERS = "’←";

/** The page embeds and names the font once for all figures, and a tenth of a pixel is fine enough on a screen. */
const forPage = (svg: string): string =>
  svg
    .replace(/<style>.*?<\/style>/, "")
    .replace(/<(?:text|path) [^>]*>/g, (tag) =>
      tag
        .replace(/ font-family="[^"]*"| font-weight="normal"/g, "")
        .replace(/ d="[^"]*"/, (path) => path.replace(/(\.\d)\d+/g, "$1")),
    );

/** A drawing needs no more than six digits. The tables keep all of theirs. */
const shortened = (_: string, value: unknown): unknown =>
  typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(6)) : value;

/** Node's own zlib gives other bytes in each release, so the page is compressed with fflate. */
const packed = (id: string, text: string): Html =>
  html`<script type="application/gzip" id="${id}">${raw(Buffer.from(gzipSync(Buffer.from(text), { level: 6, mtime: 0 })).toString("base64"))}</script>`;

/** Vega and Vega-Lite as their makers bundle them for browsers, with the terms of each and of D3, which Vega includes. */
function vegaScript(): { terms: string; code: string } {
  const { vega, vegaLite } = vegaFiles();
  const d3 = createRequire(vega).resolve("d3-array");
  const terms = Object.entries({ vega, "vega-lite": vegaLite, d3 }).map(
    ([name, entry]) => `${name}: ${readFileSync(join(entry, "../../LICENSE"), "utf8").replace(/\s+/g, " ")}`,
  );
  const code = [vega, vegaLite].map((path) => readFileSync(path, "utf8").replace(/^\/\/# sourceMappingURL.*/m, ""));
  return { terms: terms.join("\n\n"), code: code.join("\n") };
}

const sectionHtml = ({ id, title, body, isOpen }: PageSection): Html =>
  isOpen
    ? html`<section id="${id}"><h2>${title}</h2>${body}</section>\n`
    : html`<section id="${id}"><details class="section"><summary><h2>${title}</h2></summary>${body}</details></section>\n`;

/** One page that contains all it needs: styles, fonts, figures, data and scripts. */
export async function reportAsHtml(report: Report, parts: PageParts): Promise<string> {
  const { stages, tables, explorer, figures, places, leftOut, aliases, deriver, svgOf, extensions } = parts;
  const links = linker(deriver);
  const shown = new Set<string>();
  const assets = {
    links,
    pathOf: report.pathOf,
    extensions,
    svgOf(figure: FigureRow): string {
      shown.add(figure.id);
      return forPage(svgOf(figure));
    },
  };

  const written = report.sections.map(({ blocks, ...section }) => ({
    ...section,
    body: html`${blocks.map((block) => blockHtml(block, assets))}`,
  }));
  const audit = auditSection(report.analysis, stages, tables, links.cited());
  const sections: PageSection[] = [
    ...written.filter(({ isOpen }) => isOpen),
    { id: "any-place", title: "Look up a place", body: placeForm(places), isOpen: true },
    ...written.filter(({ isOpen }) => !isOpen),
    { id: "explorer", title: "Try other settings", body: explorerForm(explorer) },
    { id: "audit", title: "Stages and tables", body: audit.markup },
  ];
  const body = html`<header>
    ${report.banner && html`<p class="banner">${report.banner}</p>`}
    <h1>${report.title}</h1>
    <p class="note screen">Click any underlined number to see how it was made.</p>
    </header>
    <main>${sections.map(sectionHtml)}</main>
    <nav aria-label="Sections" class="contents">${sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>\n`)}</nav>
    <footer class="note">${report.introduction.map((item) => inlineHtml(item, assets))}</footer>
    <aside id="derivation" aria-label="How this number was made" tabindex="-1" hidden></aside>`;

  const drawn = Object.entries(figures).filter(([id]) => shown.has(id) || isOfPlace({ id }));
  const data: PageData = {
    tables: audit.embedded,
    derivations: deriver.all(),
    leftOut,
    aliases,
    figures: JSON.parse(JSON.stringify(Object.fromEntries(drawn), shortened)),
    places,
    explorer,
  };
  const json = JSON.stringify(data);
  const vega = vegaScript();
  const characters = SCRIPT_CHARACTERS + (body.markup + json).replace(/[ -~]+/g, "");
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <title>${report.banner && "Synthetic data: "}${report.title}</title>
    <link rel="icon" href="data:,">
    <style>${raw(fontNotice())}${raw(fontFaces(await fontsFor(alphabetOf(characters))))}${raw(parts.style)}</style>
    </head>
    <body>
    ${body}
    ${packed("page-data", json)}
    ${packed("vega-script", vega.code)}
    <script>/*! ${raw(vega.terms)}*/${raw(parts.script)}</script>
    </body>
    </html>
    `.markup;
}
