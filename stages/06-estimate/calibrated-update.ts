// Not in the paper. The method `calibrated` moves every region of a country toward its survey rounds. Two place-days
// that are d days apart share this much of their error in ln(infections):
//
//     G = (0.7² + s × s′ + 0.3² if both are one region) × exp(−d ÷ 730)
//
// Each of n rounds misses the estimate by y = ln(p × N ÷ A), with a noise v of its own. With K = G + 0.25² + v among
// the rounds, and c = G between a place-day and each round:
//
//     survey factor = exp(cᵀ K⁻¹ y),   and sd² = λ × (G − cᵀ K⁻¹ c) + 1 ÷ D,   where λ = max(1, (4 + yᵀ K⁻¹ y) ÷ (4 + n))

import { escape as eachRow } from "arquero";
import { attach, defineStage, fitSurveys, type Table, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Update every region with its country's survey rounds",
  partOf: "06-estimate",
  onlyIf: "isCalibrated",
  inputs: [t.priors, t.counts, t.roundPriors, t.roundCounts, t.calibrationPlaces, t.estimatedPlaces],
  outputs: [t.updates, t.calibration, t.calibrationRounds],

  run({ tables: { priors, counts, round_priors, round_counts, calibration_places, estimated_places } }) {
    const places = attach(calibration_places, estimated_places, "place", "population");
    const located = (days: Table): Table =>
      attach(days, places, "place", "country", "is_region", "rounds", "population");

    const fits = fitSurveys(
      located(attach(round_counts, round_priors, ["line", "used_for", "place"], "prior", "undercount_sd")),
    );
    const updates = fits.update(located(attach(priors, counts, ["place", "date"], "deaths")));

    const surveyed = new Set(fits.rounds.map(({ place }) => place));
    const values = ["undercount_sd", "spread", "survey_factor", "scale", "sd", "rounds"];
    const calibration = attach(estimated_places, updates, ["place", "date"], "prior", ...values).derive({
      surveyed: eachRow((d: { place: string }) => surveyed.has(d.place)),
      contradicts: eachRow((d: { place: string }) => fits.contradictions.get(d.place) ?? null),
    });
    return { tables: { updates, calibration, calibration_rounds: fits.rounds } };
  },
});
