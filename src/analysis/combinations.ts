// Holds each combination of IFR set, mapping and split against confirmed cases, surveys and deaths by age.

import { groupBy, indexBy, unique, valueAt } from "../common/collections.ts";
import { addDays } from "../common/dates.ts";
import { median, ratio, sum } from "../common/statistics.ts";
import type { Row } from "../engine/table.ts";
import { infectionsFrom } from "../model/infections.ts";
import { methodOf } from "../model/types.ts";
import type { Daily } from "../tables/daily.ts";
import type { counts, nationalAges, surveys } from "../tables/inputs.ts";
import { type IntervalColumns, intervalOf, toColumns } from "../tables/intervals.ts";
import type { surveyEstimates, validation, variants } from "../tables/sensitivity.ts";
import type { estimatedPlaces } from "../tables/steps.ts";
import { byPlace } from "../tables/views.ts";
import { ENOUGH_DEATHS } from "./flags.ts";
import { errorFactor } from "./scores.ts";

export const YOUNG_UNTIL = 60;
const ENOUGH_DEATHS_BY_AGE = 200;

export interface Yardsticks {
  places: Map<string, Row<typeof estimatedPlaces>>;
  counts: Daily<Row<typeof counts>>;
  surveys: Row<typeof surveys>[];
  nationalAges: Row<typeof nationalAges>[];
}

type Variants = Map<string, Row<typeof variants>>;
type Round = Row<typeof surveys> & IntervalColumns<"prevalence">;

export function combinationRows(
  all: readonly Row<typeof variants>[],
  yardsticks: Yardsticks,
  { ifr, lag }: { ifr: string; lag: number },
): { validation: Row<typeof validation>[]; survey_estimates: Row<typeof surveyEstimates>[] } {
  const scored: Row<typeof validation>[] = [];
  const survey_estimates: Row<typeof surveyEstimates>[] = [];
  for (const group of groupBy(all, (row) => `${row.ifr_set} ${row.mapping} ${row.split}`).values()) {
    const { ifr_set, mapping, split } = group[0];
    const byName = indexBy(group, ({ place }) => place);
    for (const days of unique([0, lag])) {
      const rounds = roundsUnder(byName, yardsticks, days);
      scored.push({
        ifr_set,
        mapping,
        split,
        lag: days,
        ...againstCases(byName, yardsticks, days),
        ...againstSurveys(rounds),
        ...againstAges(byName, yardsticks),
      });
      const method = methodOf(mapping, split);
      if (method && ifr_set === ifr && days === 0)
        survey_estimates.push(...rounds.map((round) => ({ method, ...round })));
    }
  }
  return { validation: scored, survey_estimates };
}

function roundsUnder(variant: Variants, { places, counts, surveys }: Yardsticks, lag: number): Round[] {
  return surveys.flatMap((round) => {
    const place = places.get(round.place);
    const deaths = counts.on(round.place, addDays(round.date, lag))?.deaths;
    if (!place?.population || !deaths) return [];
    const { recorded, population } = place;
    const perDeath = intervalOf(valueAt(variant, round.place), "per_death");
    const prevalence = toColumns(
      "prevalence",
      (bound) => infectionsFrom(deaths, recorded, perDeath[bound]) / population,
    );
    return [{ ...round, ...prevalence }];
  });
}

function againstCases(
  variant: Variants,
  { places, counts }: Yardsticks,
  lag: number,
): { countries: number; below_confirmed: number } {
  const large = [...places.values()].filter(({ deaths }) => deaths >= ENOUGH_DEATHS);
  const below = large.filter(({ place, date }) => {
    const confirmed = counts.on(place, addDays(date, -lag))?.confirmed ?? 0;
    return valueAt(variant, place).infections < confirmed;
  });
  return { countries: large.length, below_confirmed: below.length };
}

function againstSurveys(
  rounds: Round[],
): Pick<Row<typeof validation>, `survey_${"countries" | "error" | "rounds" | "coverage"}`> {
  const logErrors = [...byPlace(rounds).values()].map((own) =>
    median(own.map((round) => Math.log(round.prevalence / round.survey))),
  );
  const held = rounds.filter(
    (round) => round.prevalence_lower <= round.survey && round.survey <= round.prevalence_upper,
  );
  return {
    survey_countries: logErrors.length,
    survey_error: errorFactor(logErrors),
    survey_rounds: rounds.length,
    survey_coverage: ratio(held.length, rounds.length),
  };
}

function againstAges(
  variant: Variants,
  { nationalAges }: Yardsticks,
): { age_countries: number; age_error: number | null } {
  const logErrors = [...byPlace(nationalAges)].flatMap(([place, groups]) => {
    const modelled = variant.get(place);
    const total = sum(groups.map(({ deaths }) => deaths));
    const young = sum(groups.filter(({ age }) => age < YOUNG_UNTIL).map(({ deaths }) => deaths));
    const hasBoundary = groups.some(({ age }) => age === YOUNG_UNTIL);
    if (!modelled || total < ENOUGH_DEATHS_BY_AGE || young === 0 || !hasBoundary) return [];
    return [Math.log(modelled.share_under_60 / (young / total))];
  });
  return { age_countries: logErrors.length, age_error: errorFactor(logErrors) };
}
