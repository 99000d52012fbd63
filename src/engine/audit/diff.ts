import { itemAt, memoize } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { UserError } from "../../common/errors.ts";
import { sum } from "../../common/statistics.ts";
import { type Columns, recordsOf, rowCount, type TableSpec } from "../table.ts";

/** Another order of the same sum moves a number by less than this fraction. */
export const LAST_BITS = 1e-12;

export interface CellChange {
  key: Record<string, Value>;
  column: string;
  old: Value;
  new: Value;
  /** (new − old) ÷ |old|; null unless both are numbers and the old one is not zero. */
  change: number | null;
}

export interface TableDiff {
  key: readonly string[];
  columnsAdded: string[];
  columnsRemoved: string[];
  added: Record<string, Value>[];
  removed: Record<string, Value>[];
  /** Counts of people first, then other numbers, each by the change's share of its column's total; then text and missing values. */
  changed: CellChange[];
  /** How many numbers moved by no more than the tolerance. */
  withinTolerance: number;
}

interface Side {
  spec: TableSpec;
  columns: Columns;
}

/** Compares two tables row by row, matching rows by the newer table's key. `tolerance` is relative. */
export function diffTables(before: Side, after: Side, tolerance = 0): TableDiff {
  const { key } = after.spec;
  if (key.join() !== before.spec.key.join()) {
    throw new UserError(
      `The two versions have different keys (${before.spec.key}; ${key}), so rows cannot be matched.`,
    );
  }
  const keyAt = ({ columns }: Side, row: number): Value[] => key.map((name) => columns[name]![row] ?? null);
  const namedKey = (values: Value[]): CellChange["key"] =>
    Object.fromEntries(key.map((name, at) => [name, itemAt(values, at)]));
  const unmatched = new Map<string, number>();
  for (let row = 0; row < rowCount(before.columns); row++) unmatched.set(JSON.stringify(keyAt(before, row)), row);

  const [oldNames, newNames] = [Object.keys(before.columns), Object.keys(after.columns)];
  const shared = newNames.filter((name) => oldNames.includes(name));
  const added: number[] = [];
  const changed: CellChange[] = [];
  let withinTolerance = 0;
  for (let row = 0, count = rowCount(after.columns); row < count; row++) {
    const values = keyAt(after, row);
    const oldRow = unmatched.get(JSON.stringify(values));
    if (oldRow === undefined) added.push(row);
    unmatched.delete(JSON.stringify(values));
    for (const column of oldRow === undefined ? [] : shared) {
      const [old, now] = [before.columns[column]![oldRow!] ?? null, after.columns[column]![row] ?? null];
      if (old === now) continue;
      const change = typeof old === "number" && typeof now === "number" && old ? (now - old) / Math.abs(old) : null;
      if (change !== null && Math.abs(change) <= tolerance) withinTolerance++;
      else changed.push({ key: namedKey(values), column, old, new: now, change });
    }
  }
  return {
    key,
    columnsAdded: newNames.filter((name) => !shared.includes(name)),
    columnsRemoved: oldNames.filter((name) => !shared.includes(name)),
    added: recordsOf(after.columns, added),
    removed: recordsOf(before.columns, [...unmatched.values()]),
    changed: largestFirst(changed, before, after),
    withinTolerance,
  };
}

/** By relative change, a count that went from 0 to 47 would come before one that gained 50,000. */
function largestFirst(changed: CellChange[], before: Side, after: Side): CellChange[] {
  const totalOf = memoize((column: string): number =>
    Math.max(
      ...[before, after].map(({ columns }) =>
        sum(Array.from(columns[column] ?? [], (value) => Math.abs(Number(value)) || 0)),
      ),
    ),
  );
  const ranked = changed.map((cell) => {
    const { column, old, new: now } = cell;
    if (typeof old !== "number" || typeof now !== "number") return { cell, tier: 2, share: 0 };
    return {
      cell,
      tier: after.spec.columns[column]?.unit === "people" ? 0 : 1,
      share: Math.abs(now - old) / totalOf(column),
    };
  });
  return ranked.sort((a, b) => a.tier - b.tier || b.share - a.share).map(({ cell }) => cell);
}

export const isUnchanged = ({ added, removed, changed, columnsAdded, columnsRemoved }: TableDiff): boolean =>
  [added, removed, changed, columnsAdded, columnsRemoved].every((items) => items.length === 0);
