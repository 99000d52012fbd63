// Not in the paper. Each combination of IFR set, mapping and split against three kinds of evidence that it never saw:
//
//     cases     the number of places with I < C, which cannot be true
//     surveys   the median factor between I ÷ N and the share with antibodies
//     ages      the median factor between the split's share of deaths under 60 and the reported one
//
// The cases and the surveys are compared with the deaths of the same day, and again with those of `lag` days later.

import { compareRounds, comparisonsOf, daysOf } from "../../src/analysis/rounds.ts";
import { againstAges, againstCases, againstSurveys, casesBefore } from "../../src/analysis/scores.ts";
import { asksFor, CASE_INPUTS, estimator } from "../../src/analysis/what-if.ts";
import { groupBy, indexBy, memoize, unique } from "../../src/common/collections.ts";
import { defineStage } from "../../src/config/define.ts";
import { type Row, rows } from "../../src/engine/table.ts";
import { type Choice, methodOf } from "../../src/model/types.ts";
import { daily } from "../../src/tables/daily.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Compare every combination of settings with cases, surveys and deaths by age",
  partOf: "08-sensitivity",
  splitFrom: "08-sensitivity/validation",
  onlyIf: "validate",
  inputs: [t.surveys, t.nationalAges, t.variants, ...CASE_INPUTS],
  outputs: [t.validation, t.surveyEstimates],
  params: ["ifr", "ifrChoices", "lag"],
  whatIf: asksFor(t.estimates),

  async run(context) {
    const { tables, params, warn } = context;
    const lags = unique([0, params.lag]);
    const comparisons = comparisonsOf(tables, lags, warn);
    const estimate = estimator(context, daysOf(comparisons));
    const casesAt = memoize((lag: number) => casesBefore(rows(tables.estimated_places), daily(tables.counts), lag));

    const validation: Row<typeof t.validation>[] = [];
    const survey_estimates: Row<typeof t.surveyEstimates>[] = [];
    const combinations = groupBy(rows(tables.variants), (row) => `${row.ifr_set} ${row.mapping} ${row.split}`);
    for (const places of combinations.values()) {
      const { ifr_set, mapping, split } = places[0];
      const choice = { ifr: ifr_set, mapping, split } as Choice;
      const estimated = await estimate({ corrected: false, choices: [choice] })(t.estimates);
      const variant = indexBy(places, ({ place }) => place);
      const byAge = againstAges(variant, rows(tables.national_ages));
      const method = ifr_set === params.ifr ? methodOf(mapping, split) : undefined;
      for (const lag of lags) {
        const rounds = compareRounds(comparisons, lag, estimated);
        const scores = { ...againstCases(variant, casesAt(lag)), ...againstSurveys(rounds), ...byAge };
        validation.push({ ifr_set, mapping, split, lag, ...scores });
        if (method && lag === 0) survey_estimates.push(...rounds.map((round) => ({ method, ...round })));
      }
    }
    return { tables: { validation, survey_estimates } };
  },
});
