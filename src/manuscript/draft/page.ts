// A Markdown manuscript as a draft page. It needs no Quarto, no script and no network.

import type { Token } from "markdown-it";
import { parse as parseYaml } from "yaml";
import { entryOf, indexBy, isRecord, itemAt, unique } from "../../common/collections.ts";
import { messageOf } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { fileWarning, type Notice, type Notify, warningOf } from "../../common/notice.ts";
import { hint } from "../../common/suggest.ts";
import { VERSION } from "../../common/version.ts";
import type { Deriver } from "../../report/explain/cells.ts";
import { derivationHtml } from "../../report/html/derivation.ts";
import { type Html, html, raw } from "../../report/html/markup.ts";
import { type FilledText, textsIn } from "../fill.ts";
import { figureLines, setApart, tableLines } from "../markdown/blocks.ts";
import { allTokens, idIn, markdownParser } from "../markdown/pandoc-syntax.ts";
import { MARKERS, marker, withoutBom } from "../markdown/placeholders.ts";
import { asMathematics } from "../markdown/values.ts";
import { type Options, ownKindsIn } from "../options.ts";
import { lineAt, replaced } from "../placeholders.ts";
import { FRONT_MATTER, withoutComments } from "../references.ts";
import type { CitedValue } from "../resolve.ts";
import { citedEntries, type Entry, readBibliography } from "./bibliography.ts";
import { addWriters } from "./body.ts";
import { citationHtml, citationsIn, labelOf, referenceList } from "./citations.ts";
import { formulaStyle, loadTypesetter } from "./mathematics.ts";
import { kindOf, numberItems } from "./numbering.ts";

interface Setting {
  analysis: string;
  deriver: Deriver;

  style: string;
  /** Shown above the text, if the data are simulated. */
  banner: string | undefined;
  /** Those of the front matter, and of Quarto's project. */
  options: Options;
  /** The text of a bibliography, by its path in the report's folder. */
  bibliography(path: string): string | undefined;
  warn: Notify;
}

type Part = CitedValue["parts"][0];

/** Puts what `write` makes of each value in the place of its word. `href` leads to its derivation. */
type ValueReplacer = (text: string, write: (value: string, href: string | false) => string) => string;

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src 'self' data: file:";

/** The whole document with its included files, and a plain word for each value, which is added to `values`. */
function markedText({ source, parts }: FilledText, values: Part[]): string {
  const spans = parts.map((part) =>
    "included" in part
      ? { ...part, start: source.lastIndexOf("{{<", part.start), end: source.indexOf(">}}", part.end) + 3 }
      : part,
  );
  const text = replaced(source, spans, (part) => {
    if ("placed" in part)
      return part.included
        ? `\n${markedText(part.included, values).replace(FRONT_MATTER, "")}\n`
        : (part.placed.page ?? part.placed.name);
    if ("value" in part) return part.value.parts.map((one) => marker(values.push(one) - 1)).join("");
    if ("figure" in part) return setApart(source, part, figureLines(part.figure, "svg"));
    const link = ` <a class="data" href="index.html#table-${part.table.source.table}">Data</a>`;
    return setApart(source, part, tableLines(part.table, part.label, link));
  });
  return withoutBom(withoutComments(text));
}

