// The grammar of a placeholder's value, in which a cell is `table[key].column`:
//   sum     = product { ("+" | "-") product }
//   product = factor { ("*" | "/") factor }
//   factor  = number | "-" factor | "(" sum ")" | function "(" (cell | table) ")" | cell
import { UserError } from "../common/errors.ts";
import { nearest } from "../common/suggest.ts";

const FUNCTIONS = ["sum", "mean", "min", "max", "count", "rank"] as const;

export interface Address {
  table: string;
  key: string | undefined;
  /** Empty for a whole table. A parameter's may have several parts, as in `delay.mean`. */
  column: string;
}

export type Expression =
  | { number: number }
  | { cell: Address }
  | { call: (typeof FUNCTIONS)[number]; of: Address }
  | { operator: "+" | "-" | "*" | "/"; left: Expression; right: Expression };

const FORMS = "{{ table[key].column }}, arithmetic on such values, {{ figure ID }} or {{ table NAME }}";

export function parseExpression(text: string): Expression {
  let rest = text.trim();
  function take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length).trimStart();
    return match;
  }
  function refuse(wanted: string): never {
    if (rest === text.trim())
      throw new UserError(`a placeholder is ${FORMS}. Other text in double braces belongs in code.`);
    throw new UserError(`${wanted} is expected ${rest ? `before "${rest}"` : "at the end"}.`);
  }
  function closed<T>(inner: T): T {
    return take(/^\)/) ? inner : refuse('")"');
  }
  function address(pattern: RegExp): Address {
    const [, table = "", key, column = ""] = take(pattern) ?? refuse("a value such as summary[Italy].deaths");
    return { table, key, column };
  }
  // A key may hold anything, so it ends only at a bracket that is followed by a full stop.
  const cell = (): Address => address(/^(\w+) ?(?:\[((?:"[^"]*"|[^"])*?|.*?)\])? ?\.(\w+(?:\.\w+)*)/);

  function factor(): Expression {
    const number = take(/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i);
    if (number) return { number: Number(number[0]) };
    if (take(/^-/)) return { operator: "-", left: { number: 0 }, right: factor() };
    if (take(/^\(/)) return closed(sum());
    const name = take(/^(\w+) ?\(/)?.[1];
    if (!name) return { cell: cell() };
    const call = FUNCTIONS.find((known) => known === name);
    if (!call) throw new UserError(`there is no function "${name}". ${nearest(name, [...FUNCTIONS])}`);
    return closed({ call, of: call === "count" ? address(/^(\w+)/) : cell() });
  }
  function chain(operators: RegExp, operand: () => Expression): Expression {
    let left = operand();
    for (let sign = take(operators); sign; sign = take(operators))
      left = { operator: sign[0] as "+", left, right: operand() };
    return left;
  }
  const sum = (): Expression => chain(/^[+-]/, () => chain(/^[*/]/, factor));

  const expression = sum();
  return rest === "" ? expression : refuse("one of + - * /");
}
