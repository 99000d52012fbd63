// Appendix 3: total deaths are shared among the age groups, D(x) = D × share(x).

import { op } from "arquero";
import { splitFor } from "../src/analysis/inputs.ts";
import { itemAt } from "../src/common/collections.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { AGE_GROUPS, type AgeCount, regroup } from "../src/model/ages.ts";
import { DEATH_PATTERN } from "../src/model/constants.ts";
import { eachLimit, type Split } from "../src/model/types.ts";
import { deathSharesByChoice, scaledIfrByChoice } from "../src/tables/by-choice.ts";
import { observedDeaths, population } from "../src/tables/inputs.ts";
import { intervalOf, toColumns } from "../src/tables/intervals.ts";
import { deathShares, scaledIfr } from "../src/tables/model.ts";
import { estimatedPlaces } from "../src/tables/steps.ts";
import { attach, byRow, choiceTable, everyChoice, ifrsBy, under } from "../src/tables/verbs.ts";
import { deathsByAgeOf, populationsOf } from "../src/tables/views.ts";

type Limit = "ifr" | "ifr_lower" | "ifr_upper";

/** One age group of one place under one choice. */
type Group = Record<Limit | "pattern" | "people", number> & { used: Split; reported: Record<Limit, number> };

/** A place under one choice, before its lists are unrolled into age groups. */
type PlaceUnderChoice = Record<Limit | "people", number[]> & {
  place: string;
  age_structure: string | null;
  split: Split;
};

/** What a group's deaths are proportional to. */
const WEIGHTS: Record<Split, (group: Group, limit: Limit) => number> = {
  pattern: (group) => group.pattern,
  rates: (group) => group.pattern * group.people,
  "equal-risk": (group, limit) => group[limit] * group.people,
  observed: (group, limit) => group.reported[limit],
};

const weightAt = (limit: Limit): object => byRow((group: Group) => WEIGHTS[group.used](group, limit));

export default defineStage({
  description: "Share each place's deaths among the age groups",
  inputs: [estimatedPlaces, scaledIfr, scaledIfrByChoice, population, observedDeaths],
  outputs: [deathShares, deathSharesByChoice],
  params: ["choices"],

  run({ tables, params: { choices }, warn }) {
    const [main] = choices;
    const populations = populationsOf(rows(tables.population));
    const observed = deathsByAgeOf(rows(tables.observed_deaths));
    if (observed.size > 0 && main.split !== "observed") {
      warn(
        `The deaths come by age, but the split "${main.split}" uses only their total. To use the ages, choose the split "observed".`,
      );
    }

    const scaled = everyChoice(main, tables.scaled_ifr, tables.scaled_ifr_by_choice);
    const ifrs = ifrsBy(scaled, "ifr_set", "mapping", "place");
    const places = tables.estimated_places.select("place", "life_table", "age_structure").orderby("place").reify();
    const keys = { ifr_set: "ifr_set", mapping: "mapping", life_table: "place" };
    const inputsOf = (d: PlaceUnderChoice): ReturnType<typeof splitFor> => splitFor(d, d.split, populations, observed);

    const groups = attach(choiceTable(choices).cross(places), ifrs, keys, "ifr", "ifr_lower", "ifr_upper")
      .derive({
        place_choice: op.row_number(),
        used: byRow((d: PlaceUnderChoice) => inputsOf(d).split),
        people: byRow((d: PlaceUnderChoice) => inputsOf(d).population),
        age: byRow(() => AGE_GROUPS),
        pattern: byRow(() => DEATH_PATTERN),
      })
      .derive({
        reported: byRow((d: PlaceUnderChoice) =>
          d.split === "observed" ? reportedDeaths(d, observed.get(d.place)) : [],
        ),
      })
      .unroll(["age", "pattern", "people", "reported", "ifr", "ifr_lower", "ifr_upper"]);

    // The lower bound of infections takes the upper IFR limit, and the other way round.
    const shares = groups
      .derive({ share: weightAt("ifr"), share_lower: weightAt("ifr_upper"), share_upper: weightAt("ifr_lower") })
      .groupby("place_choice")
      .derive({
        share: (d) => d.share / op.sum(d.share),
        share_lower: (d) => d.share_lower / op.sum(d.share_lower),
        share_upper: (d) => d.share_upper / op.sum(d.share_upper),
      })
      .ungroup();

    const death_shares = under(main, shares).derive({ split: (d) => d.used });
    return { tables: { death_shares, death_shares_by_choice: shares } };
  },
});

/**
 * Reported deaths in the nine groups, once for each IFR limit: a reported group that spans several is shared out as if
 * at equal risk.
 */
function reportedDeaths(place: PlaceUnderChoice, reported: AgeCount[] = []): Group["reported"][] {
  const deaths = eachLimit((limit) => {
    const atEqualRisk = intervalOf(place, "ifr")[limit].map((ifr, group) => ifr * itemAt(place.people, group));
    return regroup(reported, atEqualRisk);
  });
  return AGE_GROUPS.map((_, group) => toColumns("ifr", (limit) => itemAt(deaths[limit], group)));
}
