// Equation 4, solved for B: the share of deaths that must have been recorded for a survey's result p to be right.
// With I the estimate from the recorded deaths alone, and N the population:
//
//     B = I ÷ N ÷ p

import { biasOf } from "../../src/analysis/bias.ts";
import { evidenceByPlace } from "../../src/analysis/evidence.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { perDeath, undercount } from "../../src/tables/correction.ts";
import { daily } from "../../src/tables/daily.ts";
import { estimates } from "../../src/tables/results.ts";
import { bias } from "../../src/tables/sensitivity.ts";
import { estimatedPlaces } from "../../src/tables/steps.ts";

export default defineStage({
  description: "Work out what share of deaths must be recorded for each local survey to be right",
  partOf: "08-sensitivity",
  onlyIf: "hasLocalSurveys",
  inputs: [estimatedPlaces, estimates, undercount, perDeath],
  outputs: [bias],
  params: ["correctsDeaths", "localSurveys"],

  run({ tables, params }) {
    const places = rows(tables.estimated_places);
    const pooled = params.correctsDeaths ? rows(tables.per_death) : [];
    const corrected = evidenceByPlace(places, rows(tables.undercount), pooled);
    const compared = { places, estimates: daily(tables.estimates), corrected };
    return { tables: { bias: params.localSurveys.map((survey) => biasOf(survey, compared, '"localSurveys"')) } };
  },
});
