import { dayOf } from "../common/dates.ts";
import { column, type Table } from "../engine/table.ts";
import type { Total } from "../model/daily-counts.ts";

/** Quick access to a table that is sorted by place and then date. Such tables can have millions of rows. */
export interface Daily<R> {
  /** A place's row on one day. */
  on(place: string, date: string): R | undefined;
  /** All of a place's rows, earliest first. */
  of(place: string): R[];
  /** One column of those rows. */
  cells<Name extends keyof R & string>(place: string, name: Name): R[Name][];
}

export function daily<R extends { place: string; date: string }>(table: Table<R>): Daily<R> {
  const [places, dates] = [column(table, "place"), column(table, "date")];
  const spans = new Map<string, [number, number]>();
  for (let start = 0, end = 0; start < places.length; start = end) {
    while (end < places.length && places[end] === places[start]) end++;
    spans.set(places[start]!, [start, end]);
  }
  const names = table.columnNames() as (keyof R & string)[];
  const columns = names.map((name) => column(table, name));
  const rowAt = (index: number): R =>
    Object.fromEntries(names.map((name, i) => [name, columns[i]![index]])) as unknown as R;

  return {
    on(place, date) {
      const [start, end] = spans.get(place) ?? [0, 0];
      let [low, high] = [start, end];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (dates[middle]! < date) low = middle + 1;
        else high = middle;
      }
      return low < end && dates[low] === date ? rowAt(low) : undefined;
    },
    of(place) {
      const [start, end] = spans.get(place) ?? [0, 0];
      return Array.from({ length: end - start }, (_, offset) => rowAt(start + offset));
    },
    cells: (place, name) => Array.prototype.slice.call(column(table, name), ...(spans.get(place) ?? [0, 0])),
  };
}

/** A place's known cumulative counts. */
export function totalsOf<Measure extends string>(
  counts: Daily<{ date: string } & Record<Measure, number | null>>,
  place: string,
  measure: Measure,
): Total[] {
  const dates = counts.cells(place, "date");
  const totals: Total[] = [];
  counts.cells(place, measure).forEach((count, row) => {
    if (count !== null) totals.push({ day: dayOf(dates[row] as string), count });
  });
  return totals;
}
