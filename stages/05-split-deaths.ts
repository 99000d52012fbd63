// Appendix 3. A place's deaths D are shared among the age groups x:
//
//     D(x) = D × share(x),   where share(x) = weight(x) ÷ Σ weight(x)
//
// The pipeline repeats this stage for each choice of IFR set, mapping and split.

import { op } from "arquero";
import { ageGroups, attach, defineStage, reportedDeaths, type Table, tables as t, withPeople } from "demoscale/stage";

const WEIGHT = {
  pattern: "d.pattern", // The paper: one age pattern of deaths for all places
  rates: "d.pattern * d.people", // That pattern, read as death rates
  "equal-risk": "d.at_risk", // IFR × people: infection is equally likely at all ages
  observed: "d.reported ?? d.at_risk", // Reported deaths by age; equal risk in a place that has none
};

export default defineStage({
  description: "Share each place's deaths among the age groups",
  inputs: [t.estimatedPlaces, t.scaledIfr, t.population, t.observedDeaths],
  outputs: [t.deathShares],
  params: ["split"],

  run({ tables: { estimated_places, scaled_ifr, population, observed_deaths }, params: { split }, warn }) {
    if (observed_deaths.numRows() > 0 && split !== "observed") {
      const message = `The deaths come by age, but the split "${split}" uses only their total. To use the ages, choose the split "observed".`;
      warn({ code: "ages-unused", message });
    }
    const places = estimated_places.select("place", "life_table", "age_structure").orderby("place").reify();
    let groups = withPeople(places.cross(ageGroups), population, split);
    groups = attach(groups, scaled_ifr, { life_table: "place", age: "age" }, "ifr", "ifr_lower", "ifr_upper");

    function sharesAt(ifr: string): Table {
      let weighted = groups.derive({ at_risk: `d.${ifr} * d.people` });
      if (split === "observed") weighted = reportedDeaths(weighted, observed_deaths);
      return weighted
        .derive({ weight: WEIGHT[split] })
        .derive({ split: split === "observed" ? "d.reported === null ? 'equal-risk' : 'observed'" : `'${split}'` })
        .groupby("place")
        .derive({ share: (d) => d.weight / op.sum(d.weight) });
    }

    // A higher IFR means fewer infections, so the lower bound takes the upper limit.
    const death_shares = sharesAt("ifr").assign(
      sharesAt("ifr_upper").select({ share: "share_lower" }),
      sharesAt("ifr_lower").select({ share: "share_upper" }),
    );
    return { tables: { death_shares } };
  },
});
