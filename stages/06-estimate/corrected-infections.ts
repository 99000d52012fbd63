// Not in the paper. Under the method `corrected`, this takes the place of equation 3. With U the day's undercount,
// s the uncertainty of ln U, and τ = 0.7 the model's own error:
//
//     ln I is normal, with mean ln(D × U × k) and variance τ² + s² + 1 ÷ D
//
// That distribution is truncated to lie between the confirmed cases and the population. The estimate is its median.

import { escape as eachRow } from "arquero";
import { attach, type CorrectedDay, correctedBound, defineStage, tables as t, withUndercount } from "demoscale/stage";

export default defineStage({
  description: "Estimate infections with the undercount of deaths, for every day",
  insteadOf: "06-estimate/infections",
  onlyIf: "isCorrected",
  inputs: [t.counts, t.estimatedPlaces, t.perDeath, t.undercount, t.earlierUndercount],
  outputs: [t.infections],

  run({ tables: { counts, estimated_places, per_death, undercount, earlier_undercount } }) {
    const places = attach(estimated_places, per_death, "place", "per_death");
    const counted = counts.filter((d) => d.deaths !== null);
    const days = withUndercount(counted, undercount, earlier_undercount);
    const infections = attach(days, places, "place", "per_death", "population")
      .derive({ infections: eachRow((d: CorrectedDay) => correctedBound(d, "central")) })
      .derive({ prevalence: (d) => (d.population ? d.infections / d.population : null) });
    return { tables: { infections } };
  },
});
