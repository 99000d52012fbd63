// Every place under every choice.
import { sum } from "../common/statistics.ts";
import { AGE_GROUPS } from "../model/ages.ts";
import { infectionsFrom } from "../model/infections.ts";
import { MAPPINGS, METHOD_NAMES, METHODS, SPLITS } from "../model/types.ts";
import type { Row } from "../pipeline/table.ts";
import { toColumns } from "../tables/intervals.ts";
import type { assumptions, methods, variants } from "../tables/sensitivity.ts";
import { type Choices, type Model, outcomeOf, type PlaceRow } from "./choices.ts";

export const YOUNG_UNTIL = 60;

/** `observed` is data and not an assumption, so it is not among the alternatives. */
export const ASSUMED_SPLITS = SPLITS.filter((split) => split !== "observed");

export function variantRows(model: Model, place: PlaceRow): Row<typeof variants>[] {
  const combinations = model.sets.flatMap((set) =>
    MAPPINGS.flatMap((mapping) => ASSUMED_SPLITS.map((split) => ({ set, mapping, split }))),
  );
  return combinations.map((choices) => {
    const { shares, perDeath } = model.under(choices, place);
    return {
      place: place.place,
      ifr_set: choices.set.name,
      mapping: choices.mapping,
      split: choices.split,
      ...toColumns("per_death", (bound) => perDeath[bound]),
      infections: infectionsFrom(place.deaths, place.recorded, perDeath.central),
      share_under_60: sum(shares.slice(0, AGE_GROUPS.indexOf(YOUNG_UNTIL))),
    };
  });
}

export const methodRows = (model: Model, main: Choices, place: PlaceRow): Row<typeof methods>[] =>
  METHOD_NAMES.map((method) => ({
    place: place.place,
    method,
    ...outcomeOf(place, model.under({ ...main, ...METHODS[method] }, place).perDeath),
  }));

export function assumptionRows(model: Model, main: Choices, place: PlaceRow): Row<typeof assumptions>[] {
  const base = model.under(main, place).perDeath;
  const changed = (change: Partial<Choices>): number => model.under({ ...main, ...change }, place).perDeath.central;
  const options: Record<string, [string, number][]> = {
    "IFR set": model.sets.map((set) => [set.label, changed({ set })]),
    "IFR limits": [
      ["IFRs at their upper limit", base.lower],
      ["IFRs at their lower limit", base.upper],
    ],
    Mapping: MAPPINGS.map((mapping) => [mapping, changed({ mapping })]),
    Split: ASSUMED_SPLITS.map((split) => [split, changed({ split })]),
  };
  return Object.entries(options).flatMap(([assumption, values]) =>
    values.map(([choice, perDeath]) => ({
      place: place.place,
      assumption,
      choice,
      infections: infectionsFrom(place.deaths, place.recorded, perDeath),
      factor: perDeath / base.central,
    })),
  );
}
