// Not in the paper. Under the method `corrected`, the bounds come from the distribution whose median is the estimate:
//
//     I(lower) = its 2.5th percentile,   and I(upper) = its 97.5th
//
// On a day without deaths there is no upper bound.

import { escape as eachRow } from "arquero";
import { attach, type CorrectedDay, correctedBound, defineStage, tables as t, withUndercount } from "demoscale/stage";

export default defineStage({
  description: "Add the percentiles of the corrected estimate",
  insteadOf: "07-uncertainty/bounds",
  onlyIf: "isCorrected",
  inputs: [t.infections, t.counts, t.estimatedPlaces, t.perDeath, t.undercount, t.earlierUndercount],
  outputs: [t.estimates],

  run({ tables: { infections, counts, estimated_places, per_death, undercount, earlier_undercount } }) {
    const places = attach(estimated_places, per_death, "place", "per_death");
    const counted = attach(infections, counts, ["place", "date"], "confirmed");
    const days = withUndercount(counted, undercount, earlier_undercount);
    const estimates = attach(days, places, "place", "per_death", "population")
      .derive({
        infections_lower: eachRow((d: CorrectedDay) => correctedBound(d, "lower")),
        infections_upper: eachRow((d: CorrectedDay) => correctedBound(d, "upper")),
      })
      .derive({
        prevalence_lower: (d) => (d.population ? d.infections_lower / d.population : null),
        prevalence_upper: (d) =>
          d.population && d.infections_upper !== null ? d.infections_upper / d.population : null,
      });
    return { tables: { estimates } };
  },
});
