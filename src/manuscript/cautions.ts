// A manuscript that quotes a flagged estimate gets a warning with the line.

import { flagClause, isGrave } from "../analysis/flags.ts";
import { entryOf, groupBy, unique } from "../common/collections.ts";
import { list } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import type { scenarioFlags } from "../tables/sensitivity.ts";
import { cellOf, type NamedTable } from "./rows.ts";

/** Some cells that a placeholder prints. */
export interface Quoted {
  table: NamedTable;
  rows: readonly number[];
  columns: readonly string[];
}

const OF_ESTIMATES = [
  "summary",
  "estimates",
  "last_estimates",
  "infections",
  "infections_by_age",
  "incidence",
  "scenarios",
  "scenario_prevalence",
  "methods",
];
const ESTIMATED = /infections|prevalence|ratio|crude_ifr/;

export function cautionsOf(
  path: string,
  placeholders: readonly { line: number; quoted: readonly Quoted[] }[],
  flags: readonly Row<typeof scenarioFlags>[],
): string[] {
  const byEstimate = groupBy(flags, ({ scenario, place }) => `${scenario}|${place}`);
  const found = placeholders.flatMap(({ line, quoted }) =>
    quoted
      .filter(
        ({ table, columns }) => OF_ESTIMATES.includes(table.spec.name) && columns.some((name) => ESTIMATED.test(name)),
      )
      .flatMap(({ table, rows }) =>
        rows.flatMap((row) => {
          const [place, scenario] = [String(cellOf(table, row, "place")), cellOf(table, row, "scenario")];
          const raised = entryOf(table.columns, "flags")
            ? String(cellOf(table, row, "flags")).split(" ")
            : (byEstimate.get(`${scenario ?? "main"}|${place}`) ?? []).map(({ flag }) => flag);
          const name = scenario && scenario !== "main" ? `${place} under ${scenario}` : place;
          return raised.flatMap((flag) => (isGrave(flag) ? { line, name, flag } : []));
        }),
      ),
  );
  return [...groupBy(found, ({ flag }) => flag)].map(([flag, all]) => {
    const lines = list(unique(all.map(({ line }) => String(line))), 3);
    const names = list(unique(all.map(({ name }) => name)), 3);
    return `${path}, line ${lines}: for ${names}, ${flagClause(flag)}.`;
  });
}
