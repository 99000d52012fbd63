// Finds what may be placeholders in a manuscript. Whether one stands in code is for its format to say.

/** Where a placeholder stands, which decides how its value is escaped. */
export type Context = "text" | "math" | "front matter";

export interface Candidate {
  start: number;
  end: number;
  line: number;
  /** Between the braces, as written. */
  body: string;
  /** The braces that it lacks. */
  lacks?: "{{" | "}}";
}

export interface Placeholder extends Candidate {
  context: Context;
}

/** A body starts with a name, or with arithmetic that leads to one. It contains no brace, backtick or empty line. */
const OPENING = /\{\{(?=\s*[A-Za-z]|[\s\d.,e(+*/-]*[A-Za-z]\w*\s*[[.(])((?:[^{}`\n]|\n(?![ \t\r]*\n))*\}\})?/g;

export const lineAt = (source: string, offset: number): number => source.slice(0, offset).split("\n").length;

/** One brace is also a group of LaTeX or Pandoc's attributes, but not with a space inside it or nothing before it. */
const ONE_BRACE = /(?<!\{)(?:\{(?= )|(?<![\w\]}^_\\])\{)([^{}`\n]+)\}\}?/g;

function isBrokenPlaceholder([whole, body = ""]: RegExpExecArray, tables: readonly string[]): boolean {
  const [, kind, name = ""] = /^\s*(figure|table) +(\S+)/.exec(body) ?? [];
  if (kind) return whole.endsWith("}}") || tables.includes(name) || name.startsWith(`${kind}-`);
  return /^\s|\[|\}\}$/.test(whole.slice(1)) && isMeantInLatex({ body: body.trim() }, tables);
}

export function candidatesIn(source: string, tables: readonly string[]): Candidate[] {
  const opened = [...source.matchAll(OPENING)].map(({ 0: whole, 1: closed, index: start }) => {
    const [restOfLine = ""] = source.slice(start + 2, start + 82).split(/\r?\n/);
    const body = closed?.slice(0, -2) ?? restOfLine;
    return { start, end: start + whole.length, body, ...(closed === undefined && { lacks: "}}" as const }) };
  });
  const broken = [...source.matchAll(ONE_BRACE)]
    .filter((match) => isBrokenPlaceholder(match, tables))
    .map(({ 0: whole, 1: body = "", index: start }) => ({
      start,
      end: start + whole.length,
      body,
      lacks: "{{" as const,
    }));
  let line = 1;
  return [...opened, ...broken]
    .sort((a, b) => a.start - b.start)
    .map((candidate, at, all) => {
      line += source.slice(all[at - 1]?.start ?? 0, candidate.start).split("\n").length - 1;
      return { ...candidate, line };
    });
}

/** In LaTeX and in mathematics, two braces are ordinary. There a placeholder must look like one. */
export function isMeantInLatex({ body }: Pick<Candidate, "body">, tables: readonly string[]): boolean {
  const hasSpace = /^\s/.test(body);
  if (/^\s*(figure|table)\s+\S/.test(body)) return hasSpace || /^\w+\s+[\w/-]+\s*($|\w+=)/.test(body);
  const [, counted, table = counted] =
    /^[\s\d.(+*/-]*(?:count\s*\(\s*(\w+)|(?:(?:sum|mean|min|max|rank)\s*\(\s*)?([A-Za-z]\w*)\s*(?:\[|\.[A-Za-z]))/.exec(
      body,
    ) ?? [];
  return table !== undefined && (hasSpace || table === "params" || tables.includes(table));
}

/** In `\frac{{ a }}{{ b }}`, the placeholders' braces are also the command's, so each value needs a pair. */
export const asArgument = (source: string, { start }: Candidate, text: string): string =>
  /(\\[A-Za-z]+\*?\s*|[}\]^_])$/.test(source.slice(Math.max(0, start - 60), start)) ? `{${text}}` : text;

/** The source with each of these parts replaced. They are in order, and do not overlap. */
export function replaced<Part extends { start: number; end: number }>(
  source: string,
  parts: readonly Part[],
  textOf: (part: Part, index: number) => string,
): string {
  let result = "";
  let done = 0;
  parts.forEach((part, index) => {
    result += source.slice(done, part.start) + textOf(part, index);
    done = part.end;
  });
  return result + source.slice(done);
}

/** Splits at each `separator` outside double quotes. */
export function splitOutsideQuotes(text: string, separator: RegExp): string[] {
  return text.split(new RegExp(`(?:${separator.source})(?=(?:[^"]*"[^"]*")*[^"]*$)`)).map((part) => part.trim());
}

export const unquoted = (text: string): string => text.trim().replace(/^"(.*)"$/, "$1");
