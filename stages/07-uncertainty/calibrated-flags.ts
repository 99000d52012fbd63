// Not in the paper. The method `calibrated` has the flags of `corrected`, and three more. A place may have no round in
// its country, the rounds may disagree, or the estimate A may rest mostly on the country's unrecorded deaths:
//
//     λ > 2 or a round's limits lie outside the interval,   or max(0, U − 1.5) × R × kc × N ÷ Nc > A ÷ 2

import { attach, calibrationFlags, correctionFlags, defineStage, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Flag the places whose correction or calibration is in doubt",
  partOf: "07-uncertainty",
  insteadOf: "07-uncertainty/corrected-flags",
  onlyIf: "isCalibrated",
  inputs: [t.undercount, t.estimatedPlaces, t.calibration, t.lastEstimates],
  outputs: [t.methodFlags],

  run({ tables: { undercount, estimated_places, calibration, last_estimates } }) {
    let places = attach(undercount, estimated_places.rename({ date: "last_day" }), "place", "last_day", "deaths");
    places = attach(places, last_estimates, "place", "infections");
    places = attach(places, calibration, "place", "prior", "survey_factor", "scale", "spread", "rounds", "contradicts");
    places = places.derive({ median: (d) => d.prior * d.survey_factor });
    return { tables: { method_flags: [...correctionFlags(places), ...calibrationFlags(places)] } };
  },
});
