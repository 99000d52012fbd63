// A manuscript in LaTeX.

import { escapeLatex } from "../common/escape.ts";
import { tableAsLatex } from "../report/latex.ts";
import { asArgument, type Context, candidatesIn, isMeantInLatex, type Placeholder, replaced } from "./placeholders.ts";
import { type Filled, numberedNames } from "./resolve.ts";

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
  const candidates = candidatesIn(source, tables).filter((candidate) => isMeantInLatex(candidate, tables));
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

/** A figure or table has two labels: `demoscale:NAME`, with `-2` for the name's second use, and `fig-ID` or `tbl-NAME`. */
export function latexFiller(): (source: string, one: Filled) => string {
  const nameFor = numberedNames();
  return (source, one) => {
    if ("value" in one) return asArgument(source, one, valueAsLatex(one.value.text, one.context));
    if ("table" in one) {
      const table = tableAsLatex({ ...one.table, id: nameFor(one.table.source.table) }, undefined);
      return table.replace(/\\label\{.*\}/, (label) => `${label}\\label{${one.label}}`).trimEnd();
    }
    const { id, label, caption, pages } = one.figure;
    const first = `\\caption{${escapeLatex(caption)}}\n  \\label{demoscale:${nameFor(id)}}\\label{${label}}`;
    const floats = pages.map(
      ({ paths }, page) => `\\begin{figure}
  \\centering
  \\includegraphics[width=\\linewidth,height=0.9\\textheight,keepaspectratio]{${paths.pdf}}
  ${page === 0 ? first : "\\par\\figurename~\\thefigure, continued"}
\\end{figure}`,
    );
    return floats.join("\n");
  };
}
