// A spreadsheet formula and its result, from one template. The file then has its values before any program computes them.

import { memoize } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { exp, log, power } from "../../common/maths.ts";
import { extent, geometricMean, mean, sum } from "../../common/statistics.ts";
import { upperTail, withUpperTail } from "../../model/normal.ts";

/** A cell, or several of one column. */
export interface Ref {
  sheet: string;
  address: string;
  value: Value | Value[];
}

export interface Formula {
  parts: readonly string[];
  blanks: Operand[];
  value: number | string;
}

export type Operand = Ref | Formula | number;

const over =
  (reduce: (values: number[]) => number) =>
  (...given: unknown[]): number =>
    reduce(given.flat().filter((value) => typeof value === "number"));

/** All that a template may call. Its operators mean the same in JavaScript, but for `=`. */
const FUNCTIONS = {
  IF: (test: boolean, yes: unknown, no: unknown) => (test ? yes : no),
  INDEX: (cells: Value[], row: number) => cells[row - 1],
  SUM: over(sum),
  AVERAGE: over(mean),
  GEOMEAN: over(geometricMean),
  MIN: over((values) => extent(values)[0]),
  MAX: over((values) => extent(values)[1]),
  ABS: Math.abs,
  INT: Math.floor,
  SQRT: Math.sqrt,
  LN: log,
  EXP: exp,
  POWER: power,
  NORMSDIST: (z: number) => upperTail(-z),
  NORMSINV: (share: number) => -withUpperTail(share),
};

const compiled = memoize((parts: TemplateStringsArray): ((values: unknown[]) => number | string) => {
  const code = parts.map((part, at) => (at > 0 ? `v[${at - 1}]` : "") + part.replace(/(?<![<>])=/g, "===")).join("");
  return new Function(...Object.keys(FUNCTIONS), `return (v) => ${code}`)(...Object.values(FUNCTIONS));
});

/** The template is our own code. A user's text reaches a formula only through a cell. */
export const formula = (parts: TemplateStringsArray, ...blanks: Operand[]): Formula => ({
  parts,
  blanks,
  value: compiled(parts)(blanks.map((blank) => (typeof blank === "number" ? blank : blank.value))),
});

/** As it is written in a cell of this sheet. */
export function formulaText(operand: Operand, sheet: string): string {
  if (typeof operand === "number") return String(operand);
  if ("address" in operand) return `${operand.sheet === sheet ? "" : `'${operand.sheet}'!`}${operand.address}`;
  const blanks = operand.blanks.map((blank) => {
    const text = formulaText(blank, sheet);
    return typeof blank === "object" && "parts" in blank ? `(${text})` : text;
  });
  return operand.parts.map((part, at) => part + (blanks[at] ?? "")).join("");
}