export async function draftPage(document: FilledText, setting: Setting): Promise<string> {
  const values: Part[] = [];
  const marked = markedText(document, values);
  const anchors = values.map(
    (part) => typeof part === "object" && setting.deriver.anchorOfTerm(part.written, part.term, part.value),
  );
  const withEachValue: ValueReplacer = (text, write) =>
    text.replace(MARKERS, (_, index) => {
      const [part, anchor] = [itemAt(values, Number(index)), anchors[Number(index)]];
      return write(typeof part === "string" ? part : part.text, anchor !== false && `#${anchor}`);
    });

  const [parser, env] = [markdownParser(), {}];
  const tokens = parser.parse(marked, env);
  const front = frontMatterOf(tokens, document.path, setting.warn);
  const field = (name: string): string => textOf(entryOf(front, name));
  const abstract = parser.parse(field("abstract"), {});
  const numbers = numberItems(tokens, field("number-sections") === "true");

  // A kind of label that the author has defined is shown as it is written.
  for (const [, id = ""] of marked.matchAll(/(?:[{\s]#|\| *label: *)([\w:.-]*\w)/g))
    if (!numbers.has(id) && ownKindsIn(setting.options).some((kind) => id.startsWith(`${kind}-`))) numbers.set(id, "");
  const citations = allTokens([...abstract, ...tokens]).flatMap(citationsIn);
  const keys = unique(citations.map(({ key }) => key));
  const known = await knownEntries(front, keys, document.path, setting);
  const alsoListed = field("nocite").includes("@*")
    ? [...(known?.keys() ?? [])]
    : (field("nocite").match(/(?<=@)[^\s,;]+/g) ?? []);
  const entries = citedEntries(unique([...keys, ...alsoListed]).flatMap((key) => known?.get(key) ?? []));
  for (const key of keys.filter((one) => !numbers.has(labelOf(one)) && !entries.has(one) && (known || kindOf(one))))
    setting.warn(unknownKey(key, document, kindOf(key) ? [...numbers.keys()] : [...(known?.keys() ?? [])]));

  const typeset = marked.includes("$") ? await loadTypesetter(document.path, setting.warn) : undefined;
  const references = referenceList(entries).markup;
  addWriters(parser, {
    formula(text, isDisplayed) {
      const linked = withEachValue(text, (value, href) =>
        href ? `{\\href{${href}}{${asMathematics(value)}}}` : asMathematics(value),
      );
      return typeset?.(linked, isDisplayed) ?? "";
    },
    citation: (token) => citationHtml(token, numbers, entries).markup,
    field,
    references,
  });
  const written = (some: Token[]): string => parser.renderer.render(some, parser.options, env);
  const notesAt = tokens.findLastIndex(({ type }) => type === "footnote_block_open");
  const [text, notes] = notesAt < 0 ? [tokens, []] : [tokens.slice(0, notesAt), tokens.slice(notesAt)];
  const hasListPlace = tokens.some(({ type, info }) => type === "div_open" && idIn(info) === "refs");

  const inline = (words: string): Html => raw(parser.renderInline(words));
  const byline = [list([front.author ?? front.authors].flat().map(textOf).filter(Boolean)), field("date")]
    .filter(Boolean)
    .join(" · ");
  const page = html`<header>
    ${setting.banner && html`<p class="banner">${setting.banner}</p>`}
    ${field("title") && html`<h1>${inline(field("title"))}</h1>`}
    ${field("subtitle") && html`<p>${inline(field("subtitle"))}</p>`}
    ${byline && html`<p class="byline">${inline(byline)}</p>`}
    ${field("abstract") && html`<div class="abstract">${raw(written(abstract))}</div>`}
    </header>
    <main>${raw(written(text) + (hasListPlace ? "" : references) + written(notes))}</main>`;

  const body = withValues(page.markup, withEachValue);
  return html`<!doctype html>
    <html lang="${field("lang") || "en"}">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <title>${withEachValue(field("title") || "Manuscript", (value) => value)}</title>
    <link rel="icon" href="data:,">
    <style>${typeset && body.includes('class="katex') && raw(formulaStyle())}${raw(setting.style)}</style>
    </head>
    <body>
    ${raw(body)}
    <footer>This is a draft. Each underlined number shows how it was made. Filled in by demoscale ${VERSION}, from <a href="index.html">the report of ${setting.analysis}</a>.</footer>
    ${sheets(anchors, setting)}
    </body>
    </html>
    `.markup;
}

/** The derivation of each number, and those that they lead to, unless the report has them. A link opens one with no script. */
function sheets(anchors: readonly (string | false)[], { deriver }: Setting): Html[] {
  const shown = new Set(anchors.filter((anchor) => anchor !== false));
  function hrefOf(anchor: string): string {
    if (!shown.has(anchor) && deriver.isInReport(anchor)) return `index.html#${anchor}`;
    shown.add(anchor);
    return `#${anchor}`;
  }
  const made: Html[] = [];
  for (const anchor of shown)
    made.push(html`<aside class="row" id="${anchor}" tabindex="-1" aria-label="How this number was made">
<a class="close" href="#closed">Close</a>${derivationHtml(deriver.named, anchor, hrefOf)}</aside>`);
  return made;
}

/** Each value becomes a link to its derivation, unless it stands in a tag or in the author's own link. */
function withValues(markup: string, withEachValue: ValueReplacer): string {
  let isInLink = false;
  const pieces = markup.split(/(<[^>]*>)/).map((piece) => {
    if (/^<\/?a[\s>]/.test(piece)) isInLink = !piece.startsWith("</");
    const isPlain = isInLink || piece.startsWith("<");
    return withEachValue(
      piece,
      (value, href) => (isPlain || !href ? html`${value}` : html`<a class="fact" href="${href}">${value}</a>`).markup,
    );
  });
  return pieces.join("");
}

/** Quarto's name of a person is text, or an object of its parts. */
function textOf(value: unknown): string {
  if (!isRecord(value)) return typeof value === "string" ? value : "";
  return textOf(value.name ?? value.literal ?? [value.given, value.family].filter(Boolean).join(" "));
}

function frontMatterOf(tokens: readonly Token[], path: string, warn: Notify): Record<string, unknown> {
  const yaml = String(tokens.find(({ type }) => type === "front_matter")?.meta ?? "");
  try {
    return Object(parseYaml(yaml, { schema: "failsafe" }));
  } catch (error) {
    const line = 1 + ((error as { linePos?: { line: number }[] }).linePos?.[0]?.line ?? 0);
    const cause = messageOf(error).split(/ at line|\n/)[0];
    warn(fileWarning("front-matter", path, line, `the front matter is not valid YAML: ${cause}.`));
    return {};
  }
}

/** By key. Undefined if a bibliography cannot be read here, so that no key can be called unknown. */
async function knownEntries(
  front: Record<string, unknown>,
  keys: readonly string[],
  path: string,
  { bibliography, options, warn }: Setting,
): Promise<Map<string, Entry> | undefined> {
  if (keys.every((key) => kindOf(key) || ownKindsIn(options).includes(key.split("-")[0] ?? "")) && !front.nocite)
    return new Map();
  const entries = Array.isArray(front.references) ? [...(front.references as Entry[])] : [];
  for (const name of [options.bibliography ?? []].flat().map(String)) {
    const text = bibliography(name);
    if (text === undefined) return undefined;
    try {
      entries.push(...(await readBibliography(name, text)));
    } catch (error) {
      const message = `The draft of ${path} shows no references, as ${name} cannot be read: ${messageOf(error).split("\n")[0]}`;
      return void warn(warningOf("unread-bibliography", message, { file: path }));
    }
  }
  return indexBy(entries.reverse(), ({ id }) => id);
}

function unknownKey(key: string, document: FilledText, known: string[]): Notice {
  const offsetIn = (source: string): number =>
    source.search(new RegExp(`@\\{?${key.replace(/\W/g, (char) => `[\\${char}]`)}(?![\\w]|-\\w)`));
  const { path, source } = textsIn(document).find((text) => offsetIn(text.source) >= 0) ?? document;
  const problem = kindOf(key)
    ? `nothing in the document has the label ${key}.`
    : `no file of the "bibliography" has the key ${key}.`;
  const line = lineAt(source, Math.max(0, offsetIn(source)));
  return fileWarning("unknown-key", path, line, `${problem} ${hint(key, known)}`.trim());
}
