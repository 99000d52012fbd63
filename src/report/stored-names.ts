// A built-in table that gave up its name to a project's table is cited by the name under which it is stored.
import { builtInAlias } from "../engine/table.ts";
import type { Block, FigureRow, Report } from "./document.ts";

/** `tables` are all of the analysis. `ownFigures` already cite the tables that they mean. */
export function withStoredNames(report: Report, tables: readonly string[], ownFigures: readonly FigureRow[]): Report {
  function renamed<T extends { table: string }>(citing: T): T {
    const alias = builtInAlias(citing.table);
    return tables.includes(alias) ? { ...citing, table: alias } : citing;
  }

  function figure(row: FigureRow): FigureRow {
    return ownFigures.some(({ id }) => id === row.id) ? row : renamed(row);
  }

  function block(item: Block): Block {
    if ("paragraph" in item || "quoted" in item) return item;
    if ("figure" in item) return { figure: figure(item.figure) };
    if ("gallery" in item) return { gallery: item.gallery.map(figure) };
    if ("folded" in item) return { ...item, blocks: item.blocks.map(block) };
    return { table: { ...item.table, source: renamed(item.table.source) } };
  }

  return { ...report, sections: report.sections.map((section) => ({ ...section, blocks: section.blocks.map(block) })) };
}
