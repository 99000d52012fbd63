// The whole model under other choices than the analysis's own.
import { mapEntries, memoize } from "../common/collections.ts";
import { ratio } from "../common/statistics.ts";
import { infectionsFrom, infectionsPerDeathInterval } from "../model/infections.ts";
import { mapIfr, prepareLifeTable } from "../model/map-ifr.ts";
import { splitDeaths } from "../model/split-deaths.ts";
import { eachLimit, type Interval, type Mapping, type Split } from "../model/types.ts";
import { ungroupIfr } from "../model/ungroup-ifr.ts";
import { type Row, rows, type Table } from "../pipeline/table.ts";
import type { ifrSets, lifeExpectancy, observedDeaths, places, population } from "../tables/inputs.ts";
import { type IntervalColumns, intervalsOf, toColumns } from "../tables/intervals.ts";
import type { scaledIfr, smoothedLifeExpectancy } from "../tables/model.ts";
import { byPlace, deathsByAgeOf, type IfrSet, ifrSetsOf, lifeTablesOf, populationsOf } from "../tables/views.ts";
import { referenceTable, splitFor } from "./inputs.ts";

export type PlaceRow = Row<typeof places>;

export interface Choices {
  set: IfrSet;
  mapping: Mapping;
  split: Split;
}

export interface Model {
  /** The main set first. */
  sets: IfrSet[];
  under(choices: Choices, place: PlaceRow): { shares: number[]; perDeath: Interval };
}

/** `own` is the analysis's mapping, whose results for the main IFR set are in the tables already. */
export function modelOf(
  own: Mapping,
  tables: {
    smoothed_life_expectancy: Table<Row<typeof smoothedLifeExpectancy>>;
    scaled_ifr: Table<Row<typeof scaledIfr>>;
    ifr_sets: Table<Row<typeof ifrSets>>;
    life_expectancy: Table<Row<typeof lifeExpectancy>>;
    population: Table<Row<typeof population>>;
    observed_deaths: Table<Row<typeof observedDeaths>>;
  },
): Model {
  const lifeTables = lifeTablesOf(rows(tables.life_expectancy));
  const populations = populationsOf(rows(tables.population));
  const observed = deathsByAgeOf(rows(tables.observed_deaths));
  const sets = ifrSetsOf(rows(tables.ifr_sets));
  const [smoothed, scaled] = [lifeTablesOf(rows(tables.smoothed_life_expectancy)), byPlace(rows(tables.scaled_ifr))];
  const prepared = memoize((mapping: Mapping) =>
    mapping === own ? smoothed : mapEntries(lifeTables, (table) => prepareLifeTable(table, mapping)),
  );
  const ifrOf = memoize((set: IfrSet) =>
    memoize((mapping: Mapping) => {
      if (set === sets[0] && mapping === own) return (place: string) => intervalsOf(scaled.get(place)!, "ifr");
      const curves = ungroupIfr(set.groups, mapping);
      const reference = referenceTable(prepared(mapping), set.reference, mapping);
      return memoize((place: string) => mapIfr(curves, mapping, reference, prepared(mapping).get(place)!).groups);
    }),
  );
  return {
    sets,
    under({ set, mapping, split }, place) {
      const ifr = ifrOf(set)(mapping)(place.life_table);
      const shares = splitDeaths({ ifr, ...splitFor(place, split, populations, observed) });
      return { shares: shares.central, perDeath: infectionsPerDeathInterval(shares, ifr) };
    },
  };
}

export type Outcome = IntervalColumns<"infections"> & IntervalColumns<"prevalence" | "ratio", number | null>;

/** Infections, prevalence and the ratio to confirmed cases, each with its bounds. */
export function outcomeOf(
  { deaths, recorded, population, confirmed }: Pick<PlaceRow, "deaths" | "recorded" | "population" | "confirmed">,
  perDeath: Interval,
): Outcome {
  const infections = eachLimit((bound) => infectionsFrom(deaths, recorded, perDeath[bound]));
  return {
    ...toColumns("infections", (bound) => infections[bound]),
    ...toColumns("prevalence", (bound) => ratio(infections[bound], population)),
    ...toColumns("ratio", (bound) => ratio(infections[bound], confirmed)),
  };
}
