// The one comparison of an estimate with a survey round. Every table of the validation is built from it.

import { groupBy, indexBy, isNonEmpty, mustExist, type NonEmpty, unique } from "../common/collections.ts";
import { addDays } from "../common/dates.ts";
import { list, plural } from "../common/format.ts";
import { type Notice, type Notify, warningOf } from "../common/notice.ts";
import { sum } from "../common/statistics.ts";
import { type Row, rows, type Table } from "../engine/table.ts";
import { NATIONAL_SHARE } from "../model/calibrated/estimate.ts";
import { countOn, daily } from "../tables/daily.ts";
import type { counts, surveys } from "../tables/inputs.ts";
import type { estimates } from "../tables/results.ts";
import type { estimatedPlaces } from "../tables/steps.ts";
import type { surveyRounds } from "../tables/validation.ts";

/** Antibodies appear about a week before a death would. */
export const DAYS_AFTER_SURVEY = 7;

type Round = Row<typeof surveys>;
type Place = Row<typeof estimatedPlaces>;

export type CountedDay = Row<typeof counts> & { deaths: number; population: number };

/** A place's cumulative count on a day; null if its reports do not cover that day. */
export type CountOn = (place: string, measure: "deaths" | "confirmed", date: string) => number | null;

/** A round, with the counts `lag` days after its middle day: those of its place, or of its country's regions. */
export interface Comparison {
  round: Round;
  lag: number;
  days: NonEmpty<CountedDay>;
}

export type ComparedRound = Omit<Row<typeof surveyRounds>, "method">;

/** The counts of a round's own place, or else why it cannot be compared. */
export function countsFor(
  { date: middle }: Round,
  lag: number,
  known: Place | undefined,
  countOn: CountOn,
): CountedDay | string {
  if (!known) return "its place has no estimate";
  const { place, population } = known;
  if (!population) return "its place has no population";
  const date = addDays(middle, lag);
  const when = lag === 0 ? "its middle day" : `the day ${plural(lag, "day")} after its middle`;
  const deaths = countOn(place, "deaths", date);
  if (deaths === null) return `the deaths do not cover ${when}`;
  if (deaths === 0) return `no death had been recorded by ${when}`;
  return { place, date, deaths, confirmed: countOn(place, "confirmed", date), population };
}

/** The regions that can stand for their country in a national round, or else why they cannot. */
export function regionalCountsFor(
  round: Round,
  lag: number,
  regions: readonly Place[],
  people: number | null,
  countOn: CountOn,
): NonEmpty<CountedDay> | string {
  const days = regions.map((region) => countsFor(round, lag, region, countOn)).filter((day) => typeof day !== "string");
  if (!people) return "its country has no population";
  const isEnough = sum(days.map(({ population }) => population)) >= NATIONAL_SHARE * people;
  return isEnough && isNonEmpty(days)
    ? days
    : `the regions with deaths by then have under ${100 * NATIONAL_SHARE}% of its country's people`;
}

/** One sentence for each reason. */
export const skippedWarnings = (skipped: readonly { line: number; reason: string }[], what: string): Notice[] =>
  [...groupBy(skipped, ({ reason }) => reason)].map(([reason, group]) => {
    const lines = unique(group.map(({ line }) => `line ${line}`));
    const message = `${plural(lines.length, "survey round")} could not be ${what}, as ${reason}: ${list(lines, 3)}.`;
    return warningOf(`rounds-not-${what}`, message, { line: group[0].line });
  });

interface Reported {
  surveys: Table<Round>;
  estimated_places: Table<Place>;
  counts: Table<Row<typeof counts>>;
}

/** Each round at each lag. One that cannot be compared is named in a warning. */
export function comparisonsOf(tables: Reported, lags: readonly number[], warn: Notify): Comparison[] {
  const places = indexBy(rows(tables.estimated_places), ({ place }) => place);
  const regionsOf = groupBy(places.values(), ({ country }) => country);
  const reported = daily(tables.counts);
  const counted: CountOn = (...where) => countOn(reported, ...where);

  const skipped: { line: number; reason: string }[] = [];
  const comparisons = lags.flatMap((lag) =>
    rows(tables.surveys).flatMap((round): Comparison[] => {
      const own = countsFor(round, lag, places.get(round.place), counted);
      if (typeof own !== "string") return [{ round, lag, days: [own] }];
      const regions = regionsOf.get(round.place);
      const days = regions ? regionalCountsFor(round, lag, regions, regions[0].country_population, counted) : own;
      if (typeof days !== "string") return [{ round, lag, days }];
      skipped.push({ line: round.line, reason: days });
      return [];
    }),
  );
  skippedWarnings(skipped, "compared").forEach(warn);
  return comparisons;
}

/** The days for which the comparisons need an estimate. */
export const daysOf = (all: readonly Comparison[]): CountedDay[] => all.flatMap(({ days }) => days);

/** The rounds at one lag, each beside its estimate. The bounds of several regions are added up. */
export function compareRounds(
  all: readonly Comparison[],
  lag: number,
  estimated: Table<Row<typeof estimates>>,
): ComparedRound[] {
  const byDay = daily(estimated);
  return all
    .filter((comparison) => comparison.lag === lag)
    .map(({ round, days }) => {
      const parts = days.map(({ place, date }) =>
        mustExist(byDay.on(place, date), `the estimate of ${place} on ${date}`),
      );
      const people = sum(days.map(({ population }) => population));
      const share = (column: `infections${"" | "_lower" | "_upper"}`): number =>
        sum(parts.map((part) => mustExist(part[column], column))) / people;
      const [prevalence_lower, prevalence_upper] = [share("infections_lower"), share("infections_upper")];
      const { survey, survey_lower, survey_upper } = round;
      return {
        ...round,
        deaths_date: days[0].date,
        deaths: sum(days.map(({ deaths }) => deaths)),
        prevalence: share("infections"),
        prevalence_lower,
        prevalence_upper,
        holds: prevalence_lower <= survey && survey <= prevalence_upper,
        overlaps: prevalence_lower <= (survey_upper ?? survey) && (survey_lower ?? survey) <= prevalence_upper,
      };
    });
}
