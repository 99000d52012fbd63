// A manuscript in Markdown. Each placeholder is swapped for a plain word, and the parser shows where that word lands.

import type { Token } from "markdown-it";
import type { Notify } from "../../common/notice.ts";
import { notFilled } from "../faults.ts";
import { type Context, candidatesIn, isMeantInLatex, type Placeholder, replaced } from "../placeholders.ts";
import { allTokens, markdownParser } from "./pandoc-syntax.ts";

export const marker = (index: number): string => `zqdemoscale${index}zq`;
export const MARKERS = /zqdemoscale(\d+)zq/g;

export const withoutBom = (source: string): string => source.replace(/^\ufeff/, "");

type Setting = Context | "code" | "indented" | "passed on";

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
  if (type === "raw_latex") return [["math", content]];
  return [[type.startsWith("math_") ? "math" : "text", `${content} ${info}`]];
}

const PROBLEMS: Record<string, string | undefined> = {
  "passed on": "this placeholder is in a raw block or a cell's option, where it is not filled. Move it into the text.",
  indented:
    "this placeholder is indented like code, so it is not filled. Indent prose less, or put code between fences.",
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
  const candidates = candidatesIn(source, tables);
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
    if (problem) warn(notFilled(path, candidate.line, problem));
    if (setting === "indented" || setting === "passed on") return [];
    return [{ ...candidate, context: setting === "math" || setting === "front matter" ? setting : "text" }];
  });
}
