// The working of a formula over cells. Each cell that it uses leads on to a derivation of its own.

import type { Call, CellRef, Term } from "../../analysis/terms.ts";
import { itemAt, lastOf, unique } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { capital, cellText, list } from "../../common/format.ts";
import type { Calc } from "./arithmetic.ts";
import { calcOf, equation, of } from "./arithmetic.ts";
import type { Line, Step } from "./derivation.ts";
import { columnInWords, exact } from "./derivation.ts";

const MOST_ROWS = 400;
const REDUCING = ["sum", "mean", "median", "min", "max", "count", "rank"];
const NAMES: Partial<Record<Call, string>> = { min: "lowest", max: "highest", count: "rows" };

export interface Cells {
  /** Each of the cited rows as a cell of its own. */
  each(cited: CellRef): { cell: CellRef; value: Value }[];
  anchorOf(cited: CellRef): string | null;
}

/** An operand, with the cells in it that no table of the derivation has shown yet. */
interface Worked {
  calc: Calc;
  cells: ReturnType<Cells["each"]>;
}

const rowName = ({ where, table }: CellRef): string => Object.values(where).flat().join(", ") || table;

/** Gives the steps, and the expression that they leave to be computed. */
export function workedOut(term: Term, { each, anchorOf }: Cells): { steps: Step[]; calc: Calc } {
  const steps: Step[] = [];

  function reduced(name: Call, operands: Worked[]): Calc {
    const listed = operands
      .slice(name === "rank" ? 1 : 0, MOST_ROWS)
      .flatMap(({ calc, cells: [first] }) => (first ? { calc, ...first } : []));
    const table = listed.map(({ calc, cell, value }) => [
      rowName(cell),
      ...(name === "count"
        ? [cellText(value)]
        : unique([calc.text, exact(calc.value)]).map((text, at) => (at ? `= ${text}` : text))),
    ]);
    const lines: Line[] = [
      {
        table,
        hasHeader: false,
        textColumns: name === "count" ? 2 : 1,
        links: listed.map(({ cell }) => (name === "count" ? null : anchorOf(cell))),
      },
      ...(operands.length > MOST_ROWS ? [`These are the first ${MOST_ROWS} of ${operands.length}.`] : []),
    ];
    const columns = unique(operands[0]?.cells.map(({ cell }) => cell.column) ?? []);
    if (listed[0])
      steps.push({ title: `${capital(list(columns.map(columnInWords)))}, from table ${listed[0].cell.table}`, lines });
    const values = operands.map(({ calc }) => calc.value);
    return name === "count" ? calcOf(values.length) : of(name, values);
  }

  function work(part: Term, isLast = false): Worked[] {
    if (typeof part === "number") return [{ calc: calcOf(part), cells: [] }];
    if ("column" in part) return each(part).map((one) => ({ calc: calcOf(Number(one.value)), cells: [one] }));
    const operands = part.of.flatMap((inner) => work(inner));
    if (!REDUCING.includes(part.call)) {
      const calcs = operands.map(({ calc }) => calc);
      return [{ calc: of(part.call, calcs), cells: operands.flatMap(({ cells }) => cells) }];
    }
    const before = steps.length;
    const calc = reduced(part.call, operands);
    if (isLast || steps.length === before) return [{ calc, cells: [] }];
    lastOf(steps).lines.push(equation(NAMES[part.call] ?? part.call, calc));
    return [{ calc: calcOf(calc.value), cells: [] }];
  }

  const { calc, cells } = itemAt(work(term, true), 0);
  const table = cells.map(({ cell, value }) => [
    `${columnInWords(cell.column)} of ${rowName(cell)}`,
    `table ${cell.table}`,
    exact(Number(value)),
  ]);
  const used = { table, textColumns: 2, hasHeader: false as const, links: cells.map(({ cell }) => anchorOf(cell)) };
  return { steps: cells.length > 0 ? [...steps, { title: "The values used", lines: [used] }] : steps, calc };
}
