// Fits the tables of a filled text to the page. A wide one gets smaller type, and one that is still too wide comes in parts.

import { itemAt, range } from "../../common/collections.ts";
import { asSentence } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import { WIDEST } from "../markdown/blocks.ts";
import { FRONT_MATTER } from "../references.ts";
import type { Target } from "./target.ts";

/** A table as a placeholder leaves it. Its rule has a dash for each digit of its width. */
const TABLE = /^(::: \{#[\w-]+\})\r?\n(\|.*\r?\n\|[ :|-]+\r?\n(?:\|.*\r?\n)+)\r?\n(Table: .*)\r?\n:::/gm;
/** A longer table may continue on the next page. */
const ROWS_KEPT_TOGETHER = 22;

interface Fitting {
  /** In digits. */
  widest: number;
  /** What goes before and after a table, so that its type shrinks until it fits the line. */
  around?(digits: number, isLong: boolean): [string, string];
}

/** A font's digits are wider in its small sizes, so LaTeX measures them again after each step. */
const shrinkInLatex = (digits: number): string =>
  `\\dimen0=${digits}\\fontcharwd\\font\`0 \\ifdim\\dimen0>\\linewidth\\dimen2=\\dimexpr\\csname f@size\\endcsname pt*\\linewidth/\\dimen0\\relax\\fontsize{\\the\\dimen2}{\\the\\dimexpr\\dimen2*5/4\\relax}\\selectfont\\fi\n`;

const FITTINGS: Partial<Record<Target["writer"], Fitting>> = {
  typst: {
    widest: WIDEST,
    around: (digits, isLong) => [
      `#[#show figure: set block(breakable: ${isLong})
#set table(inset: 0.45em)
#show table: it => layout(line => { set text(size: calc.min(1em.to-absolute(), line.width / ${digits / 2})); it })`,
      "]",
    ],
  },
  latex: {
    widest: 100,
    around: (digits) => [`\\begingroup${shrinkInLatex(digits).repeat(2)}\\setlength{\\tabcolsep}{0.4em}`, "\\endgroup"],
  },
  docx: { widest: 80 },
};

/** Typst would print the rows of a long table over one another at the foot of the page, and leave its caption behind. */
const FOR_TYPST = `#show figure.where(kind: "quarto-float-tbl"): set block(breakable: true)
#show figure.caption: it => if it.position == top { block(sticky: true, it) } else { it }
#show table: set par(justify: false)
#show table: set text(hyphenate: false)`;

/** The columns of each part, which are about equally wide. Each part repeats the columns that tell the rows apart. */
function partsOf(rows: readonly string[][], widths: readonly number[], widest: number): number[][] {
  const widthOf = (columns: number[]): number => sum(columns.map((column) => itemAt(widths, column)));
  const repeated = range(new Set(rows.map(([first]) => first)).size === rows.length ? 1 : 2);
  const others = range(widths.length).slice(repeated.length);
  for (let count = 1; ; count++) {
    const size = Math.ceil(others.length / count);
    const parts = range(Math.ceil(others.length / size)).map((at) => [
      ...repeated,
      ...others.slice(at * size, (at + 1) * size),
    ]);
    if (size <= 1 || parts.every((part) => widthOf(part) <= widest))
      return others.length > 0 ? parts : [range(widths.length)];
  }
}

export function withFittedTables(text: string, writer: Target["writer"], isDocument: boolean): string {
  const fitting = FITTINGS[writer];
  if (!fitting) return text;
  const raw = (code: string | undefined): string => (code ? `\n\`\`\`{=${writer}}\n${code}\n\`\`\`\n\n` : "");
  const fitted = text.replace(TABLE, (_, opening: string, lines: string, caption: string) => {
    const rows = lines
      .trim()
      .split(/\r?\n/)
      .map((line) => line.slice(2, -2).split(" | "));
    const widths = itemAt(rows, 1).map((rule) => rule.replace(/[^-]/g, "").length);
    const parts = partsOf(rows, widths, fitting.widest);
    const digits = Math.max(...parts.map((part) => sum(part.map((column) => itemAt(widths, column)))));
    const [before, after] = fitting.around?.(digits, rows.length > ROWS_KEPT_TOGETHER) ?? [];
    const [first, ...others] = parts.map((part) =>
      rows.map((row) => `| ${part.map((column) => row[column]).join(" | ")} |\n`).join(""),
    );
    const title = others.length > 0 ? `${asSentence(caption)} Its other columns follow below.` : caption;
    return `${raw(before)}${opening}\n${first}\n${title}\n:::\n\n${others.join("\n")}${raw(after)}`;
  });
  return isDocument && writer === "typst" ? fitted.replace(FRONT_MATTER, (front) => front + raw(FOR_TYPST)) : fitted;
}
