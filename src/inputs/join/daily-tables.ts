import { table } from "arquero";
import { compareText, itemAt } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import type { Row, Table } from "../../engine/table.ts";
import type { counts, falls } from "../../tables/inputs.ts";
import { refuseBeyond } from "../limits.ts";
import type { PlaceCounts } from "./counts.ts";

/** The tables `counts` and `falls`, by place and then date. */
export function dailyTables(
  unsorted: readonly PlaceCounts[],
  everyDay: boolean,
): {
  counts: Table<Row<typeof counts>>;
  falls: Row<typeof falls>[];
} {
  const places = unsorted.toSorted((a, b) => compareText(a.place, b.place));
  if (everyDay) refuseBeyond("daily counts", sum(places.map(({ dates }) => dates.length)), "The file of deaths");
  // `concat` is far quicker than `flatMap` on millions of cells; it takes the places in batches, as arguments are limited.
  const joined = <T>(cells: (one: PlaceCounts) => T[]): T[] => {
    const kept = (one: PlaceCounts): T[] => (everyDay ? cells(one) : [itemAt(cells(one), one.last)]);
    let all: T[] = [];
    for (let start = 0; start < places.length; start += 10_000)
      all = all.concat(...places.slice(start, start + 10_000).map(kept));
    return all;
  };
  return {
    counts: table({
      place: everyDay ? joined(({ place, dates }) => dates.map(() => place)) : places.map(({ place }) => place),
      date: joined(({ dates }) => dates),
      deaths: joined(({ deaths }) => deaths),
      confirmed: joined(({ confirmed }) => confirmed),
    }),
    falls: places.flatMap((one) => [...fallsIn(one, "deaths"), ...fallsIn(one, "confirmed")]),
  };
}

function fallsIn({ place, dates, ...values }: PlaceCounts, measure: "deaths" | "confirmed"): Row<typeof falls>[] {
  const found: Row<typeof falls>[] = [];
  let before = 0;
  values[measure].forEach((count, day) => {
    if (count === null) return;
    if (count < before) found.push({ place, measure, date: itemAt(dates, day), fall: before - count });
    before = count;
  });
  return found;
}
