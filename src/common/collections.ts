/** Orders text by code unit, so that no result depends on the locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

export const isSame = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a === b || (a.length === b.length && a.every((item, index) => item === b[index]));

/** A list with at least one item. */
export type NonEmpty<T> = [T, ...T[]];

export const isNonEmpty = <T>(items: T[]): items is NonEmpty<T> => items.length > 0;

/** For a value that the program's own logic guarantees. Its absence is a fault here, and not in the user's input. */
export function mustExist<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new Error(`Internal error: ${what} is missing.`);
  return value;
}

export const nonEmpty = <T>(items: T[], what: string): NonEmpty<T> =>
  mustExist(isNonEmpty(items) ? items : undefined, what);

/** The item at a position that must exist. */
export function itemAt<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new Error(`Internal error: a list of ${items.length} has no item ${index}.`);
  return item;
}

export const lastOf = <T>(items: ArrayLike<T>): T => itemAt(items, items.length - 1);

/** The value of a key that must exist. */
export function valueAt<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`Internal error: nothing is known of ${String(key)}.`);
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, NonEmpty<T>> {
  const groups = new Map<K, NonEmpty<T>>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const indexBy = <T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T> =>
  new Map(items.map((item) => [keyOf(item), item]));

export const mapEntries = <K, A, B>(map: Map<K, A>, change: (value: A, key: K) => B): Map<K, B> =>
  new Map([...map].map(([key, value]) => [key, change(value, key)]));

export const mapValues = <A, B>(record: Record<string, A>, change: (value: A, key: string) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

export const sortedRecord = <T>(entries: readonly [string, T][]): Record<string, T> =>
  Object.fromEntries(entries.toSorted(([a], [b]) => compareText(a, b)));

/** Looks up a name that a user typed; `constructor` and its like find nothing. */
export const entryOf = <T>(record: Record<string, T> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

/** Remembers the results of a pure function of one primitive argument. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as V;
    const computed = compute(key);
    known.set(key, computed);
    return computed;
  };
}

/** The position after the last of the sorted `items` that is at most `value`, searching from `start` up to `end`. */
export function bisectRight(items: ArrayLike<string>, value: string, start = 0, end = items.length): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle] as string) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
