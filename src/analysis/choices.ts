// The whole model under other choices than the analysis's own.

import { indexBy, mapEntries, memoize } from "../common/collections.ts";
import { ratio } from "../common/statistics.ts";
import { type Row, rows, type Table } from "../engine/table.ts";
import { correctedInfections, pooledPerDeath } from "../model/corrected.ts";
import { infectionsFrom, infectionsPerDeathInterval } from "../model/infections.ts";
import { mapIfr, prepareLifeTable } from "../model/map-ifr.ts";
import { splitDeaths } from "../model/split-deaths.ts";
import { type Bounds, type Choice, eachLimit, type Interval, type Mapping } from "../model/types.ts";
import type { Undercount } from "../model/undercount.ts";
import { ungroupIfr } from "../model/ungroup-ifr.ts";
import type { undercount } from "../tables/correction.ts";
import { ifrSets, lifeExpectancy, observedDeaths, type places, population } from "../tables/inputs.ts";
import {
  boundsColumns,
  type InfectionColumns,
  type IntervalColumns,
  intervalsOf,
  toColumns,
} from "../tables/intervals.ts";
import { scaledIfr, smoothedLifeExpectancy } from "../tables/model.ts";
import { byPlace, deathsByAgeOf, type IfrSet, ifrSetsOf, lifeTablesOf, populationsOf } from "../tables/views.ts";
import { undercountOf } from "./evidence.ts";
import { referenceTable, splitFor } from "./inputs.ts";
import type { Recipe } from "./recipes.ts";

export type PlaceRow = Row<typeof places>;

export interface Model {
  /** The main set first. */
  sets: IfrSet[];
  under(choice: Choice, place: PlaceRow): { shares: number[]; perDeath: Interval };
}

export const MODEL_TABLES = [
  ifrSets,
  lifeExpectancy,
  population,
  observedDeaths,
  smoothedLifeExpectancy,
  scaledIfr,
] as const;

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
    under({ ifr: name, mapping, split }, place) {
      const set = sets.find((other) => other.name === name)!;
      const ifr = ifrOf(set)(mapping)(place.life_table);
      const shares = splitDeaths({ ifr, ...splitFor(place, split, populations, observed) });
      return { shares: shares.central, perDeath: infectionsPerDeathInterval(shares, ifr) };
    },
  };
}

/** A place's infections on a day with these counts. */
export type Estimator = (day: Pick<PlaceRow, "deaths" | "confirmed">) => Bounds;

export const linearEstimator =
  ({ recorded }: PlaceRow, perDeath: Interval): Estimator =>
  ({ deaths }) =>
    eachLimit((bound) => infectionsFrom(deaths, recorded, perDeath[bound]));

/** Infections for each death, before any correction. */
export function perDeathUnder(model: Model, { corrected, choices }: Recipe, place: PlaceRow): number {
  const each = choices.map((choice) => model.under(choice, place).perDeath.central);
  return corrected ? pooledPerDeath(each) : each[0]!;
}

export type EstimatorOf = (recipe: Recipe, place: PlaceRow, other?: Undercount) => Estimator;

/** `other` takes the place of the undercount in the table. */
export function estimatorOf(model: Model, undercounts: readonly Row<typeof undercount>[]): EstimatorOf {
  const byName = indexBy(undercounts, ({ place }) => place);
  return (recipe, place, other) => {
    if (!recipe.corrected) return linearEstimator(place, model.under(recipe.choices[0]!, place).perDeath);
    const evidence = {
      perDeath: perDeathUnder(model, recipe, place),
      undercount: other ?? undercountOf(byName.get(place.place)!),
      population: place.population,
    };
    return ({ deaths, confirmed }) => correctedInfections({ ...evidence, deaths, confirmed });
  };
}

export type Outcome = InfectionColumns & IntervalColumns<"prevalence" | "ratio", number | null>;

/** Infections, prevalence and the ratio to confirmed cases, each with its bounds. */
export const outcomeOf = (
  { population, confirmed }: Pick<PlaceRow, "population" | "confirmed">,
  infections: Bounds,
): Outcome => ({
  ...boundsColumns(infections),
  ...toColumns("prevalence", (bound) => ratio(infections[bound], population)),
  ...toColumns("ratio", (bound) => ratio(infections[bound], confirmed)),
});
