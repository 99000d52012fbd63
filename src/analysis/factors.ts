// What a place's estimate rests on, whatever the day, under each of several recipes.

import { from, op } from "arquero";
import type { Some } from "../common/collections.ts";
import type { Table } from "../engine/table.ts";
import type { Recipe } from "../model/types.ts";
import { attach, CHOICE } from "../tables/verbs.ts";

export interface PlaceTables {
  estimated_places: Table;
  undercount: Table;
}

/** The geometric mean over a recipe's choices: step 1 of the method `corrected`. A lone choice keeps its last digit. */
export const POOLED = "d => op.count() === 1 ? op.any(d.per_death) : op.exp(op.sum(op.log(d.per_death)) / op.count())";

/** A row for each recipe and place. `byChoice` has the infections for each death, with or without their bounds. */
export function factorsUnder(recipes: Map<string, Recipe>, byChoice: Table, tables: PlaceTables): Table {
  const members = [...recipes].flatMap(([recipe, { corrected, choices }]) =>
    choices.map(({ ifr, mapping, split }) => ({ recipe, corrected, ifr_set: ifr, mapping, split })),
  );
  const bounds = byChoice.columnNames((name) => name.startsWith("per_death_"));
  const pairs = from(members).cross(tables.estimated_places.select("place", "recorded", "population"));

  const factors = attach(pairs, byChoice, [...CHOICE, "place"], "per_death", ...bounds)
    .groupby("recipe", "corrected", "place", "recorded", "population")
    .rollup({
      per_death: POOLED,
      ...Object.fromEntries(bounds.map((name) => [name, op.any(name)])),
    });
  const isAnyCorrected = members.some(({ corrected }) => corrected);
  return isAnyCorrected ? attach(factors, tables.undercount, "place", "undercount", "undercount_sd") : factors;
}

/** Whether a table holds estimates of the method `corrected`. */
export const hasCorrected = (days: Table): boolean => days.column("undercount") !== undefined;

/** The columns of `factors` that an estimate needs beside a day's counts. */
export function factorColumns(factors: Table): Some<string> {
  const others = factors.columnNames((name) => /^(per_death_|undercount)/.test(name));
  return ["per_death", "recorded", "population", ...others, ...(hasCorrected(factors) ? ["corrected"] : [])];
}
