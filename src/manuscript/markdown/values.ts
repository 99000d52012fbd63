// A value in Markdown. It is always text, and never becomes syntax, by itself or with what the author wrote around it.

import { escapeLatex, escapeMarkdown } from "../../common/escape.ts";
import { asArgument, type Placeholder } from "../placeholders.ts";

const asEntities = (text: string): string => text.replace(/./gu, (char) => `&#${char.codePointAt(0)};`);

/** What Pandoc would set as a dash, an ellipsis or curly quotes, and what can end a value and start the author's syntax. */
const TYPOGRAPHY = /-{2,}|\.{3,}|"|[!#:]$/g;

/** Pandoc also reads `@` as a citation, `^` as a superscript and braces as attributes. */
export const asText = (text: string): string =>
  escapeMarkdown(text)
    .replace(/[@^{}]/g, "\\$&")
    .replace(TYPOGRAPHY, asEntities);

export const asMathematics = (text: string): string => `\\text{${escapeLatex(text)}}`;

/** A backslash means one thing in quoted YAML and another in plain. An entity is safe in both. A comma would part a list. */
function asFrontMatter(text: string, before: string): string {
  const escaped = text.replace(/[^\p{L}\p{M}\p{N} ,.%()-]|-{2,}|\.{3,}/gu, asEntities);
  return /[[{][^\]}]*$/.test(before) ? escaped.replace(/,/g, asEntities) : escaped;
}

/** All that may stand on a line before a block starts: quotes, the markers of lists and notes, and a key of YAML. */
const BEFORE_BLOCK = /^[\s>]*(?:(?:[-+*:~|]|\(?\w+[.)]|\[\^[^\]]*\]:|[\w-]+:)\s+)*["'([]?$/;
/** "600." would be a list's marker, "Table:" a caption, and "No" a truth value of YAML. */
const STARTS_BLOCK = /^(\w+(\{\{|[.)](\s|$))|[^\p{L}\d]|table:)/iu;
const YAML_WORD = /^(true|false|yes|no|on|off|null|\d+\.\d*0|0\d+)\s*($|[,\]}#])/i;
/** After one of these, a value could complete a link, a citation, a tag or an entity, or undo a formula. */
const OPEN_SYNTAX = /[\]@<&$]$/;
/** It prints as nothing, and what follows it is in the middle of a line. */
const EMPTY = "<span></span>";

export function valueAsMarkdown(source: string, placeholder: Placeholder, text: string): string {
  const { start, end, context } = placeholder;
  if (context === "math") return asArgument(source, placeholder, asMathematics(text));
  const before = source.slice(source.lastIndexOf("\n", start) + 1, start).replace(/\{\{.*?\}\}/g, "x");
  const line = text + source.slice(end).split("\n", 1)[0];
  const startsBlock = STARTS_BLOCK.test(line) || (context === "front matter" && YAML_WORD.test(line));
  const isExposed = (BEFORE_BLOCK.test(before) && startsBlock) || (context === "text" && OPEN_SYNTAX.test(before));
  return (isExposed ? EMPTY : "") + (context === "text" ? asText(text) : asFrontMatter(text, before));
}
