// Not in the paper. Under the method `calibrated`, this takes the place of equation 3. With A the estimate before the survey:
//
//     ln I is normal, with mean ln(A × survey factor) and the standard deviation after the survey
//
// That distribution is truncated to lie between the confirmed cases and the population. The estimate is its median,
// lowered if a later day's is smaller, so that a cumulative series never falls.

import { attach, calibratedBounds, defineStage, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Estimate infections after the survey, for every day",
  insteadOf: "06-estimate/infections",
  onlyIf: "isCalibrated",
  inputs: [t.priors, t.updates, t.counts, t.estimatedPlaces, t.calibrationPlaces],
  outputs: [t.infections],
  params: ["keepsFalls"],

  run({ tables: { priors, updates, counts, estimated_places, calibration_places }, params: { keepsFalls } }) {
    const places = attach(estimated_places, calibration_places, "place", "rounds");
    let days = attach(priors, updates, ["place", "date"], "survey_factor", "sd");
    days = attach(days, counts, ["place", "date"], "deaths", "confirmed");
    days = attach(days, places, "place", "population", "rounds");
    const infections = days
      .assign({ infections: calibratedBounds(days, "central", keepsFalls) })
      .derive({ prevalence: (d) => (d.population ? d.infections / d.population : null) });
    return { tables: { infections } };
  },
});
