// A built-in table that gave up its name to a project's table is cited by the name under which it is stored.
import { builtInAlias } from "../engine/table.ts";
import type { FigureRow, Report } from "./document.ts";
import { withBlocks } from "./document.ts";

/** `tables` are all of the analysis. `ownFigures` already cite the tables that they mean. */
export function withStoredNames(report: Report, tables: readonly string[], ownFigures: readonly FigureRow[]): Report {
  function renamed<T extends { table: string }>(citing: T): T {
    const alias = builtInAlias(citing.table);
    return tables.includes(alias) ? { ...citing, table: alias } : citing;
  }

  return withBlocks(report, (block) => {
    if ("table" in block) return { table: { ...block.table, source: renamed(block.table.source) } };
    const isBuiltIn = "figure" in block && !ownFigures.some(({ id }) => id === block.figure.id);
    return isBuiltIn ? { figure: renamed(block.figure) } : block;
  });
}
