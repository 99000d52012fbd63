// A manuscript in Markdown. Each placeholder is swapped for a plain word, and the parser shows where that word lands.

import { tex } from "@mdit/plugin-tex";
import MarkdownIt, { type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import frontMatter from "markdown-it-front-matter";
import { unique } from "../../common/collections.ts";
import { escapeLatex, escapeMarkdown } from "../../common/escape.ts";
import { list } from "../../common/format.ts";
import type { FigureFormat } from "../../config/types.ts";
import { plainText } from "../report/document.ts";
import { markdownTable } from "../report/markdown-table.ts";
import { type Context, candidatesIn, isMeantInLatex, type Placeholder, replaced } from "./placeholders.ts";
import type { Filled } from "./resolve.ts";

export const marker = (index: number): string => `zqdemoscale${index}zq`;
export const MARKERS = /zqdemoscale(\d+)zq/g;

interface Hooks {
  typeset?(mathematics: string, isDisplayed: boolean): string;
  onFrontMatter?(yaml: string): void;
}

export const markdownParser = ({ typeset = () => "", onFrontMatter = () => {} }: Hooks = {}): MarkdownIt =>
  new MarkdownIt({ html: true }).use(frontMatter, onFrontMatter).use(footnotes).use(tex, { render: typeset });

export const withoutBom = (source: string): string => source.replace(/^\ufeff/, "");

type Setting = Context | "code" | "indented";

function contextOf({ type, content }: Token): Setting | undefined {
  if (type === "code_block") return "indented";
  if (["fence", "code_inline"].includes(type)) return "code";
  if (type.startsWith("html_") && /^\s*<(!--|pre|code|script|style)/i.test(content)) return "code";
  if (type.startsWith("math_")) return "math";
  return type === "front_matter" ? "front matter" : undefined;
}

/** Those outside code and comments. */
export function placeholdersInMarkdown(
  source: string,
  tables: readonly string[],
  warn: (message: string) => void = () => {},
): Placeholder[] {
  const candidates = candidatesIn(source);
  const marked = replaced(source, candidates, (_, index) => marker(index));
  const tokens = markdownParser().parse(withoutBom(marked), {});

  const contexts = new Map<number, Setting>();
  for (const token of tokens.flatMap((block) => [block, ...(block.children ?? [])])) {
    const context = contextOf(token);
    if (!context) continue;
    const text = context === "front matter" ? String(token.meta) : `${token.info} ${token.content}`;
    for (const [, index] of text.matchAll(MARKERS)) contexts.set(Number(index), context);
  }

  // Pandoc has more kinds of list than this parser, and may take such a paragraph for prose.
  const indented = candidates.filter((one, index) => contexts.get(index) === "indented" && isMeantInLatex(one, tables));
  if (indented.length > 0) {
    const lines = list(unique(indented.map(({ line }) => String(line))), 5);
    warn(
      `The manuscript's placeholders on line ${lines} are indented like code, and were not filled. Indent prose less, or put code between fences.`,
    );
  }

  return candidates.flatMap((candidate, index) => {
    const context = contexts.get(index) ?? "text";
    if (context === "indented") return [];
    const isLeft = context === "code" || (context !== "text" && !isMeantInLatex(candidate, tables));
    return isLeft ? [] : [{ ...candidate, context }];
  });
}

/** Pandoc also reads `@` as a citation, `^` as a superscript and braces as attributes. */
const asText = (text: string): string => escapeMarkdown(text).replace(/[@^{}]/g, "\\$&");

export const asMathematics = (text: string): string => `\\text{${escapeLatex(text)}}`;

/** A backslash means one thing in quoted YAML and another in plain. An entity is safe in both. */
const asFrontMatter = (text: string): string =>
  text.replace(/[^\p{L}\p{M}\p{N} ,.%()-]/gu, (char) => `&#${char.codePointAt(0)};`);

const ESCAPES: Record<Context, (text: string) => string> = {
  text: asText,
  math: asMathematics,
  "front matter": asFrontMatter,
};

/** A block in a placeholder's place: at its indentation, and with an empty line on each side. */
export function setApart(source: string, { start, end }: Placeholder, lines: readonly string[]): string {
  const before = source.slice(0, start);
  const indent = before.slice(before.lastIndexOf("\n") + 1);
  const isAfterGap = /(^|\n\s*\n)\s*$/.test(before.slice(-200));
  const isBeforeGap = /^[ \t\r]*(\n[ \t\r]*\n|\s*$)/.test(source.slice(end));
  const all = [...(isAfterGap ? [] : [""]), ...lines, ...(isBeforeGap ? [] : [""])];
  return all.join(`${source.includes("\r\n") ? "\r\n" : "\n"}${indent}`);
}

export function filledMarkdown(source: string, filled: readonly Filled[], formats: readonly FigureFormat[]): string {
  // Word and LaTeX take a PNG without any converter.
  const extension = formats.includes("png") ? "png" : "svg";
  return replaced(source, filled, (one) => {
    if ("value" in one) return ESCAPES[one.context](one.value.text);
    if ("figure" in one)
      return setApart(source, one, [`![${asText(one.figure.caption)}](figures/${one.figure.id}.${extension})`]);

    const { title, header, rows, textColumns } = one.table;
    const cells = [header, ...rows].map((row) => row.map((cell) => asText(plainText(cell))));
    const isRight = header.map((_, column) => column >= textColumns);
    return setApart(source, one, [...markdownTable(cells, isRight), "", `Table: ${asText(title)}`]);
  });
}
