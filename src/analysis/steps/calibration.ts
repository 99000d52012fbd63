// The method `calibrated` on the rows of a table.

import { groupBy, lastOf, mapEntries, memoize, valueAt } from "../../common/collections.ts";
import { dayOf } from "../../common/dates.ts";
import { percent, significant } from "../../common/format.ts";
import { geometricMean, sum } from "../../common/statistics.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import { totalOn } from "../../model/by-day/daily-counts.ts";
import { roundOf } from "../../model/calibrated/estimate.ts";
import { priorOf, spreadPart } from "../../model/calibrated/prior.ts";
import { type Fit, fitRounds, missOf, noiseOf, type PlaceDay } from "../../model/calibrated/update.ts";
import { sdOf, truncatedBound } from "../../model/corrected.ts";
import { infectionsPerDeath } from "../../model/infections.ts";
import { splitDeaths } from "../../model/split-deaths.ts";
import { type Choice, eachLimit, type Interval } from "../../model/types.ts";
import type * as t from "../../tables/index.ts";
import { intervalsOf } from "../../tables/intervals.ts";
import { populationsOf } from "../../tables/views.ts";
import { type Checks, type Flag, flagsOf } from "../flags.ts";
import { UNDERCOUNT_COLUMNS } from "./correction.ts";

const DISAGREEING_SCALE = 2;

/** The rows of a table with these columns, one at a time. The same object is used for each, as there may be millions. */
function eachRow<R>(table: Table, names: readonly (keyof R & string)[], visit: (row: R, index: number) => void): void {
  const columns = names.map((name) => table.array(name));
  const row: Record<string, unknown> = {};
  for (let index = 0, count = table.numRows(); index < count; index++) {
    for (let at = 0; at < names.length; at++) row[names[at] as string] = columns[at]?.[index];
    visit(row as R, index);
  }
}

/** kc with the built-in split, for copies of the stage that earlier releases had. Undefined if its life table or its ages are unknown. */
export function countryPerDeath(
  country: string,
  choices: readonly Choice[],
  rates: Table<Row<typeof t.scaledIfrByChoice>>,
  people: Table<Row<typeof t.population>>,
): number | undefined {
  const ofCountry = <R>(table: Table<R>): R[] =>
    rows(table.params({ country }).filter("(d, $) => d.place === $.country") as Table<R>);
  const [population, all] = [populationsOf(ofCountry(people)).get(country), ofCountry(rates)];
  if (!population || all.length === 0) return undefined;
  const each = choices.map(({ ifr: set, mapping, split }) => {
    const own = all.filter((row) => row.ifr_set === set && row.mapping === mapping);
    const ifr = intervalsOf(own, "ifr");
    const shares = splitDeaths({ split: split === "observed" ? "equal-risk" : split, ifr, population });
    return infectionsPerDeath(shares.central, ifr.central);
  });
  return geometricMean(each);
}

/** R on any day: linear between a country's rows, zero before the first and constant after the last. Null if it has none. */
export function recordedDeathsOf(
  countryDeaths: Table<Row<typeof t.countryDeaths>>,
): (country: string, date: string) => number | null {
  const series = mapEntries(
    groupBy(rows(countryDeaths), ({ country }) => country),
    (own) => {
      const totals = own.map(({ date, deaths }) => ({ day: dayOf(date), count: deaths }));
      return memoize((date: string) => totalOn(totals, dayOf(date)) ?? (date < own[0].date ? 0 : lastOf(own).deaths));
    },
  );
  return (country, date) => series.get(country)?.(date) ?? null;
}

const PRIOR_COLUMNS = ["deaths", "per_death", ...UNDERCOUNT_COLUMNS] as const;
type BeforeSurvey = Record<(typeof PRIOR_COLUMNS)[number], number> & { spread: number | null };

