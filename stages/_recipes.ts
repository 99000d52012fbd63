// Other recipes than the analysis's own, through the same steps as the main estimate.

import { from, op } from "arquero";
import { type PlaceTables, rateColumns, ratesUnder } from "../src/analysis/rates.ts";
import type { Recipe } from "../src/config/recipes.ts";
import type { Table } from "../src/engine/table.ts";
import { boundsByChoice } from "../src/tables/by-choice.ts";
import { undercount } from "../src/tables/correction.ts";
import { estimatedPlaces } from "../src/tables/steps.ts";
import { attach, everyPair } from "../src/tables/verbs.ts";
import { withInfections } from "./06-estimate.ts";
import { withBounds } from "./07-uncertainty.ts";

export const RECIPE_TABLES = [estimatedPlaces, boundsByChoice, undercount] as const;

export type RecipeTables = PlaceTables & { bounds_by_choice: Table };

/**
 * Each of `days` under each recipe, one recipe after the other. A day has a `place`, `deaths` and `confirmed`, and its
 * position among the days is added as `row`.
 */
export function estimateUnder(recipes: Map<string, Recipe>, days: Table, tables: RecipeTables): Table {
  const rates = ratesUnder(recipes, tables.bounds_by_choice, tables);
  const names = from([...recipes.keys()].map((recipe) => ({ recipe })));
  const pairs = everyPair(names, days.derive({ row: op.row_number() }));
  const rated = attach(pairs, rates, ["recipe", "place"], ...rateColumns(rates));
  return withRatios(withBounds(withInfections(rated)));
}

export function withRatios(estimates: Table): Table {
  return estimates.derive({
    ratio: (d) => (d.confirmed ? d.infections / d.confirmed : null),
    ratio_lower: (d) => (d.confirmed ? d.infections_lower / d.confirmed : null),
    ratio_upper: (d) => (d.confirmed && d.infections_upper !== null ? d.infections_upper / d.confirmed : null),
  });
}
