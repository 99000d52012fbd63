// Not in the paper. The infections for each death in a region's whole country are averaged over the same n choices as a place's:
//
//     kc = (k₁ × k₂ × … × kₙ) ^ (1 ÷ n)

import { defineStage, geometricMean, rows, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Average the infections for each death in the calibrated regions' countries",
  partOf: "06-estimate",
  onlyIf: "isCalibrated",
  inputs: [t.calibrationPlaces, t.perDeath, t.countryChoices],
  outputs: [t.countryPerDeath],
  params: ["correction"],

  run({ tables: { calibration_places, per_death, country_choices }, params: { correction } }) {
    const estimated = new Map(rows(per_death).map((row) => [row.place, row.per_death]));
    const countries = rows(calibration_places.filter((d) => d.is_region && d.rounds > 0).dedupe("country"));
    const country_per_death = countries.flatMap(({ country }) => {
      const each = (correction ?? []).flatMap(({ ifr, mapping, split }) =>
        rows(country_choices).filter(
          (d) => d.country === country && d.ifr_set === ifr && d.mapping === mapping && d.split === split,
        ),
      );
      const per_death = estimated.get(country) ?? (each.length > 0 && geometricMean(each.map((d) => d.per_death)));
      return per_death ? { country, per_death } : [];
    });
    return { tables: { country_per_death } };
  },
});