/** Adds `prior` to rows with the columns of `BeforeSurvey`. Where there is a `spread`, `undercount_sd` changes too. */
export function withPriors(days: Table): Table {
  const [prior, undercount_sd] = [new Float64Array(days.numRows()), new Float64Array(days.numRows())];
  eachRow<BeforeSurvey>(days, [...PRIOR_COLUMNS, "spread"], (d, row) => {
    const limits = { central: d.undercount, lower: d.undercount_lower, upper: d.undercount_upper };
    const regional = d.spread === null ? undefined : priorOf(d.deaths * d.per_death, d.spread, limits);
    prior[row] = regional?.prior ?? d.deaths * d.undercount * d.per_death;
    undercount_sd[row] = regional?.sd ?? d.undercount_sd;
  });
  return days.reify().assign({ prior, undercount_sd });
}

type Estimated = Pick<Row<typeof t.calibrationPlaces>, "place" | "country" | "is_region"> &
  Record<"deaths" | "prior" | "undercount_sd", number> & { date: string };
type Covered = Estimated & Row<typeof t.roundCounts> & { population: number };

export interface SurveyFits {
  /** Adds `survey_factor`, `sd` and `scale` to rows with the columns of `Estimated`. */
  update(days: Table): Table;
  rounds: Row<typeof t.calibrationRounds>[];
  /** By place: a round whose limits lie wholly outside the place's interval, in words. */
  contradictions: Map<string, string>;
  /** @internal The fit that updates a place, if any. */
  fitOf(place: Pick<Estimated, "country" | "is_region">): Fit | undefined;
}

/** Solves once for each country's regions, and once for each whole country. `covered` has the columns of `Covered`. */
export function fitSurveys(covered: Table): SurveyFits {
  const placeDayOf = ({ place, is_region, date, deaths, prior, undercount_sd }: Estimated): PlaceDay => ({
    region: is_region ? place : null,
    day: dayOf(date),
    deaths,
    prior,
    sd: undercount_sd,
  });
  const all = [...groupBy(covered.objects() as Covered[], ({ line, used_for }) => `${line} ${used_for}`).values()].map(
    (parts) => {
      const [first] = parts;
      const result = { prevalence: first.survey, lower: first.survey_lower, upper: first.survey_upper };
      const days = parts.map((part) => ({ ...placeDayOf(part), population: part.population }));
      return { first, parts, round: roundOf(days, first.surveyed === first.country, result) };
    },
  );
  function fitsFor(usedFor: string): Map<string, Fit> {
    const used = all.filter(({ first }) => first.used_for === usedFor);
    const byCountry = groupBy(used, ({ first }) => first.country);
    return mapEntries(byCountry, (own) => fitRounds(own.map(({ round }) => round)));
  }
  const [ofRegions, ofCountries] = [fitsFor("regions"), fitsFor("country")];
  const fitOf: SurveyFits["fitOf"] = ({ country, is_region }) => (is_region ? ofRegions : ofCountries).get(country);

  function update(days: Table): Table {
    const [survey_factor, scale] = [new Float64Array(days.numRows()), new Float64Array(days.numRows())];
    const sd = new Array<number | null>(days.numRows());
    const names = ["place", "country", "is_region", "date", "deaths", "prior", "undercount_sd"] as const;
    eachRow<Estimated>(days, names, (d, row) => {
      const fit = fitOf(d);
      const updated = fit?.update(placeDayOf(d));
      survey_factor[row] = updated?.factor ?? 1;
      scale[row] = fit?.scale ?? 1;
      sd[row] = d.deaths > 0 ? (updated?.sd ?? sdBefore(d)) : null;
    });
    return days.reify().assign({ survey_factor, scale, sd });
  }

  const contradictions = new Map<string, string>();
  const rounds = all.map(({ first, parts, round }) => {
    const fit = valueAt(first.used_for === "regions" ? ofRegions : ofCountries, first.country);
    const after = eachLimit((bound) => {
      const infections = parts.map((part) => {
        const { factor, sd } = fit.update(placeDayOf(part));
        return truncatedBound(part.prior * factor, sd, part, bound) ?? 0;
      });
      return sum(infections) / round.population;
    });
    const contradiction = contradictionOf(first, after);
    for (const { place } of parts)
      if (contradiction && !contradictions.has(place)) contradictions.set(place, contradiction);
    return {
      ...first,
      place: first.surveyed,
      date: first.middle_day,
      deaths_date: first.date,
      deaths: round.deaths,
      prevalence_before: round.prior / round.population,
      prevalence_after: after.central,
      truncated_before: sum(parts.map(beforeSurvey)) / round.population,
      miss: missOf(round),
      noise: Math.sqrt(noiseOf(round)),
    };
  });
  return { update, rounds, contradictions, fitOf };
}

