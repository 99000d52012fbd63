// Equation 4, solved for B: the share of deaths that must have been recorded for a survey's result p to be right.
// With I the estimate from the recorded deaths alone, and N the population:
//
//     B = I ÷ N ÷ p

import { biasOf } from "../../src/analysis/bias.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { daily } from "../../src/tables/daily.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Work out what share of deaths must be recorded for each local survey to be right",
  partOf: "08-sensitivity",
  onlyIf: "hasLocalSurveys",
  inputs: [t.estimatedPlaces, t.estimates, t.undercount, t.earlierUndercount, t.perDeath],
  outputs: [t.bias],
  params: ["correctsDeaths", "localSurveys"],

  run({ tables, params }) {
    const compared = {
      places: rows(tables.estimated_places),
      estimates: daily(tables.estimates),
      per_death: params.correctsDeaths ? rows(tables.per_death) : [],
      undercount: rows(tables.undercount),
      earlier_undercount: rows(tables.earlier_undercount),
    };
    return { tables: { bias: params.localSurveys.map((survey) => biasOf(survey, compared, '"localSurveys"')) } };
  },
});
