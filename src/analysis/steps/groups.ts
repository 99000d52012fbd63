// The total of a group of places. Nothing else adds places up.
import { groupBy, indexBy, itemAt, lastOf, memoize, unique, valueAt } from "../../common/collections.ts";
import { dayOf } from "../../common/dates.ts";
import { power } from "../../common/maths.ts";
import { mean, ratio, sum } from "../../common/statistics.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import { truncatedBound, truncatedPercentile } from "../../model/corrected.ts";
import { intervalOfSum, type Summand } from "../../model/groups/interval.ts";
import { whoRegionOf } from "../../model/groups/who-regions.ts";
import { upperTail, Z_95 } from "../../model/normal.ts";
import type { Bounds } from "../../model/types.ts";
import type * as t from "../../tables/index.ts";
import { boundsOf, toColumns } from "../../tables/intervals.ts";
import { countryOf } from "../within.ts";
import type { Distributions } from "./distributions.ts";

type Place = Row<typeof t.summary>;
type GroupRow = Row<typeof t.groups>;

/** How the places' errors go together. Without it they all err the same way at once, and their bounds are added up. */
export type SharedErrors = (place: Place) => Summand & { isDoubtful: boolean };

export function sharedErrors({ spreads, fits }: Distributions): SharedErrors {
  const byName = indexBy(spreads, ({ place }) => place);
  const areaOf = memoize(whoRegionOf);
  return memoize((row: Place) => {
    const spread = valueAt(byName, row.place);
    const [country, bounds] = [countryOf(spread), boundsOf(row)];
    const [isRegion, sd] = [country !== row.place, spread.sd ?? 0];
    const builtIn = (z: number): number => truncatedPercentile(spread.median, sd, spread, upperTail(-z));
    // A project's stage may have made other bounds. The distribution then runs through those.
    const isBuiltIn =
      spread.deaths === 0 ||
      Object.entries(bounds).every(
        ([bound, value]) =>
          Math.abs((truncatedBound(spread.median, sd, spread, bound as keyof Bounds) ?? 0) / (value ?? 0) - 1) < 1e-6,
      );
    const throughBounds = (z: number): number =>
      bounds.central * power((z < 0 ? bounds.lower : (bounds.upper ?? 0)) / bounds.central, Math.abs(z) / Z_95);
    return {
      place: row.place,
      country,
      area: areaOf(spread.iso3) ?? `country ${country}`,
      isRegion,
      day: dayOf(row.date),
      deaths: spread.deaths,
      undercountSd: spread.undercount_sd,
      fit: fits?.fitOf({ country, is_region: isRegion }),
      bounds,
      sd,
      infectionsAt: isBuiltIn ? builtIn : (z) => Math.max(throughBounds(z) || 0, Number.MIN_VALUE),
      isDoubtful: spread.doubtful,
    };
  });
}

export function totalOf(group: string, places: readonly Place[], errors?: SharedErrors): GroupRow {
  const each = <T>(valueIn: (place: Place) => T): T[] => places.map(valueIn);
  /** A sum, or a mean, is unknown if any of its terms is. */
  function ifAllKnown(reduce: (values: number[]) => number, valueIn: (place: Place) => number | null): number | null {
    const values = each(valueIn);
    return values.includes(null) ? null : reduce(values as number[]);
  }
  const added = {
    central: sum(each((d) => d.infections)),
    lower: sum(each((d) => d.infections_lower)),
    // A place without an upper bound adds its estimate.
    upper: places.some((d) => d.infections_upper !== null)
      ? sum(each((d) => d.infections_upper ?? d.infections))
      : null,
  };
  const total = errors ? intervalOfSum(each(errors), added) : added;
  const confirmed = ifAllKnown(sum, (d) => d.confirmed);
  const population = ifAllKnown(sum, (d) => d.population);
  const meanOver = (divisor: "confirmed" | "population") => (bound: keyof Bounds) =>
    ifAllKnown(mean, (d) => ratio(boundsOf(d)[bound], d[divisor]));
  const days = unique(each((d) => d.date)).sort();
  return {
    group,
    places: places.length,
    date: lastOf(days),
    first_date: itemAt(days, 0),
    deaths: sum(each((d) => d.deaths)),
    confirmed,
    population,
    doubtful: sum(each((d) => (errors?.(d).isDoubtful ? d.infections : 0))),
    infections: total.central,
    infections_lower: total.lower,
    infections_upper: total.upper,
    ...toColumns("prevalence", (bound) => ratio(total[bound], population)),
    ...toColumns("ratio", (bound) => ratio(total[bound], confirmed)),
    ...toColumns("mean_ratio", meanOver("confirmed")),
    ...toColumns("mean_prevalence", meanOver("population")),
  };
}

/** Table groups: a row for each group of table group_places. */
export function groupTotals(
  members: Table<Row<typeof t.groupPlaces>>,
  summary: Table<Place>,
  errors?: SharedErrors,
): GroupRow[] {
  const places = rows(summary);
  return [...groupBy(rows(members), ({ group }) => group)].flatMap(([group, own]) => {
    const names = new Set(own.map(({ place }) => place));
    const counted = places.filter(({ place }) => names.has(place));
    return counted.length > 0 ? totalOf(group, counted, errors) : [];
  });
}