const sdBefore = (day: Pick<Estimated, "deaths" | "undercount_sd">): number =>
  sdOf({ deaths: day.deaths, undercount: { sd: day.undercount_sd } });

/** The estimate before the survey, truncated so that it can be compared with the one after. */
export const beforeSurvey = (
  day: Pick<Updated, "deaths" | "confirmed" | "population" | "prior"> & { undercount_sd: number },
): number => truncatedBound(day.prior, sdBefore(day), day, "central") ?? 0;

function contradictionOf(
  { line, survey, survey_lower, survey_upper }: Covered,
  { lower, upper }: Interval,
): string | undefined {
  if (survey_upper === null || (lower <= survey_upper && upper >= (survey_lower ?? 0))) return undefined;
  const found = `the round on line ${line} found ${percent(survey_lower ?? 0)} to ${percent(survey_upper)}, and the interval for its day is ${percent(lower)} to ${percent(upper)}`;
  return survey < 0.01
    ? `${found}; a result below 1% has little weight, because false positives could explain it`
    : found;
}

interface Updated {
  place: string;
  rounds: number;
  deaths: number;
  confirmed: number | null;
  population: number | null;
  prior: number;
  survey_factor: number;
  sd: number | null;
}

/**
 * A percentile for each row of a table with the columns of `Updated`, in order of place and date. Unless `keepsFalls`,
 * an earlier day of a calibrated place is lowered to any later value that is smaller.
 */
export function calibratedBounds(days: Table, bound: keyof Interval, keepsFalls: boolean): (number | null)[] {
  const values = new Array<number | null>(days.numRows());
  eachRow<Updated>(days, ["deaths", "confirmed", "population", "prior", "survey_factor", "sd"], (d, row) => {
    values[row] = truncatedBound(d.prior * d.survey_factor, d.sd ?? Infinity, d, bound);
  });
  const [places, rounds] = [days.array("place"), days.array("rounds")];
  let least = Infinity;
  for (let row = values.length - 1; row >= 0 && !keepsFalls; row--) {
    if (places[row] !== places[row + 1]) least = Infinity;
    const value = values[row] ?? null;
    if (value === null || rounds[row] === 0) continue;
    least = Math.min(least, value);
    values[row] = least;
  }
  return values;
}

type Findings = Row<typeof t.calibration> & { undercount: number; deaths: number };

const CHECKS: Checks<Findings> = {
  "not-calibrated": ({ rounds }) => rounds === 0 && "no survey round can be used for it",
  "surveys-disagree": ({ scale, contradicts }) =>
    contradicts ?? (scale > DISAGREEING_SCALE && `the variance is widened ${significant(scale, 2)} times`),
  "mostly-unrecorded": ({ prior, spread, undercount, deaths }) => {
    // Without deaths, the estimate is the confirmed cases.
    if (deaths === 0) return false;
    const share = spreadPart(spread ?? 0, undercount) / prior;
    return share > 0.5 && `${percent(share)} of the estimate before the survey`;
  },
};

/** The flags of the rows of table calibration, each with its place's `undercount`. */
export const calibrationFlags = (places: Table): Flag[] =>
  (places.objects() as Findings[]).flatMap((place) => flagsOf(CHECKS, place));
