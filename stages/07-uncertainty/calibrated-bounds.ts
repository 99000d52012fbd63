// Not in the paper. Under the method `calibrated`, the bounds come from the distribution whose median is the estimate:
//
//     I(lower) = its 2.5th percentile,   and I(upper) = its 97.5th
//
// Each is lowered if a later day's is smaller. On a day without deaths there is no upper bound.

import { attach, calibratedBounds, defineStage, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Add the percentiles of the calibrated estimate",
  insteadOf: "07-uncertainty/bounds",
  onlyIf: "isCalibrated",
  inputs: [t.infections, t.priors, t.updates, t.counts, t.estimatedPlaces, t.calibrationPlaces],
  outputs: [t.estimates],
  params: ["keepsFalls"],

  run({
    tables: { infections, priors, updates, counts, estimated_places, calibration_places },
    params: { keepsFalls },
  }) {
    const places = attach(estimated_places, calibration_places, "place", "rounds");
    let days = attach(infections, priors, ["place", "date"], "prior");
    days = attach(days, updates, ["place", "date"], "survey_factor", "sd");
    days = attach(days, counts, ["place", "date"], "confirmed");
    days = attach(days, places, "place", "population", "rounds");
    const estimates = days
      .assign({
        infections_lower: calibratedBounds(days, "lower", keepsFalls),
        infections_upper: calibratedBounds(days, "upper", keepsFalls),
      })
      .derive({
        prevalence_lower: (d) => (d.population ? d.infections_lower / d.population : null),
        prevalence_upper: (d) =>
          d.population && d.infections_upper !== null ? d.infections_upper / d.population : null,
      });
    return { tables: { estimates } };
  },
});
