// Finds what may be placeholders in a manuscript. Whether one stands in code is for its format to say.

/** Where a placeholder stands, which decides how its value is escaped. */
export type Context = "text" | "math" | "front matter";

export interface Candidate {
  start: number;
  end: number;
  line: number;
  /** Between the braces, as written. */
  body: string;
  isClosed: boolean;
}

export interface Placeholder extends Candidate {
  context: Context;
}

/** A body starts with a name, or with arithmetic that leads to one. It contains no brace, backtick or empty line. */
const OPENING = /\{\{(?=\s*[A-Za-z]|[\s\d.,e(+*/-]*[A-Za-z]\w*\s*[[.(])((?:[^{}`\n]|\n(?![ \t\r]*\n))*\}\})?/g;

export const lineAt = (source: string, offset: number): number => source.slice(0, offset).split("\n").length;

export function candidatesIn(source: string): Candidate[] {
  let line = 1;
  let counted = 0;
  return [...source.matchAll(OPENING)].map(({ 0: whole, 1: closed, index: start }) => {
    line += source.slice(counted, start).split("\n").length - 1;
    counted = start;
    const [restOfLine = ""] = source.slice(start + 2, start + 82).split(/\r?\n/);
    return {
      start,
      end: start + whole.length,
      line,
      body: closed?.slice(0, -2) ?? restOfLine,
      isClosed: closed !== undefined,
    };
  });
}

/** In LaTeX and in mathematics, two braces are ordinary. There a placeholder must look like one. */
export function isMeantInLatex({ body }: Candidate, tables: readonly string[]): boolean {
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
