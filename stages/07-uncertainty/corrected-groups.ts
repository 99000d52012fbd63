// Not in the paper. Under `corrected` and `calibrated`, places share only a part of their error, so the sum of their
// bounds would be far too wide. The ln(infections) of the places are jointly normal, and then each is truncated:
//
//     I = Σ I(place),   I(lower) = the 2.5th percentile of that sum,   and I(upper) = its 97.5th

import { op } from "arquero";
import { attach, defineStage, fitSurveys, groupTotals, sharedErrors, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Add up the places of each group, with the errors that they share",
  partOf: "07-uncertainty",
  insteadOf: "07-uncertainty/groups",
  onlyIf: "correctsDeaths",
  inputs: [
    t.groupPlaces,
    t.summary,
    t.estimatedPlaces,
    t.perDeath,
    t.undercount,
    t.calibration,
    t.calibrationPlaces,
    t.roundCounts,
    t.roundPriors,
  ],
  outputs: [t.groups],

  run({ tables }) {
    const { group_places, summary, estimated_places, calibration, round_counts } = tables;
    const places = attach(estimated_places, tables.undercount, "place", "undercount", "undercount_sd", "doubtful");

    if (calibration.numRows() === 0) {
      const spreads = attach(places, tables.per_death, "place", "per_death").derive({
        median: (d) => d.deaths * d.undercount * d.per_death,
        sd: (d) => op.sqrt(0.7 * 0.7 + d.undercount_sd * d.undercount_sd + 1 / d.deaths),
      });
      return { tables: { groups: groupTotals(group_places, summary, sharedErrors(spreads)) } };
    }

    // The survey rounds explain a part of what the regions of their country share.
    let rounds = attach(round_counts, tables.round_priors, ["line", "used_for", "place"], "prior", "undercount_sd");
    rounds = attach(rounds, tables.calibration_places, "place", "country", "is_region");
    const fits = fitSurveys(attach(rounds, estimated_places, "place", "population"));
    const spreads = attach(places, calibration, "place", "prior", "survey_factor", "sd", "undercount_sd").derive({
      median: (d) => d.prior * d.survey_factor,
    });
    return { tables: { groups: groupTotals(group_places, summary, sharedErrors(spreads, fits)) } };
  },
});
