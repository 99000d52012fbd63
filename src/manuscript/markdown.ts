// A manuscript in Markdown. Each placeholder is swapped for a plain word, and the parser shows where that word lands.

import type { Token } from "markdown-it";
import { escapeLatex, escapeMarkdown } from "../common/escape.ts";
import type { Notify } from "../common/notice.ts";
import { type DisplayTable, plainText } from "../report/document.ts";
import { unfinished } from "./faults.ts";
import { allTokens, markdownParser } from "./pandoc-syntax.ts";
import { asArgument, type Context, candidatesIn, isMeantInLatex, type Placeholder, replaced } from "./placeholders.ts";
import type { Filled, PlacedFigure } from "./resolve.ts";

export const marker = (index: number): string => `zqdemoscale${index}zq`;
export const MARKERS = /zqdemoscale(\d+)zq/g;

export const withoutBom = (source: string): string => source.replace(/^\ufeff/, "");

type Setting = Context | "code" | "indented" | "passed on" | "raw LaTeX";

const CODE_IN_HTML = /<!--[\s\S]*?(?:-->|$)|<(pre|code|script|style)\b[\s\S]*?(?:<\/\1>|$)/gi;

/** The parts of a token's text, each with its setting. A later one wins. */
function partsOf({ type, content, info, meta }: Token): [Setting, string][] {
  const all = (text: string, pattern: RegExp): string => text.match(pattern)?.join(" ") ?? "";
  if (type === "code_block") return [["indented", content]];
  if (type === "code_inline") return [["code", content]];
  if (type === "fence")
    return [
      [info.startsWith("{=") ? "passed on" : "code", content],
      ["passed on", all(content, /^#\|.*/gm)],
      ["text", info],
    ];
  if (type.startsWith("html_"))
    return [
      ["text", content],
      ["code", all(content, CODE_IN_HTML)],
    ];
  if (type === "front_matter")
    return [
      ["front matter", String(meta)],
      ["code", all(String(meta), /^#.*/gm)],
    ];
  if (type === "raw_latex") return [["raw LaTeX", content]];
  return [[type.startsWith("math_") ? "math" : "text", `${content} ${info}`]];
}

const PROBLEMS: Record<string, string | undefined> = {
  "passed on": "this placeholder is in a raw block or a cell's option, where it is not filled. Move it into the text.",
  "raw LaTeX":
    "this placeholder is inside a LaTeX command, which Word and Typst leave out. Use Markdown, or $…$ for mathematics.",
  dropped:
    "this placeholder would not be printed. It may be in a footnote that is never cited, or beyond a table's last column.",
};

/** Those outside code and comments. */
export function placeholdersInMarkdown(
  path: string,
  source: string,
  tables: readonly string[],
  warn: Notify,
): Placeholder[] {
  const candidates = candidatesIn(source);
  const env: { references?: object } = {};
  const tokens = markdownParser().parse(withoutBom(replaced(source, candidates, (_, index) => marker(index))), env);

  const settings = new Map<number, Setting>();
  const parts: [Setting, string][] = [
    ["text", JSON.stringify(env.references ?? {})],
    ...allTokens(tokens).flatMap(partsOf),
  ];
  for (const [setting, text] of parts)
    for (const [, index] of text.matchAll(MARKERS)) settings.set(Number(index), setting);

  return candidates.flatMap((candidate, index): Placeholder[] => {
    const setting = settings.get(index) ?? "dropped";
    if (setting === "code" || (setting !== "text" && !isMeantInLatex(candidate, tables))) return [];
    const problem = PROBLEMS[setting];
    if (problem) warn(unfinished("placeholder-not-filled", path, candidate.line, problem));
    if (setting === "indented")
      warn(
        unfinished(
          "placeholder-not-filled",
          path,
          candidate.line,
          "this placeholder is indented like code, so it is not filled. Indent prose less, or put code between fences.",
        ),
      );
    if (setting === "indented" || setting === "passed on") return [];
    return [{ ...candidate, context: setting === "math" || setting === "front matter" ? setting : "text" }];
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

/** Word and Typst take a PNG without any converter. Further pages of a long figure follow it without a number. */
export function figureLines({ label, caption, pages }: PlacedFigure, extension: "png" | "svg"): string[] {
  return pages.flatMap(({ paths, millimetres }, page) => {
    const link = `(${paths[extension]})`;
    if (page > 0) return ["", `![]${link}{width=${millimetres}mm}`];
    const more = pages.length > 1 ? " It continues below." : "";
    return [`![${asText(caption + more)}]${link}{#${label} width=${millimetres}mm}`];
  });
}

/** The label is on a div, since Pandoc without Quarto would print one that followed the caption. */
export function tableLines({ title, header, rows, textColumns }: DisplayTable, label: string, note = ""): string[] {
  const cells = [header, ...rows].map((row) => row.map((cell) => asText(plainText(cell))));
  // Pandoc shares the width of a wide table among the columns as their dashes do.
  const rule = header.map((title, column) => {
    const longest = Math.max(
      ...title.split(" ").map(({ length }) => length + 1),
      ...rows.map((row) => plainText(row[column] ?? "").length),
    );
    const dashes = "-".repeat(Math.min(longest, 30) + 2);
    return column < textColumns ? `:${dashes}` : `${dashes}:`;
  });
  const lines = cells.toSpliced(1, 0, rule).map((row) => `| ${row.join(" | ")} |`);
  return [`::: {#${label}}`, ...lines, "", `Table: ${asText(title)}${note}`, ":::"];
}

export function fillMarkdown(source: string, one: Filled): string {
  if ("figure" in one) return setApart(source, one, figureLines(one.figure, "png"));
  if ("table" in one) return setApart(source, one, tableLines(one.table, one.label));
  const text = ESCAPES[one.context](one.value.text);
  return one.context === "math" ? asArgument(source, one, text) : text;
}
