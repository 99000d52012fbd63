// A manuscript in LaTeX.

import { UserError } from "../../common/errors.ts";
import { escapeLatex } from "../../common/escape.ts";
import type { FigureFormat } from "../../config/types.ts";
import { tableAsLatex } from "../report/latex.ts";
import { type Context, candidatesIn, isMeantInLatex, type Placeholder, replaced } from "./placeholders.ts";
import type { Filled } from "./resolve.ts";

/** An address or an escaped character comes before a comment, so that its `%` starts none. */
const CODE_OR_ESCAPE =
  /\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment)\}[\s\S]*?\\end\{\1\}|\\(?:verb\*?|lstinline)([^\w\s*[{]).*?\2|\\(?:url|href)\{[^{}]*\}|\\.|%.*/g;
const NO_CODE = /^\\(url\{|href\{|.$)/;

/** A row's end or an escaped dollar comes first, so that it opens no mathematics. */
const MATHEMATICS_OR_ESCAPE =
  /\\[\\$]|\\\([\s\S]*?\\\)|\\\[[\s\S]*?\\\]|(\$\$?)(?:\\[\s\S]|[^\\$])+\1|\\begin\{((?:equation|(?:fl)?align(?:at)?|gather|multline|eqnarray|(?:display)?math)\*?)\}[\s\S]*?\\end\{\2\}/g;

const spanning = (matches: readonly RegExpExecArray[], at: number): boolean =>
  matches.some(({ 0: text, index }) => index <= at && at < index + text.length);

/** Those outside comments and verbatim text. */
export function placeholdersInLatex(source: string, tables: readonly string[]): Placeholder[] {
  const candidates = candidatesIn(source).filter((candidate) => isMeantInLatex(candidate, tables));
  // A percent sign in a placeholder's own text starts no comment either.
  const blanked = replaced(source, candidates, ({ start, end }) => "x".repeat(end - start));
  const code = [...blanked.matchAll(CODE_OR_ESCAPE)].filter(([text]) => !NO_CODE.test(text));
  const withoutCode = blanked.replace(CODE_OR_ESCAPE, (text) => (text.length > 2 ? "x".repeat(text.length) : text));
  const mathematics = [...withoutCode.matchAll(MATHEMATICS_OR_ESCAPE)];
  return candidates
    .filter(({ start }) => !spanning(code, start))
    .map((candidate) => ({ ...candidate, context: spanning(mathematics, candidate.start) ? "math" : "text" }));
}

/** Mathematics would put a space after each comma, and take those between words out. A bare number stays one. */
function valueAsLatex(text: string, context: Context): string {
  return context === "math" && !/^-?[\d.]+$/.test(text) ? `\\mbox{${escapeLatex(text)}}` : escapeLatex(text);
}

export function filledLatex(source: string, filled: readonly Filled[], formats: readonly FigureFormat[]): string {
  const labels = new Map<string, number>();
  /** A label may be defined only once, so a second use of a name gets `-2`. */
  function labelFor(name: string): string {
    const uses = (labels.get(name) ?? 0) + 1;
    labels.set(name, uses);
    return uses === 1 ? name : `${name}-${uses}`;
  }

  return replaced(source, filled, (one) => {
    if ("value" in one) return valueAsLatex(one.value.text, one.context);
    if ("table" in one)
      return tableAsLatex({ ...one.table, id: labelFor(one.table.source.table) }, undefined).trimEnd();

    const extension = (["pdf", "png"] as const).find((format) => formats.includes(format));
    if (!extension)
      throw new UserError(
        `The manuscript has a figure on line ${one.line}, and LaTeX needs it as PDF or PNG. Add "pdf" to "formats".`,
      );
    return `\\begin{figure}
  \\centering
  \\includegraphics[width=\\linewidth,height=0.8\\textheight,keepaspectratio]{figures/${one.figure.id}.${extension}}
  \\caption{${escapeLatex(one.figure.caption)}}
  \\label{demoscale:${labelFor(one.figure.id)}}
\\end{figure}`;
  });
}
