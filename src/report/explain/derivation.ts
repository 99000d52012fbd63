// How one number was made, as plain data. `explain` prints it, and the report and a manuscript's draft show it.

import type { SourceLine } from "../../analysis/source-lines.ts";
import { entryOf, unique } from "../../common/collections.ts";
import { aligned, terminalWidth } from "../../common/columns.ts";

export interface Equation {
  name: string;
  /** Without one, the result is taken from a table. */
  expression?: string;
  result: number | string;
}

export type Line =
  | string
  | Equation
  /** Where an input stands that is no single number. */
  | { source: string }
  /** What some lines of a file hold. `file` has its path and hash. */
  | { file: string; what: string; parts: { lines: string; name?: string; value: number | null }[] }
  /** The columns after the first `textColumns` hold numbers. `links` gives the derivation behind each row, if any. */
  | { table: string[][]; textColumns?: number; hasHeader?: false; links?: (string | null)[] };

export interface Step {
  title: string;
  lines: Line[];
  /** The columns whose derivation has this step, as a pattern. Default: all. */
  columns?: string;
}

/** The columns that rest on a place's estimate. */
export const ESTIMATED = "^(infections|prevalence|ratio)";

/** The working of one row of a table, whose cells share most of their steps. */
export interface Derivation {
  title: string;
  steps: Step[];
  /** By column: its last lines, which end in the value of its cell. The first is the main one. */
  ends: Record<string, Line[]>;
  /** The main results in short, and what qualifies them. */
  result: string[];
  flags: string[];
}

/** Each source once. */
export const citing = (sources: readonly SourceLine[]): Line[] =>
  unique(sources.map(({ input, text }) => `${input}: ${text}`)).map((source) => ({ source }));

/** The steps of one cell. */
export function stepsOf({ steps, ends }: Derivation, column = Object.keys(ends)[0] ?? ""): Step[] {
  const own = steps.filter(({ columns = "" }) => new RegExp(columns).test(column));
  return [...own, { title: "Result", lines: entryOf(ends, column) ?? [] }];
}

/** Eight digits, so that a calculator gives the printed results. A count keeps all of its. */
export const exact = (value: number): string => String(Number.isInteger(value) ? value : Number(value.toPrecision(8)));

export const columnInWords = (column: string): string =>
  column
    .replace(/_(lower|upper)$/, " ($1)")
    .replaceAll("_", " ")
    .replace(/\bifr\b/, "IFR");

const LONGEST_EXPRESSION = 160;

/** A long sum has its terms in the table above it. */
export function equationText({ name, expression = "", result }: Equation): string {
  const short =
    expression.length > LONGEST_EXPRESSION
      ? expression.replace(/^(.{60}\S*( \+)?).*( \+|,) (?=\S)/, "$1 …$3 ")
      : expression;
  return [name, short, typeof result === "number" ? exact(result) : result].filter(Boolean).join(" = ");
}

/** The lines of a file, as words and tables. */
export function plainLines(line: Line): Exclude<Line, { file: string }>[] {
  if (typeof line === "string" || !("file" in line)) return [line];
  const { file, what, parts } = line;
  const textOf = (value: number | null): string => (value === null ? "" : exact(value));
  if (!parts[0]?.name)
    return parts.map(({ lines, value }) => ({ source: `${file}, ${lines}: ${textOf(value)} ${what}` }));
  return [
    { source: `${file}, ${what}` },
    { table: parts.map(({ lines, name, value }) => [`${lines}: ${name}`, textOf(value)]), hasHeader: false },
  ];
}

export function derivationAsText({ title, steps, result, flags }: Derivation): string[] {
  const textOf = (line: ReturnType<typeof plainLines>[0]): string[] => {
    if (typeof line === "string") return [line];
    if ("source" in line) return [line.source];
    if ("result" in line) return [equationText(line)];
    const isNumber = (line.table[0] ?? []).map((_, column) => column >= (line.textColumns ?? 1));
    return aligned(line.table, isNumber, terminalWidth() - 3);
  };
  const indented = (lines: Line[]): string[] =>
    lines
      .flatMap(plainLines)
      .flatMap(textOf)
      .map((line) => `   ${line}`);
  return [
    title,
    ...steps.flatMap((step, index) => ["", `${index + 1}. ${step.title}`, ...indented(step.lines)]),
    "",
    ...result,
    ...flags,
  ];
}
