// A manuscript that quotes a flagged estimate gets a warning with the line.

import { flagClause, isGrave } from "../analysis/flags.ts";
import { entryOf, groupBy, unique } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { list } from "../common/format.ts";
import { fileWarning, type Notice, warningOf } from "../common/notice.ts";
import type { Row } from "../engine/table.ts";
import type { placesWithin } from "../tables/inputs.ts";
import type { scenarioFlags } from "../tables/sensitivity.ts";
import { cellOf, type NamedTable } from "./rows.ts";

/** Some cells that a placeholder prints. */
export interface Quoted {
  table: NamedTable;
  rows: readonly number[];
  columns: readonly string[];
  /** Whether they are added up. */
  isSum?: boolean;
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

/** Rows that differ in one of these are the same people again. */
const REPEATING_KEYS = ["group", "scenario", "method"];
const ESTIMATED = /infections|prevalence|ratio|crude_ifr/;

type Quoting = readonly { line: number; quoted: readonly Quoted[] }[];

const isOfEstimates = ({ table, columns }: Quoted): boolean =>
  OF_ESTIMATES.includes(table.spec.name) && columns.some((name) => ESTIMATED.test(name));

export function cautionsOf(path: string, placeholders: Quoting, flags: readonly Row<typeof scenarioFlags>[]): Notice[] {
  const byEstimate = groupBy(flags, ({ scenario, place }) => `${scenario}|${place}`);
  const found = placeholders.flatMap(({ line, quoted }) =>
    quoted.filter(isOfEstimates).flatMap(({ table, rows }) =>
      rows.flatMap((row) => {
        const [place, scenario] = [String(cellOf(table, row, "place")), cellOf(table, row, "scenario")];
        const raised = entryOf(table.columns, "flags")
          ? String(cellOf(table, row, "flags")).split(" ")
          : (byEstimate.get(`${scenario ?? "main"}|${place}`) ?? []).map(({ flag }) => flag);
        const name = scenario && scenario !== "main" ? `${place} under ${scenario}` : place;
        return raised.flatMap((flag) => (isGrave(flag) ? { line, name, place, flag } : []));
      }),
    ),
  );
  return [...groupBy(found, ({ flag }) => flag)].map(([flag, all]) => {
    const lines = list(unique(all.map(({ line }) => String(line))), 3);
    const names = list(unique(all.map(({ name }) => name)), 3);
    const about = { file: path, line: all[0].line, places: unique(all.map(({ place }) => place)) };
    return warningOf("quotes-flagged", `${path}, line ${lines}: for ${names}, ${flagClause(flag)}.`, about);
  });
}

/** `sum(…)` is a plain sum, so it counts twice what its rows have in common. */
export function overlapsOf(path: string, placeholders: Quoting, within: readonly Row<typeof placesWithin>[]): Notice[] {
  return placeholders.flatMap(({ line, quoted }) =>
    quoted.flatMap(({ table, rows, isSum }) => {
      const valuesOf = (column: string): Set<Value> => new Set(rows.map((row) => cellOf(table, row, column)));
      if (!isSum) return [];
      const places = valuesOf("place");
      const inner = within.find((row) => places.has(row.place) && places.has(row.within));
      const key = REPEATING_KEYS.find((name) => table.spec.key.includes(name) && valuesOf(name).size > 1);
      const cause = inner ? `${inner.place} lies inside ${inner.within}` : key && `it has rows for each ${key}`;
      const message = `the rows of table ${table.spec.name} overlap, as ${cause}, so their sum counts some people twice. Table groups has the totals, as in {{ groups[all].deaths }}.`;
      return cause ? fileWarning("sum-overlaps", path, line, message) : [];
    }),
  );
}
