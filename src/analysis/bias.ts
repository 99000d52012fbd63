import { UserError } from "../common/errors.ts";
import type { LocalSurvey } from "../config/types.ts";
import { biasFactor } from "../model/infections.ts";
import { eachLimit } from "../model/types.ts";
import type { Row } from "../pipeline/table.ts";
import { placeNamed } from "../places/named.ts";
import type { Daily } from "../tables/daily.ts";
import type { places } from "../tables/inputs.ts";
import { intervalOf, toColumns } from "../tables/intervals.ts";
import type { estimates } from "../tables/results.ts";
import type { bias } from "../tables/sensitivity.ts";

type Estimates = Daily<Row<typeof estimates>>;

export function estimateOn(all: Estimates, place: string, date: string): Row<typeof estimates> {
  const estimate = all.on(place, date);
  if (estimate) return estimate;
  const days = all.of(place);
  throw new UserError(
    `${place} has no death count on ${date}. Choose a day with one, from ${days[0]!.date} to ${days.at(-1)!.date}.`,
  );
}

/** Equation 4 for one survey. B compares the survey with the estimate from recorded deaths, before any correction. */
export function biasOf(
  survey: LocalSurvey,
  known: readonly Row<typeof places>[],
  all: Estimates,
  setting: string,
): Row<typeof bias> {
  const place = placeNamed(
    known.map((row) => row.place),
    survey.place,
    setting,
  );
  const { recorded, population } = known.find((row) => row.place === place)!;
  if (population === null)
    throw new UserError(`${place} has no population, so it has no prevalence to compare. Give it one.`);
  const corrected = intervalOf(estimateOn(all, place, survey.date), "prevalence");
  const prevalence = eachLimit((bound) => corrected[bound]! * recorded);
  const factor = biasFactor(prevalence, survey.prevalence);
  return {
    name: survey.name,
    place,
    date: survey.date,
    survey: survey.prevalence,
    ...toColumns("prevalence", (bound) => prevalence[bound]),
    ...toColumns("bias", (bound) => factor[bound]),
  };
}
