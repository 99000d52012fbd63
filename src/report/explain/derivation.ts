// How one number was made, as plain data. `explain` prints it, and the report's page shows it beside the text.
import { aligned, terminalWidth } from "../../common/columns.ts";

export type Line =
  | string
  /** Where an input stands: its file, line and hash. */
  | { source: string }
  /** The columns after the first `textColumns` hold numbers. `links` gives the derivation behind each row, if any. */
  | { table: string[][]; textColumns?: number; hasHeader?: false; links?: (string | null)[] };

export interface Step {
  title: string;
  lines: Line[];
}

export interface Derivation {
  title: string;
  steps: Step[];
  /** The inputs that no step has named. */
  sources: Line[];
  result: string[];
  flags?: string[];
}

/** Eight digits, so that a calculator gives the printed results. */
export const exact = (value: number): string => String(Number(value.toPrecision(8)));

function textOf(line: Line): string[] {
  if (typeof line === "string") return [line];
  if ("source" in line) return [line.source];
  return aligned(
    line.table,
    (line.table[0] ?? []).map((_, column) => column >= (line.textColumns ?? 1)),
    terminalWidth() - 3,
  );
}

export function derivationAsText({ title, steps, sources, result, flags = [] }: Derivation): string[] {
  const indented = (lines: Line[]): string[] => lines.flatMap(textOf).map((line) => `   ${line}`);
  return [
    title,
    ...steps.flatMap((step, index) => ["", `${index + 1}. ${step.title}`, ...indented(step.lines)]),
    ...(sources.length > 0 ? ["", "Sources of the other inputs", ...indented(sources)] : []),
    "",
    ...result,
    ...flags,
  ];
}
