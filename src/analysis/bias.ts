import { itemAt, mustExist } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import type { LocalSurvey } from "../config/types.ts";
import type { Row } from "../engine/table.ts";
import { placeNamed } from "../inputs/places/named.ts";
import { uncorrectedInfections } from "../model/corrected.ts";
import { biasFactor } from "../model/infections.ts";
import { eachLimit } from "../model/types.ts";
import type { Daily } from "../tables/daily.ts";
import type * as t from "../tables/index.ts";
import { intervalOf, toColumns } from "../tables/intervals.ts";
import { undercountFinder } from "./evidence.ts";

type Estimates = Daily<Row<typeof t.estimates>>;

export function estimateOn(all: Estimates, place: string, date: string): Row<typeof t.estimates> {
  const estimate = all.on(place, date);
  if (estimate) return estimate;
  const days = all.of(place);
  throw new UserError(
    `${place} has no death count on ${date}. Choose a day with one, from ${days[0]?.date} to ${days.at(-1)?.date}.`,
  );
}

/** The tables that a survey is compared with. `per_death` is empty unless the method corrects the deaths. */
export interface Compared {
  places: readonly Row<typeof t.estimatedPlaces>[];
  estimates: Estimates;
  per_death: readonly Row<typeof t.perDeath>[];
  undercount: readonly Row<typeof t.undercount>[];
  earlier_undercount: readonly Row<typeof t.earlierUndercount>[];
}

/** Equation 4 for one survey. B compares the survey with the estimate from recorded deaths, before any correction. */
export function biasOf(
  survey: LocalSurvey,
  { places, estimates, ...corrected }: Compared,
  setting: string,
): Row<typeof t.bias> {
  const names = places.map((row) => row.place);
  const place = placeNamed(names, survey.place, setting);
  const { recorded, population } = itemAt(places, names.indexOf(place));
  if (population === null)
    throw new UserError(`${place} has no population, so it has no prevalence to compare. Give it one.`);

  const estimate = estimateOn(estimates, place, survey.date);
  const perDeath = corrected.per_death.find((row) => row.place === place)?.per_death;
  const last = perDeath === undefined ? undefined : corrected.undercount.find((row) => row.place === place);
  const prevalence = eachLimit((bound) =>
    perDeath !== undefined
      ? uncorrectedInfections(estimate.deaths, perDeath)[bound] / population
      : mustExist(intervalOf(estimate, "prevalence")[bound], "a prevalence") * recorded,
  );
  const factor = biasFactor(prevalence, survey.prevalence);
  return {
    name: survey.name,
    place,
    date: survey.date,
    survey: survey.prevalence,
    ...toColumns("prevalence", (bound) => prevalence[bound]),
    ...toColumns("bias", (bound) => factor[bound]),
    recorded: last ? 1 / undercountFinder(corrected.earlier_undercount)(last, survey.date).undercount : recorded,
    estimate: estimate.infections / population,
  };
}
