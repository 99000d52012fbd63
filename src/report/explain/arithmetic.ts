// An expression and its value are built together, so that a step cannot say one thing and compute another.

import type { Call } from "../../analysis/terms.ts";
import { applied } from "../../analysis/terms.ts";
import { itemAt } from "../../common/collections.ts";
import type { Equation, Line } from "./derivation.ts";
import { exact } from "./derivation.ts";

export interface Calc {
  text: string;
  value: number;
  /** 0 for a sum, 1 for a product, and 2 for what never needs brackets. */
  binds: number;
}

type Operand = Calc | number;

export function calcOf(operand: Operand): Calc {
  if (typeof operand !== "number") return operand;
  const text = exact(operand).replace("Infinity", "∞").replace(/^-/, "−");
  return { text, value: operand, binds: operand < 0 ? 0 : 2 };
}

const SIGNS = { "+": "+", "-": "−", "*": "×", "/": "÷" };

export const chain = (operator: keyof typeof SIGNS, ...operands: Operand[]): Calc => joinedBy(operator, operands);

/** The same for any number of operands. */
function joinedBy(operator: keyof typeof SIGNS, operands: readonly Operand[]): Calc {
  const [calcs, binds] = [operands.map(calcOf), "+-".includes(operator) ? 0 : 1];
  const texts = calcs.map((calc, at) => (calc.binds < binds + Math.sign(at) ? `(${calc.text})` : calc.text));
  const value = calcs.map((calc) => calc.value).reduce((a, b) => applied(operator, [a, b]));
  return calcs.length === 1 ? itemAt(calcs, 0) : { text: texts.join(` ${SIGNS[operator]} `), value, binds };
}

export function of(name: Call, operands: readonly Operand[]): Calc {
  if (name === "+" || name === "-" || name === "*" || name === "/") return joinedBy(name, operands);
  if (name === "sum") return joinedBy("+", operands);
  if (name === "mean") return chain("/", joinedBy("+", operands), operands.length);
  const calcs = operands.map(calcOf);
  const values = calcs.map(({ value }) => value);
  return { text: `${name}(${calcs.map(({ text }) => text).join(", ")})`, value: applied(name, values), binds: 2 };
}

export const equation = (name: string, { text, value }: Calc): Equation & { result: number } => ({
  name,
  ...(text !== exact(value) && { expression: text }),
  result: value,
});

const CHANGED = "A stage of the project's own has changed it.";

/** The last lines of a derivation. They end in the cell's `value`, and say so if the steps lead to another. */
export function ending(name: string, value: number, steps: Operand, cause = CHANGED): Line[] {
  const calc = calcOf(steps);
  if (Math.abs(calc.value - value) <= 1e-7 * Math.abs(value)) return [{ ...equation(name, calc), result: value }];
  return [equation("By these steps", calc), `The table has another value. ${cause}`, { name, result: value }];
}
