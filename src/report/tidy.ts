// The last pass over a report: numbers for its figures and tables, and no column that contains nothing.
import { list, MISSING } from "../common/format.ts";
import type { Section } from "./document.ts";
import { type DisplayTable, plainText, type Report, withBlocks } from "./document.ts";

/** A table without the columns in which every value is missing. */
function withoutEmptyColumns(table: DisplayTable): DisplayTable {
  const isKept = table.header.map(
    (_, column) => table.rows.length === 0 || table.rows.some((cells) => plainText(cells[column] ?? "") !== MISSING),
  );
  const kept = <Cell>(cells: Cell[]): Cell[] => cells.filter((_, column) => isKept[column]);
  const textColumns = isKept.slice(0, table.textColumns).filter(Boolean).length;
  return { ...table, header: kept(table.header), rows: table.rows.map(kept), textColumns };
}

/** "Appendix 4: Without mapping (Figures S3 and S4)", for a reader who has the paper in hand. */
function titleAsInPaper({ title, appendix, blocks }: Section): string {
  const labels = blocks.map((block) =>
    "figure" in block ? block.figure.label : "table" in block && block.table.label,
  );
  const items = ["Figure", "Table"].flatMap((kind) => {
    const numbers = labels.flatMap((label) => new RegExp(`^${kind} (S?\\d)$`).exec(label || "")?.[1] ?? []);
    return numbers.length > 0 ? `${kind}${numbers.length > 1 ? "s" : ""} ${list(numbers)}` : [];
  });
  return `${appendix ? `Appendix ${appendix}: ` : ""}${title}${items.length > 0 ? ` (${items.join(", ")})` : ""}`;
}

/** With `isSequential`, figures and tables are numbered from 1 in the order in which they come. */
export function tidied(report: Report, isSequential: boolean): Report {
  let figures = 0;
  let tables = 0;
  const sections = report.sections.map((one) => (isSequential ? one : { ...one, title: titleAsInPaper(one) }));
  return withBlocks({ ...report, sections }, (block) => {
    if ("figure" in block && isSequential) return { figure: { ...block.figure, label: `Figure ${++figures}` } };
    if (!("table" in block)) return block;
    const table = withoutEmptyColumns(block.table);
    return { table: isSequential ? { ...table, label: `Table ${++tables}` } : table };
  });
}
