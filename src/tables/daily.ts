import { bisectRight, itemAt, range } from "../common/collections.ts";
import { dayOf } from "../common/dates.ts";
import { column, type Table } from "../engine/table.ts";
import { type Total, totalOn } from "../model/by-day/daily-counts.ts";

export interface Day {
  place: string;
  date: string;
}

/** Quick access to a table that is sorted by place and then date. Such tables can have millions of rows. */
export interface Daily<R> {
  /** A place's row on one day. */
  on(place: string, date: string): R | undefined;
  /** One value of that row; null if there is no such row. */
  cell<Name extends keyof R & string>(place: string, date: string, name: Name): R[Name] | null;
  /** All of a place's rows, earliest first. */
  of(place: string): R[];
  /** One column of those rows. */
  cells<Name extends keyof R & string>(place: string, name: Name): R[Name][];
}

export function daily<R extends Day>(table: Table<R>): Daily<R> {
  const dates = column(table, "date");
  const spans = spansOf(column(table, "place"));
  const spanOf = (place: string): Span => spans.get(place) ?? { start: 0, end: 0 };
  const names = table.columnNames() as (keyof R & string)[];

  function rowAt(index: number): R {
    const row = {} as R;
    for (const name of names) row[name] = itemAt(column(table, name), index);
    return row;
  }

  function indexOf(place: string, date: string): number | undefined {
    const { start, end } = spanOf(place);
    const index = bisectRight(dates, date, start, end) - 1;
    return index >= start && dates[index] === date ? index : undefined;
  }

  return {
    on(place, date) {
      const index = indexOf(place, date);
      return index === undefined ? undefined : rowAt(index);
    },
    cell(place, date, name) {
      const index = indexOf(place, date);
      return index === undefined ? null : itemAt(column(table, name), index);
    },
    of(place) {
      const { start, end } = spanOf(place);
      return range(end - start).map((offset) => rowAt(start + offset));
    },
    cells(place, name) {
      const { start, end } = spanOf(place);
      return Array.prototype.slice.call(column(table, name), start, end);
    },
  };
}

/** A place's rows; `end` is past the last. */
interface Span {
  start: number;
  end: number;
}

function spansOf(places: ArrayLike<string>): Map<string, Span> {
  const spans = new Map<string, Span>();
  let start = 0;
  for (let row = 1; row <= places.length; row++) {
    if (places[row] === places[start]) continue;
    spans.set(itemAt(places, start), { start, end: row });
    start = row;
  }
  return spans;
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

/** Between two reports, as in a weekly file, the count lies on the line between them. Outside them it is unknown. */
export function countOn<Measure extends string>(
  counts: Daily<{ date: string } & Record<Measure, number | null>>,
  place: string,
  measure: Measure,
  date: string,
): number | null {
  return counts.cell(place, date, measure) ?? totalOn(totalsOf(counts, place, measure), dayOf(date));
}
