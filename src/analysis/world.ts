// Every place under every choice.
import { groupBy } from "../common/collections.ts";
import { ratio, sum } from "../common/statistics.ts";
import type { Row } from "../engine/table.ts";
import { AGE_GROUPS } from "../model/ages.ts";
import { infectionsFrom } from "../model/infections.ts";
import { type Choice, MAPPINGS, SPLITS } from "../model/types.ts";
import type { undercount } from "../tables/correction.ts";
import { toColumns } from "../tables/intervals.ts";
import type { assumptions, methods, totals, variants } from "../tables/sensitivity.ts";
import { type EstimatorOf, type Model, type PlaceRow, perDeathUnder } from "./choices.ts";
import { type Recipe, varied } from "./recipes.ts";

export const YOUNG_UNTIL = 60;

/** `observed` is data and not an assumption, so it is not among the alternatives. */
export const ASSUMED_SPLITS = SPLITS.filter((split) => split !== "observed");

export function variantRows(model: Model, place: PlaceRow): Row<typeof variants>[] {
  const combinations = model.sets.flatMap((set) =>
    MAPPINGS.flatMap((mapping) => ASSUMED_SPLITS.map((split) => ({ ifr: set.name, mapping, split }))),
  );
  return combinations.map((choices) => {
    const { shares, perDeath } = model.under(choices, place);
    return {
      place: place.place,
      ifr_set: choices.ifr,
      mapping: choices.mapping,
      split: choices.split,
      ...toColumns("per_death", (bound) => perDeath[bound]),
      infections: infectionsFrom(place.deaths, place.recorded, perDeath.central),
      share_under_60: sum(shares.slice(0, AGE_GROUPS.indexOf(YOUNG_UNTIL))),
    };
  });
}

/** Sums of the places' bounds take all of them to err the same way at once, which gives the widest interval. */
export function totalRows(
  places: readonly PlaceRow[],
  estimates: readonly Row<typeof methods>[],
  doubtful: Set<string>,
): Row<typeof totals>[] {
  const known = (column: "confirmed" | "population"): number | null =>
    places.some((place) => place[column] === null) ? null : sum(places.map((place) => place[column] ?? 0));
  const population = known("population");
  return [...groupBy(estimates, ({ method }) => method)].map(([method, rows]) => {
    const infections = {
      central: sum(rows.map((row) => row.infections)),
      lower: sum(rows.map((row) => row.infections_lower)),
      upper: sum(rows.map((row) => row.infections_upper ?? row.infections)),
    };
    const inDoubt = rows.filter(({ place }) => method === "corrected" && doubtful.has(place));
    return {
      method,
      places: rows.length,
      deaths: sum(places.map(({ deaths }) => deaths)),
      confirmed: known("confirmed"),
      population,
      ...toColumns("infections", (bound) => infections[bound]),
      ...toColumns("prevalence", (bound) => ratio(infections[bound], population)),
      doubtful: sum(inDoubt.map((row) => row.infections)),
    };
  });
}

interface Alternative {
  assumption: string;
  choice: string;
  infections: number;
  /** It gives the factor of a place with no deaths. */
  perDeath: number;
}

export function assumptionRows(
  model: Model,
  estimator: EstimatorOf,
  main: Recipe,
  place: PlaceRow,
  corrected: Row<typeof undercount> | undefined,
): Row<typeof assumptions>[] {
  const base = { infections: estimator(main, place)(place).central, perDeath: perDeathUnder(model, main, place) };
  const changed = (assumption: string, choice: string, change: Partial<Choice>): Alternative => {
    const recipe = varied(main, change);
    const infections = estimator(recipe, place)(place).central;
    return { assumption, choice, infections, perDeath: perDeathUnder(model, recipe, place) };
  };
  const atLimit = (choice: string, bound: "lower" | "upper"): Alternative => {
    const perDeath = model.under(main.choices[0]!, place).perDeath[bound];
    return {
      assumption: "IFR limits",
      choice,
      infections: infectionsFrom(place.deaths, place.recorded, perDeath),
      perDeath,
    };
  };
  const withUndercount = (choice: string, factor: number, own: Row<typeof undercount>): Alternative => ({
    assumption: "Undercount",
    choice,
    infections: estimator(main, place, { factor, sd: own.undercount_sd })(place).central,
    perDeath: (base.perDeath * factor) / own.undercount,
  });

  const limits =
    main.corrected && corrected
      ? [
          withUndercount("None", 1, corrected),
          withUndercount("At its lower limit", corrected.undercount_lower, corrected),
          withUndercount("At its upper limit", corrected.undercount_upper, corrected),
        ]
      : [atLimit("IFRs at their upper limit", "lower"), atLimit("IFRs at their lower limit", "upper")];
  const alternatives = [
    ...model.sets.map(({ name, label }) => changed("IFR set", label, { ifr: name })),
    ...limits,
    ...MAPPINGS.map((mapping) => changed("Mapping", mapping, { mapping })),
    ...ASSUMED_SPLITS.map((split) => changed("Split", split, { split })),
  ];
  // The cut makes the method `corrected` anything but linear.
  const measure = main.corrected && place.deaths > 0 ? "infections" : "perDeath";
  return alternatives.map((row) => ({ place: place.place, ...row, factor: row[measure] / base[measure] }));
}
