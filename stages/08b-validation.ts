// Holds each combination of choices against evidence that the model never saw. Nothing is fitted to it.
import { outcomeOf } from "../src/analysis/choices.ts";
import { ENOUGH_DEATHS } from "../src/analysis/flags.ts";
import { YOUNG_UNTIL } from "../src/analysis/world.ts";
import { groupBy, indexBy, unique } from "../src/common/collections.ts";
import { addDays } from "../src/common/dates.ts";
import { median, ratio, sum } from "../src/common/statistics.ts";
import { defineStage } from "../src/config/define.ts";
import { methodOf } from "../src/model/types.ts";
import { rows } from "../src/pipeline/table.ts";
import { daily } from "../src/tables/daily.ts";
import { counts, nationalAges, places, surveys } from "../src/tables/inputs.ts";
import { intervalOf } from "../src/tables/intervals.ts";
import { surveyEstimates, validation, variants } from "../src/tables/sensitivity.ts";
import { byPlace } from "../src/tables/views.ts";

const ENOUGH_DEATHS_BY_AGE = 200;

/** The typical factor by which an estimate is off, too high or too low, given log(estimate ÷ evidence) by country. */
const errorFactor = (logErrors: number[]): number | null =>
  logErrors.length > 0 ? Math.exp(median(logErrors.map(Math.abs))) : null;

export default defineStage({
  description: "Hold every combination of choices against cases, surveys and deaths by age",
  inputs: [places, counts, surveys, nationalAges, variants],
  outputs: [validation, surveyEstimates],
  params: ["ifr", "lag"],
  onlyIf: "validate",

  run({ tables, params, warn }) {
    const known = indexBy(rows(tables.places), ({ place }) => place);
    const days = daily(tables.counts);
    const large = [...known.values()].filter(({ deaths }) => deaths >= ENOUGH_DEATHS);
    const youngShares = [...byPlace(rows(tables.national_ages))].flatMap(([place, groups]) => {
      const total = sum(groups.map(({ deaths }) => deaths));
      const young = sum(groups.filter(({ age }) => age < YOUNG_UNTIL).map(({ deaths }) => deaths));
      const usable =
        known.has(place) && total >= ENOUGH_DEATHS_BY_AGE && young > 0 && groups.some(({ age }) => age === YOUNG_UNTIL);
      return usable ? [{ place, share: young / total }] : [];
    });

    const combinations = groupBy(
      rows(tables.variants),
      ({ ifr_set, mapping, split }) => `${ifr_set} ${mapping} ${split}`,
    );
    const results = [...combinations.values()].flatMap((group) => {
      const variant = indexBy(group, ({ place }) => place);
      return unique([0, params.lag]).map((lag) => {
        const rounds = rows(tables.surveys).flatMap((round) => {
          const [place, deaths] = [known.get(round.place), days.on(round.place, addDays(round.date, lag))?.deaths];
          if (!place?.population || !deaths) return [];
          return [{ ...round, ...outcomeOf({ ...place, deaths }, intervalOf(variant.get(round.place)!, "per_death")) }];
        });
        const byCountry = [...byPlace(rounds).values()].map((own) =>
          median(own.map((round) => Math.log(round.prevalence! / round.survey))),
        );
        const covered = rounds.filter(
          (round) => round.prevalence_lower! <= round.survey && round.survey <= round.prevalence_upper!,
        );
        const below = large.filter(
          ({ place, date }) => variant.get(place)!.infections < (days.on(place, addDays(date, -lag))?.confirmed ?? 0),
        );
        return {
          ...group[0]!,
          lag,
          countries: large.length,
          below_confirmed: below.length,
          survey_countries: byCountry.length,
          survey_error: errorFactor(byCountry),
          survey_rounds: rounds.length,
          survey_coverage: ratio(covered.length, rounds.length),
          age_countries: youngShares.length,
          age_error: errorFactor(
            youngShares.map(({ place, share }) => Math.log(variant.get(place)!.share_under_60 / share)),
          ),
          rounds,
        };
      });
    });

    const unmatched = tables.surveys.numRows() - results[0]!.survey_rounds;
    if (unmatched > 0)
      warn(`${unmatched} survey rounds were not compared: their place has no deaths on their middle day.`);
    const survey_estimates = results.flatMap(({ ifr_set, mapping, split, lag, rounds }) => {
      const method = methodOf(mapping, split);
      return method && ifr_set === params.ifr && lag === 0 ? rounds.map((round) => ({ method, ...round })) : [];
    });
    return { tables: { validation: results, survey_estimates } };
  },
});
