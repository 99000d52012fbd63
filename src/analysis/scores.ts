// Holds each method against antibody surveys.
import { dayOf, isoOf } from "../common/dates.ts";
import { mean, median } from "../common/statistics.ts";
import type { Row } from "../engine/table.ts";
import type { Total } from "../model/by-day/daily-counts.ts";
import { modelErrorOf } from "../model/corrected.ts";
import { interpolate } from "../model/spline.ts";
import { type Daily, totalsOf } from "../tables/daily.ts";
import type { counts, surveys } from "../tables/inputs.ts";
import type { estimatedPlaces } from "../tables/steps.ts";
import type { methodScores, surveyRounds } from "../tables/validation.ts";
import { byPlace } from "../tables/views.ts";

/** Antibodies appear about a week before a death would. */
export const DAYS_AFTER_SURVEY = 7;

export interface ComparableRound extends Row<typeof surveys> {
  deaths_date: string;
  deaths: number;
  confirmed: number | null;
  population: number;
}

/** The typical factor by which an estimate is off, too high or too low, given log(estimate ÷ evidence) by place. */
export const errorFactor = (logErrors: number[]): number | null =>
  logErrors.length > 0 ? Math.exp(median(logErrors.map(Math.abs))) : null;

/** Between two reports, as in a weekly file, the count lies on the line between them. Outside them it is unknown. */
function countOn(totals: readonly Total[], day: number): number | null {
  const days = totals.map((total) => total.day);
  if (!(day >= (days[0] ?? Infinity) && day <= (days.at(-1) ?? -Infinity))) return null;
  return interpolate(
    days,
    totals.map(({ count }) => count),
    day,
  );
}

/** The round with the counts that it is compared with, or else why it cannot be. */
export function comparable(
  round: Row<typeof surveys>,
  place: Row<typeof estimatedPlaces> | undefined,
  reported: Daily<Row<typeof counts>>,
): ComparableRound | string {
  if (!place) return "its place has no estimate";
  if (!place.population) return "its place has no population";
  const day = dayOf(round.date) + DAYS_AFTER_SURVEY;
  const deaths = countOn(totalsOf(reported, round.place, "deaths"), day);
  if (deaths === null) return `the deaths do not cover the day ${DAYS_AFTER_SURVEY} days after its middle`;
  if (deaths === 0) return "no death had been recorded";
  const confirmed = countOn(totalsOf(reported, round.place, "confirmed"), day);
  return { ...round, deaths_date: isoOf(day), deaths, confirmed, population: place.population };
}

/** Every place counts once, however many rounds it has. */
export function scoreOf(method: string, rounds: readonly Row<typeof surveyRounds>[]): Row<typeof methodScores> {
  const places = [...byPlace(rounds).values()];
  const logErrors = places.map((own) => median(own.map((round) => Math.log(round.prevalence / round.survey))));
  const share = (column: "holds" | "overlaps"): number =>
    mean(places.map((own) => mean(own.map((round) => Number(round[column])))));
  return {
    method,
    places: places.length,
    rounds: rounds.length,
    error: errorFactor(logErrors) as number,
    typical_ratio: Math.exp(median(logErrors)),
    coverage: share("holds"),
    overlap: share("overlaps"),
    tau: modelErrorOf(logErrors),
  };
}
