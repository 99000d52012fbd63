// Appendix 3. The pattern of deaths by age x, estimated again from the profiles that the authors used:
//
//     pattern(x) = the mean over profiles of rate(x) ÷ Σ rate(x),   where rate(x) = D(x) ÷ N(x)

import { op, table } from "arquero";
import { defineStage } from "../../src/config/define.ts";
import { AGE_GROUPS } from "../../src/model/ages.ts";
import { DEATH_PATTERN } from "../../src/model/constants.ts";
import { population, profileDeaths } from "../../src/tables/inputs.ts";
import { deathPattern } from "../../src/tables/sensitivity.ts";
import { attach } from "../../src/tables/verbs.ts";

export default defineStage({
  description: "Estimate the age pattern of deaths again",
  partOf: "08-sensitivity",
  onlyIf: "hasProfiles",
  inputs: [profileDeaths, population],
  outputs: [deathPattern],

  run({ tables }) {
    if (tables.profile_deaths.numRows() === 0) return { tables: { death_pattern: [] } };

    const profiles = attach(tables.profile_deaths, tables.population, ["place", "age"], "population")
      .derive({ rate: (d) => d.deaths / d.population })
      .groupby("profile")
      .derive({ share: (d) => d.rate / op.sum(d.rate) });
    const mean = profiles
      .groupby("age")
      .rollup({ share: op.mean("share") })
      .derive({ profile: () => "mean" });
    const authors = table({ age: AGE_GROUPS, share: DEATH_PATTERN }).derive({ profile: () => "authors" });
    return { tables: { death_pattern: authors.concat(mean, profiles) } };
  },
});
