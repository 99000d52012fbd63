// The paper's interval, for every day: equations 3 and 4 with k at each of its limits.
//
//     I(lower) = D ÷ B × k(lower),   and I(upper) = D ÷ B × k(upper)

import { attach, defineStage, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Add the bounds",
  inputs: [t.infections, t.estimatedPlaces, t.boundsPerDeath],
  outputs: [t.estimates],

  run({ tables: { infections, estimated_places, bounds_per_death } }) {
    const places = attach(estimated_places, bounds_per_death, "place", "per_death_lower", "per_death_upper");
    const days = attach(infections, places, "place", "per_death_lower", "per_death_upper", "recorded", "population");
    const estimates = days
      .derive({
        infections_lower: (d) => (d.deaths / d.recorded) * d.per_death_lower,
        infections_upper: (d) => (d.deaths / d.recorded) * d.per_death_upper,
      })
      .derive({
        prevalence_lower: (d) => (d.population ? d.infections_lower / d.population : null),
        prevalence_upper: (d) => (d.population ? d.infections_upper / d.population : null),
      });
    return { tables: { estimates } };
  },
});
