// What a table's name says about it.
import { builtInAlias } from "../engine/table.ts";
import * as stacks from "./by-choice.ts";
import { calibrationPlaces, countryChoices, roundCounts, roundPriors } from "./calibration.ts";
import * as steps from "./steps.ts";

/**
 * The built-in tables whose names a project could never use for its own. This list must not grow: a project may have
 * taken any other name before a built-in table did, and then keeps it.
 */
export const RESERVED_TABLES = [
  "sources",
  "life_expectancy",
  "population",
  "ifr_sets",
  "places",
  "counts",
  "falls",
  "observed_deaths",
  "profile_deaths",
  "surveys",
  "national_ages",
  "true_infections",
  "used_rows",
  "left_out",
  "ungrouped_ifr",
  "smoothed_life_expectancy",
  "scaled_ifr",
  "matched_ages",
  "unplaced_ages",
  "death_shares",
  "infections",
  "infections_by_age",
  "estimates",
  "summary",
  "flags",
  "scenarios",
  "scenario_prevalence",
  "bias",
  "death_pattern",
  "variants",
  "methods",
  "assumptions",
  "recovery",
  "validation",
  "survey_estimates",
  "figures",
  "claims",
];

const NAMES = /* @__PURE__ */ Object.values({
  ...steps,
  ...stacks,
  calibrationPlaces,
  countryChoices,
  roundCounts,
  roundPriors,
}).map(({ name }) => name);

/** Whether a table only carries data between the parts of the pipeline. `all` are the tables of its analysis. */
export function isPassing(table: string, all: readonly string[]): boolean {
  // A project's own table may have taken one of these names.
  return NAMES.some((name) => table === (all.includes(builtInAlias(name)) ? builtInAlias(name) : name));
}
