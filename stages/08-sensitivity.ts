// Appendices 3 to 6 and the bias analysis of equation 4; in a world analysis, every other choice too.
import { biasOf } from "../src/analysis/bias.ts";
import { estimatorOf, MODEL_TABLES, modelOf, outcomeOf } from "../src/analysis/choices.ts";
import { reestimatePattern } from "../src/analysis/death-pattern.ts";
import { evidenceByPlace } from "../src/analysis/evidence.ts";
import { mainRecipe, methodRecipes, RECIPE_PARAMS, varied } from "../src/analysis/recipes.ts";
import { assumptionRows, totalRows, variantRows } from "../src/analysis/world.ts";
import { indexBy } from "../src/common/collections.ts";
import { addDays } from "../src/common/dates.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { perDeath, undercount } from "../src/tables/correction.ts";
import { daily } from "../src/tables/daily.ts";
import * as t from "../src/tables/inputs.ts";
import { estimates, summary } from "../src/tables/results.ts";
import * as s from "../src/tables/sensitivity.ts";
import { populationsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Try other IFRs, no mapping and a time to death, and compare with surveys",
  inputs: [
    t.places,
    t.counts,
    t.profileDeaths,
    t.trueInfections,
    ...MODEL_TABLES,
    undercount,
    perDeath,
    estimates,
    summary,
  ],
  outputs: [
    s.scenarios,
    s.scenarioPrevalence,
    s.bias,
    s.deathPattern,
    s.variants,
    s.methods,
    s.totals,
    s.assumptions,
    s.recovery,
  ],
  params: [...RECIPE_PARAMS, "compareIfr", "lag", "localSurveys", "world", "validate"],

  run({ tables, params }) {
    const model = modelOf(params.mapping, tables);
    const places = rows(tables.places);
    const undercounts = rows(tables.undercount);
    const estimator = estimatorOf(model, undercounts);
    const counts = daily(tables.counts);
    const main = mainRecipe(params);

    const models = [
      { scenario: "main", recipe: main, lag: 0 },
      // Appendix 4: the reference IFRs as they are.
      { scenario: "unadjusted", recipe: varied(main, { mapping: "none" }), lag: 0 },
      // Appendix 5: other IFRs, from another reference country.
      ...params.compareIfr.map(({ ifr }) => ({ scenario: `ifr-${ifr}`, recipe: varied(main, { ifr }), lag: 0 })),
    ];
    // Appendix 6: the same estimate against the cases of `lag` days before.
    const scenarios = [...models, { scenario: "time-to-death", recipe: main, lag: params.lag }].flatMap(
      ({ scenario, recipe, lag }) =>
        places.map((place) => {
          const confirmed_date = addDays(place.date, -lag);
          const then = { ...place, confirmed: counts.on(place.place, confirmed_date)?.confirmed ?? null };
          return { scenario, ...then, confirmed_date, ...outcomeOf(then, estimator(recipe, place)(place)) };
        }),
    );

    const scenario_prevalence = models.flatMap(({ scenario, recipe }) =>
      places
        .filter(({ featured }) => featured)
        .flatMap((place) => {
          const estimate = estimator(recipe, place);
          return counts
            .of(place.place)
            .flatMap(({ date, deaths, confirmed }) =>
              deaths === null
                ? []
                : { scenario, place: place.place, date, ...outcomeOf(place, estimate({ deaths, confirmed })) },
            );
        }),
    );

    const everywhere = params.world ? places : [];
    const methods = everywhere.flatMap((place) =>
      [...methodRecipes(params)].map(([method, recipe]) => ({
        place: place.place,
        method,
        ...outcomeOf(place, estimator(recipe, place)(place)),
      })),
    );
    const undercountOf = indexBy(undercounts, ({ place }) => place);
    const doubtful = new Set(undercounts.filter((row) => row.doubtful).map(({ place }) => place));
    const corrected = evidenceByPlace(places, undercounts, main.corrected ? rows(tables.per_death) : []);
    const compared = { places, estimates: daily(tables.estimates), corrected };
    return {
      tables: {
        scenarios,
        scenario_prevalence,
        bias: params.localSurveys.map((survey) => biasOf(survey, compared, '"localSurveys"')),
        death_pattern: reestimatePattern(rows(tables.profile_deaths), populationsOf(rows(tables.population))),
        variants: (params.validate ? places : everywhere).flatMap((place) => variantRows(model, place)),
        methods,
        totals: totalRows(places, methods, doubtful),
        assumptions: everywhere.flatMap((place) =>
          assumptionRows(model, estimator, main, place, undercountOf.get(place.place)),
        ),
        recovery: tables.summary
          .join(tables.true_infections, "place")
          .derive({ error: "d.infections / d.true_infections - 1" }),
      },
    };
  },
});
