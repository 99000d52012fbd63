// Appendices 3 to 6 and the bias analysis of equation 4; in a world analysis, every other choice too.
import { biasOf } from "../src/analysis/bias.ts";
import { type Choices, modelOf, outcomeOf } from "../src/analysis/choices.ts";
import { reestimatePattern } from "../src/analysis/death-pattern.ts";
import { assumptionRows, methodRows, variantRows } from "../src/analysis/world.ts";
import { addDays } from "../src/common/dates.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/pipeline/table.ts";
import { daily } from "../src/tables/daily.ts";
import * as t from "../src/tables/inputs.ts";
import { scaledIfr, smoothedLifeExpectancy } from "../src/tables/model.ts";
import { estimates, summary } from "../src/tables/results.ts";
import * as s from "../src/tables/sensitivity.ts";
import { populationsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Try other IFRs, no mapping and a time to death, and compare with surveys",
  inputs: [
    t.places,
    t.counts,
    t.ifrSets,
    t.lifeExpectancy,
    t.population,
    t.observedDeaths,
    t.profileDeaths,
    t.trueInfections,
    smoothedLifeExpectancy,
    scaledIfr,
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
    s.assumptions,
    s.recovery,
  ],
  params: ["mapping", "split", "lag", "localSurveys", "world"],

  run({ tables, params: { mapping, split, lag, localSurveys, world } }) {
    const model = modelOf(mapping, tables);
    const places = rows(tables.places);
    const [counts, days] = [daily(tables.counts), daily(tables.estimates)];
    const main: Choices = { set: model.sets[0]!, mapping, split };

    const models = [
      { scenario: "main", choices: main, lag: 0 },
      // Appendix 4: the reference IFRs as they are.
      { scenario: "unadjusted", choices: { ...main, mapping: "none" as const }, lag: 0 },
      // Appendix 5: other IFRs, from another reference country.
      ...model.sets.slice(1).map((set) => ({ scenario: `ifr-${set.name}`, choices: { ...main, set }, lag: 0 })),
    ];
    // Appendix 6: the same estimate against the cases of `lag` days before.
    const scenarios = [...models, { scenario: "time-to-death", choices: main, lag }].flatMap(
      ({ scenario, choices, lag }) =>
        places.map((place) => {
          const confirmed_date = addDays(place.date, -lag);
          const then = { ...place, confirmed: counts.on(place.place, confirmed_date)?.confirmed ?? null };
          return { scenario, ...then, confirmed_date, ...outcomeOf(then, model.under(choices, place).perDeath) };
        }),
    );

    const scenario_prevalence = models.flatMap(({ scenario, choices }) =>
      places
        .filter(({ featured }) => featured)
        .flatMap((place) => {
          const { perDeath } = model.under(choices, place);
          return days.of(place.place).map(({ date, deaths }) => ({
            scenario,
            place: place.place,
            date,
            ...outcomeOf({ ...place, deaths }, perDeath),
          }));
        }),
    );

    const everywhere = world ? places : [];
    return {
      tables: {
        scenarios,
        scenario_prevalence,
        bias: localSurveys.map((survey) => biasOf(survey, places, days, '"localSurveys"')),
        death_pattern: reestimatePattern(rows(tables.profile_deaths), populationsOf(rows(tables.population))),
        variants: everywhere.flatMap((place) => variantRows(model, place)),
        methods: everywhere.flatMap((place) => methodRows(model, main, place)),
        assumptions: everywhere.flatMap((place) => assumptionRows(model, main, place)),
        recovery: tables.summary
          .join(tables.true_infections, "place")
          .derive({ error: "d.infections / d.true_infections - 1" }),
      },
    };
  },
});
