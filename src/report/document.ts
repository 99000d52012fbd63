// A report as data. Markdown, HTML and LaTeX are drawn from it, and each escapes the text in its own way.

import type { CellRef } from "../analysis/terms.ts";
import { cell, keyOfRow } from "../analysis/terms.ts";
import { MISSING } from "../common/format.ts";
import type { Row, TableSpec } from "../engine/table.ts";
import type { Citation } from "../tables/citation.ts";
import type { figures } from "../tables/outputs.ts";

/** A number in the text. It is one cell of a table. */
export interface Fact {
  text: string;
  source: CellRef;
}

export type Inline =
  | string
  | Fact
  | { text: string; href: string }
  | { code: string }
  | { text: string; isStrong: true }
  | { text: string; isGiven: true };

export interface DisplayTable {
  label?: string;
  title: string;
  header: string[];
  rows: Inline[][];
  /** How many columns, from the left, hold text. The others hold numbers and are aligned right. */
  textColumns: number;
  note?: string;
  source: Citation;
}

export type FigureRow = Row<typeof figures>;

export type Block =
  | { paragraph: Inline[]; isWarning?: true }
  /** Messages of the run, which are quoted as they are. */
  | { quoted: string[] }
  | { figure: FigureRow }
  | { table: DisplayTable }
  /** Shown only when the reader asks. */
  | { folded: string; blocks: Block[] }
  /** Many figures of one kind, chosen by name. */
  | { gallery: FigureRow[] };

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
  /** Its number in the paper's supplement. */
  appendix?: number;
  /** The page folds every other section away. */
  isOpen?: true;
}

export interface Report {
  title: string;
  analysis: string;
  /** Set if the data are simulated. */
  banner: string | undefined;
  introduction: Inline[];
  /** Where a file of the report is, which links to it must use. */
  pathOf(path: string): string;
  sections: Section[];
}

/** Gives a function that states a cell of this row. An empty cell is plain text. */
export const factsOf =
  <Spec extends TableSpec>(spec: Spec, row: Row<Spec>) =>
  <Name extends keyof Row<Spec> & string>(
    column: Name,
    format: (value: NonNullable<Row<Spec>[Name]>) => string,
  ): Inline => {
    const value = row[column];
    return value === null || value === undefined
      ? MISSING
      : { text: format(value), source: cell(spec, keyOfRow(spec, row), column) };
  };

/** Words whose numbers are no results of the analysis: a constant of the method, or a message that is quoted. */
export const given = (text: string): Inline => ({ text, isGiven: true });

/** A template of prose whose blanks are facts, other inlines or lists of them. Line breaks in it count as spaces. */
export const prose = (parts: TemplateStringsArray, ...blanks: (Inline | Inline[])[]): Inline[] =>
  parts.flatMap((part, index) => [part.replace(/\s*\n\s*/g, " "), ...[blanks[index] ?? []].flat()]);

export const paragraph = (parts: TemplateStringsArray, ...blanks: (Inline | Inline[])[]): Block => ({
  paragraph: prose(parts, ...blanks),
});

export const strong = (text: string): Inline => ({ text, isStrong: true });

export const warning = (parts: TemplateStringsArray, ...blanks: (Inline | Inline[])[]): Block => ({
  paragraph: prose(parts, ...blanks),
  isWarning: true,
});

/** Changes every block in the order of reading, also within a folded one. */
export function withBlocks(report: Report, change: (block: Block) => Block): Report {
  const within = (blocks: Block[]): Block[] =>
    blocks.map((block) => ("folded" in block ? { ...block, blocks: within(block.blocks) } : change(block)));
  return { ...report, sections: report.sections.map((section) => ({ ...section, blocks: within(section.blocks) })) };
}

export const plainText = (inline: Inline): string =>
  typeof inline === "string" ? inline : "code" in inline ? inline.code : inline.text;

export const captionOf = ({ label, title }: { label?: string; title: string }): string =>
  label ? `${label}. ${title}` : title;

export const SYNTHETIC_BANNER =
  "Synthetic data. The places, their deaths and their cases are invented, and say nothing of any real epidemic.";

/** For the terminal: the paragraphs that open the report, each on a line. The first states the result. */
export function headlineOf({ banner, sections, analysis }: Report): string {
  const blocks = sections[0]?.blocks ?? [];
  const end = blocks.findIndex((block) => !("paragraph" in block) || block.isWarning);
  const textOf = (item: Inline): string =>
    typeof item === "object" && "href" in item ? `reports/${analysis}/index.html${item.href}` : plainText(item);
  const lines = blocks
    .slice(0, end)
    .flatMap((block) => ("paragraph" in block ? block.paragraph.map(textOf).join("") : []));
  return `${banner ? "Synthetic data. " : ""}${lines.join("\n")}`;
}
