// Finds the model's inputs for a place, and says what to do when one is lacking.

import { UserError } from "../common/errors.ts";
import { hintFor } from "../common/hints.ts";
import { AGE_GROUPS, type AgeCount } from "../model/ages.ts";
import type { SplitInput } from "../model/split-deaths.ts";
import type { LifeTable, Mapping, Split } from "../model/types.ts";

export function referenceTable(
  lifeTables: Map<string, LifeTable>,
  reference: string | null,
  mapping: Mapping,
): LifeTable {
  const table = lifeTables.get(reference ?? "");
  if (table || mapping === "none") return table ?? { ages: [], ex: [] };
  throw new UserError(
    `The reference country of the IFRs, ${reference}, has no life table here. Add one, or use ${hintFor("--reference PLACE or --mapping none", 'reference: "PLACE" or mapping: "none"')}.`,
  );
}

/** A place without deaths by age cannot take the split `observed`. It takes `equal-risk`, and is flagged. */
export function splitFor(
  { place, age_structure }: { place: string; age_structure: string | null },
  wanted: Split,
  populations: Map<string, number[]>,
  observedDeaths: Map<string, AgeCount[]>,
): Omit<SplitInput, "ifr"> {
  if (wanted === "observed" && observedDeaths.size === 0) {
    throw new UserError(
      `The split "observed" needs deaths by age. Add an "age" column to the deaths, or give ${hintFor("--deaths-by-age FILE", 'a source for "deathsByAge"')}.`,
    );
  }
  const observed = observedDeaths.get(place);
  const split = wanted === "observed" && !observed ? "equal-risk" : wanted;
  const population = populations.get(age_structure ?? "");
  if (population || split === "pattern") return { split, observed, population: population ?? AGE_GROUPS.map(() => 1) };
  throw new UserError(
    `The split "${split}" needs the age structure of ${place}. Give it with ${hintFor("--population FILE", 'a source for "population"')}, or name a country to borrow it from with ${hintFor("--borrow", '"borrow"')}.`,
  );
}
