import type { Value } from "../common/csv.ts";

/** Where a number or a figure comes from: a table, and the allowed values of some of its columns. */
export interface Citation {
  table: string;
  where: Record<string, Value[]>;
}

export const cite = ({ name }: { name: string }, where: Record<string, Value | readonly Value[]> = {}): Citation => ({
  table: name,
  where: Object.fromEntries(Object.entries(where).map(([column, values]) => [column, [values].flat()])),
});

export const citationColumns = ({ table, where }: Citation): { table: string; rows: string } => ({
  table,
  rows: JSON.stringify(where),
});

export const citationOf = ({ table, rows }: { table: string; rows: string }): Citation => ({
  table,
  where: JSON.parse(rows),
});
