// Not in the paper. Each method against antibody surveys. A round with the result p is compared with the estimate I
// from the deaths up to a week after its middle day. Every place counts once, however many rounds it has:
//
//     error = exp(the median over places of |the median over a place's rounds of ln(I ÷ N ÷ p)|)

import { compareRounds, comparisonsOf, DAYS_AFTER_SURVEY, daysOf } from "../../src/analysis/rounds.ts";
import { methodScore } from "../../src/analysis/scores.ts";
import { asksFor, CASE_INPUTS, estimator } from "../../src/analysis/what-if.ts";
import { list } from "../../src/common/format.ts";
import { defineStage } from "../../src/config/define.ts";
import { labelOfSettings, METHOD_PARAMS, mainSettings, settingsByMethod } from "../../src/config/method-settings.ts";
import { type Row, rows } from "../../src/engine/table.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Compare each method with antibody surveys",
  partOf: "08-sensitivity",
  onlyIf: "validate",
  inputs: [t.surveys, t.roundCounts, ...CASE_INPUTS],
  outputs: [t.methodScores, t.surveyRounds],
  params: [...METHOD_PARAMS, "ifrChoices"],
  whatIf: asksFor(t.estimates),

  async run(context) {
    const { tables, params, warn } = context;
    const comparisons = comparisonsOf(tables, [DAYS_AFTER_SURVEY], warn);
    const estimate = estimator(context, daysOf(comparisons));

    const uncorrected = tables.undercount.filter((d) => d.basis === "none").semijoin(tables.surveys, "place");
    const places = rows(uncorrected).map(({ place }) => place);
    const message = `The method corrected is scored with no undercount for ${list(places, 3)}; table undercount says why.`;
    if (places.length > 0) warn({ code: "scored-without-undercount", message, places });

    // A round that calibrated the estimate is no test of it.
    const seen = new Set(rows(tables.round_counts).map(({ surveyed, middle_day }) => middle_day + surveyed));
    const unseen = comparisons.filter(({ round }) => !seen.has(round.date + round.place));

    const survey_rounds: Row<typeof t.surveyRounds>[] = [];
    const method_scores: Row<typeof t.methodScores>[] = [];
    const main = mainSettings(params);
    for (const [method, settings] of settingsByMethod(params).set(labelOfSettings(main), main)) {
      const estimated = await estimate(settings, { keepsFalls: true })(t.estimates);
      const rounds = compareRounds(settings.calibrated ? unseen : comparisons, DAYS_AFTER_SURVEY, estimated);
      survey_rounds.push(...rounds.map((round) => ({ method, ...round })));
      if (rounds.length > 0) method_scores.push(methodScore(method, rounds));
      else if (settings.calibrated)
        warn({
          code: "not-scored",
          message: "The method calibrated is not scored: no survey round is left that it has not used.",
        });
    }
    return { tables: { method_scores, survey_rounds } };
  },
});
