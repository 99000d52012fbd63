// The nine age groups of each place, as tables.

import { table } from "arquero";
import { groupBy, itemAt, range } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hintFor, say } from "../../common/message.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import { AGE_GROUPS, regroup } from "../../model/ages.ts";
import { DEATH_PATTERN } from "../../model/constants.ts";
import type { Split } from "../../model/types.ts";
import type { observedDeaths, population } from "../../tables/inputs.ts";
import { matchRows } from "../../tables/match-rows.ts";
import { deathsByAgeOf } from "../../tables/views.ts";

/** A row for each age group: its first year `age`, and its share `pattern` in the authors' age pattern of deaths. */
export const ageGroups: Table = /* @__PURE__ */ table({ age: AGE_GROUPS, pattern: DEATH_PATTERN });

/**
 * Adds `people` to rows that have an `age_structure` and an `age`, and `fraction`, their share of all ages. Both are
 * missing for a place without an age structure, which is an error if `split` needs one.
 */
export function withPeople(groups: Table, structures: Table<Row<typeof population>>, split: Split = "pattern"): Table {
  const shares = structures.groupby("place").derive({ fraction: "d.population / op.sum(d.population)" });
  const [people, fractions] = [shares.array("population"), shares.array("fraction")];
  const positions = matchRows(
    [groups.array("age_structure"), groups.array("age")],
    [shares.array("place"), shares.array("age")],
  );
  const gap = positions.indexOf(-1);
  if (gap >= 0 && split !== "pattern") {
    throw new UserError(
      say`The split "${split}" needs the age structure of ${groups.get("place", gap)}. Give it with ${hintFor("--population FILE", 'a source for "population"')}, or name a country to borrow it from with ${hintFor("--borrow", '"borrow"')}.`,
    );
  }
  return groups.reify().assign({
    people: Array.from(positions, (at) => people[at] ?? null),
    fraction: Array.from(positions, (at) => fractions[at] ?? null),
  });
}

/**
 * Adds `reported`, the reported deaths in each group, to rows that have a `place`, an `age` and a weight `at_risk`.
 * A reported group that spans several is shared out by that weight. It is missing for a place with no deaths by age.
 */
export function reportedDeaths(groups: Table, observed: Table<Row<typeof observedDeaths>>): Table {
  if (observed.numRows() === 0) {
    throw new UserError(
      say`The split "observed" needs deaths by age. Add an "age" column to the deaths, or give ${hintFor("--deaths-by-age FILE", 'a source for "deathsByAge"')}.`,
    );
  }
  const profiles = deathsByAgeOf(rows(observed));
  const [places, ages, weights] = ["place", "age", "at_risk"].map((name) => groups.array(name)) as [
    string[],
    number[],
    number[],
  ];
  const reported = new Array<number | null>(places.length).fill(null);
  for (const [place, positions] of groupBy(range(places.length), (row) => itemAt(places, row))) {
    const profile = profiles.get(place);
    if (!profile) continue;
    const byAge = positions.toSorted((a, b) => itemAt(ages, a) - itemAt(ages, b));
    const deaths = regroup(
      profile,
      byAge.map((row) => itemAt(weights, row)),
    );
    for (const [group, row] of byAge.entries()) reported[row] = itemAt(deaths, group);
  }
  return groups.reify().assign({ reported });
}
