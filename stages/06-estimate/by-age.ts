// Equation 3, term by term. With B the fraction of deaths that were recorded:
//
//     I(x) = D(x) ÷ IFR(x),   where D(x) = D ÷ B × share(x)

import { ageGroups, attach, defineStage, tables as t, withPeople } from "demoscale/stage";

export default defineStage({
  description: "Share the infections among the age groups",
  partOf: "06-estimate",
  inputs: [t.places, t.infections, t.deathShares, t.population],
  outputs: [t.infectionsByAge],

  run({ tables: { places, infections, death_shares, population } }) {
    // The places in the figures get every day, and the others only their last.
    const dated = attach(infections, places.rename({ date: "last_day" }), "place", "featured", "last_day");
    const shown = dated.filter((d) => d.featured || d.date === d.last_day);
    const days = attach(shown, places, "place", "recorded", "population", "age_structure");

    const groups = withPeople(days.cross(ageGroups), population);
    const infections_by_age = attach(groups, death_shares, ["place", "age"], "share", "ifr")
      .derive({ deaths: (d) => (d.deaths / d.recorded) * d.share, people: (d) => d.fraction * d.population })
      .derive({ infections: (d) => d.deaths / d.ifr })
      .derive({ prevalence: (d) => (d.people ? d.infections / d.people : null) });
    return { tables: { infections_by_age } };
  },
});
