// Not in the paper. The method `calibrated` starts from this estimate. A large undercount U does not lie in the regions
// that record their deaths well, so only up to 1.5 of it follows the region's deaths D. The rest of the country's
// deaths R is spread evenly over its people:
//
//     A(U) = D × k × min(U, 1.5) + max(0, U − 1.5) × R × kc × N ÷ Nc,   and s = ln(A(U upper) ÷ A(U lower)) ÷ 3.92
//
// A whole country, a region with an undercount of its own, and one with a term unknown keep A = D × U × k.

import { escape as eachRow } from "arquero";
import {
  attach,
  defineStage,
  recordedDeathsOf,
  type Table,
  tables as t,
  withPriors,
  withUndercount,
} from "demoscale/stage";

export default defineStage({
  description: "Estimate infections before the survey",
  partOf: "06-estimate",
  onlyIf: "isCalibrated",
  inputs: [
    t.counts,
    t.roundCounts,
    t.estimatedPlaces,
    t.calibrationPlaces,
    t.perDeath,
    t.undercount,
    t.earlierUndercount,
    t.countryPerDeath,
    t.countryDeaths,
  ],
  outputs: [t.priors, t.roundPriors],

  run({ tables }) {
    let places = attach(tables.calibration_places, tables.estimated_places, "place", "population");
    places = attach(places, tables.per_death, "place", "per_death");
    places = attach(places, tables.undercount, "place", "basis", "excess_of")
      .lookup(tables.country_per_death.rename({ per_death: "country_per_death" }), "country", "country_per_death")
      .derive({
        per_country_death: (d) =>
          d.is_region && d.basis === "excess" && d.excess_of !== d.place
            ? (d.country_per_death * d.population) / d.country_population
            : null,
      });

    const recordedDeaths = recordedDeathsOf(tables.country_deaths);
    const spread = eachRow((d: { country: string; date: string; per_country_death: number | null }) => {
      const deaths = recordedDeaths(d.country, d.date);
      return deaths !== null && d.per_country_death && d.per_country_death < Infinity
        ? deaths * d.per_country_death
        : null;
    });
    function before(days: Table): Table {
      const located = attach(days, places, "place", "country", "per_death", "per_country_death");
      return withPriors(withUndercount(located, tables.undercount, tables.earlier_undercount).derive({ spread }));
    }

    return {
      tables: {
        priors: before(tables.counts.filter((d) => d.deaths !== null)),
        round_priors: before(tables.round_counts),
      },
    };
  },
});
