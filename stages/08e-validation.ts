// Holds the methods, and each combination of choices, against evidence that the model never saw.
import { estimatorOf, MODEL_TABLES, modelOf } from "../src/analysis/choices.ts";
import { combinationRows } from "../src/analysis/combinations.ts";
import { mainRecipe, methodRecipes, RECIPE_PARAMS, recipeLabel } from "../src/analysis/recipes.ts";
import { type ComparableRound, comparable, compared, scoreOf } from "../src/analysis/scores.ts";
import { groupBy, indexBy } from "../src/common/collections.ts";
import { list, plural } from "../src/common/format.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { undercount } from "../src/tables/correction.ts";
import { daily } from "../src/tables/daily.ts";
import { counts, nationalAges, places, surveys } from "../src/tables/inputs.ts";
import { surveyEstimates, validation, variants } from "../src/tables/sensitivity.ts";
import { methodScores, surveyRounds } from "../src/tables/validation.ts";

export default defineStage({
  description: "Hold the methods against surveys, and every combination of choices against cases and ages too",
  inputs: [places, counts, surveys, nationalAges, variants, undercount, ...MODEL_TABLES],
  outputs: [methodScores, surveyRounds, validation, surveyEstimates],
  params: [...RECIPE_PARAMS, "lag"],
  onlyIf: "validate",

  run({ tables, params, warn }) {
    const yardsticks = {
      places: indexBy(rows(tables.places), ({ place }) => place),
      counts: daily(tables.counts),
      surveys: rows(tables.surveys),
      nationalAges: rows(tables.national_ages),
    };

    const rounds: ComparableRound[] = [];
    const passedOver: { line: number; reason: string }[] = [];
    for (const survey of yardsticks.surveys) {
      const round = comparable(survey, yardsticks.places.get(survey.place), yardsticks.counts);
      if (typeof round === "string") passedOver.push({ line: survey.line, reason: round });
      else rounds.push(round);
    }
    for (const [reason, group] of groupBy(passedOver, ({ reason }) => reason)) {
      const lines = list(
        group.map(({ line }) => `line ${line}`),
        5,
      );
      warn(`${plural(group.length, "survey round")} could not be compared, as ${reason}: ${lines}.`);
    }

    const uncorrected = rows(tables.undercount.filter("d.basis === 'none'").semijoin(tables.surveys, "place"));
    if (uncorrected.length > 0) {
      const names = list(
        uncorrected.map(({ place }) => place),
        3,
      );
      warn(`The method corrected is scored with no undercount for ${names}; table undercount says why.`);
    }

    const main = mainRecipe(params);
    const recipes = methodRecipes(params).set(recipeLabel(main), main);
    const estimator = estimatorOf(modelOf(params.mapping, tables), rows(tables.undercount));
    const survey_rounds = [...recipes].flatMap(([method, recipe]) =>
      rounds.map((round) => compared(method, round, estimator(recipe, yardsticks.places.get(round.place)!))),
    );
    const method_scores = [...groupBy(survey_rounds, ({ method }) => method)].map(([method, own]) =>
      scoreOf(method, own),
    );

    return { tables: { method_scores, survey_rounds, ...combinationRows(rows(tables.variants), yardsticks, params) } };
  },
});
