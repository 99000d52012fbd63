import { aligned } from "../../common/columns.ts";
import { escapeMarkdown, printable } from "../../common/escape.ts";
import { markdownTable } from "../../report/markdown-table.ts";
import type { Changes } from "./changes.ts";
import { type Block, blocksOf } from "./sections.ts";

const MOST_ROWS = 20;
/** GitHub refuses a pull request whose text is over 65,536 characters. Bytes are counted, to be safe. */
const MOST_BYTES = 60_000;
const LONGEST_TEXT = 1500;

/** What GitHub turns into a link, a mention or an emoji, even when it is escaped. Only code is left alone. */
const ACTIVE_WORD = /(\S*(?:@|#\d|:\/\/|\bwww\.|\bGH-\d|:[a-z_+-][\w+-]*:)\S*)/i;

function asCode(word: string, isInTable: boolean): string {
  const fence = "`".repeat(1 + Math.max(0, ...(word.match(/`+/g) ?? []).map((run) => run.length)));
  const space = fence.length > 1 ? " " : "";
  return fence + space + (isInTable ? word.replaceAll("|", "\\|") : word) + space + fence;
}

function plain(text: string, isInTable = false): string {
  const clipped = printable(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text);
  return clipped
    .split(ACTIVE_WORD)
    .map((part, index) => (index % 2 ? asCode(part, isInTable) : escapeMarkdown(part)))
    .join("");
}

const rightAligned = ({ table, textColumns }: { table: string[][]; textColumns: number }): boolean[] =>
  (table[0] ?? []).map((_, column) => column >= textColumns);

function markdownOf(block: Block): string[] {
  if ("heading" in block) return [`### ${block.heading}`];
  if ("text" in block) return [plain(block.text)];
  if ("items" in block) return block.items.map((item) => `- ${plain(item)}`);
  return markdownTable(
    block.table.map((row) => row.map((cell) => plain(cell, true))),
    rightAligned(block),
  );
}

function textOf(block: Block): string[] {
  if ("heading" in block) return [block.heading, "-".repeat(block.heading.length)];
  if ("text" in block) return [printable(block.text)];
  if ("items" in block) return block.items.map((item) => `- ${printable(item)}`);
  const [header = [], ...rows] = block.table;
  // Sentences are too long to stand side by side.
  if (block.textColumns === header.length)
    return rows.flatMap((row) => aligned(row.map((cell, column) => [`${header[column]}:`, cell])));
  return aligned(block.table, rightAligned(block));
}

function written(analyses: readonly Changes[], most: number, format: "text" | "markdown"): string {
  const [title, linesOf] = format === "text" ? ["Analysis", textOf] : ["## Analysis", markdownOf];
  const parts = analyses.flatMap((changes) => [
    `${title} ${changes.analysis}`,
    ...blocksOf(changes, most).map((block) => linesOf(block).join("\n")),
  ]);
  return parts.join("\n\n");
}

export const changesAsText = (analyses: readonly Changes[]): string => written(analyses, MOST_ROWS, "text");

/** The lists get shorter until the whole fits in a pull request. */
export function changesAsMarkdown(analyses: readonly Changes[], most = MOST_ROWS): string {
  const text = written(analyses, most, "markdown");
  if (Buffer.byteLength(text) <= MOST_BYTES) return text;
  if (most > 1) return changesAsMarkdown(analyses, Math.floor(most / 2));
  const start = Buffer.from(text).subarray(0, MOST_BYTES).toString();
  return `${start.slice(0, start.lastIndexOf("\n"))}\n\nThe rest is too long to show. The format json has it all.`;
}
