// The method `corrected` on the rows of a table.

import { indexBy, valueAt } from "../../common/collections.ts";
import { addDays } from "../../common/dates.ts";
import { significant, whole } from "../../common/format.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import * as model from "../../model/corrected.ts";
import type { Interval } from "../../model/types.ts";
import { isUncertain } from "../../model/undercount.ts";
import type { earlierUndercount, undercount } from "../../tables/correction.ts";
import { intervalOf } from "../../tables/intervals.ts";
import { attach } from "../../tables/verbs.ts";
import { undercountFinder } from "../evidence.ts";
import { type Checks, type Flag, flagsOf } from "../flags.ts";

/** Excess deaths come by week or by month. */
const LONGEST_EXCESS_STEP = 31;

/** One day of one place, with what the method knows of that place. */
export interface CorrectedDay {
  deaths: number;
  confirmed: number | null;
  population: number | null;
  per_death: number;
  undercount: number;
  undercount_sd: number;
}

const evidenceOn = (day: CorrectedDay): model.Evidence => ({
  deaths: day.deaths,
  confirmed: day.confirmed,
  population: day.population,
  perDeath: day.per_death,
  undercount: { factor: day.undercount, sd: day.undercount_sd },
});

/** The median of the truncated distribution, or its 2.5th or 97.5th percentile. Without deaths there is no upper bound. */
export const correctedBound = (day: CorrectedDay, bound: keyof Interval): number | null =>
  model.correctedBound(evidenceOn(day), bound);

export const UNDERCOUNT_COLUMNS = ["undercount", "undercount_sd", "undercount_lower", "undercount_upper"] as const;

/** Adds U, with its s and its limits, to rows that have a `place` and a `date`. All days of 2020 have the same. */
export function withUndercount(
  days: Table,
  last: Table<Row<typeof undercount>>,
  earlier: Table<Row<typeof earlierUndercount>>,
): Table {
  const joined = attach(days, last, "place", ...UNDERCOUNT_COLUMNS);
  if (earlier.numRows() === 0) return joined;
  const [undercountOn, byName] = [undercountFinder(rows(earlier)), indexBy(rows(last), ({ place }) => place)];
  const dates = joined.array("date") as string[];
  const found = (joined.array("place") as string[]).map((place, row) =>
    undercountOn(valueAt(byName, place), dates[row] as string),
  );
  return joined.assign(Object.fromEntries(UNDERCOUNT_COLUMNS.map((name) => [name, found.map((row) => row[name])])));
}

/** `date` is the day of the excess deaths, and `last_day` that of the estimate. */
type Findings = Row<typeof undercount> & CorrectedDay & { last_day: string; infections: number; median?: number };

const CHECKS: Checks<Findings> = {
  "no-undercount": ({ problem }) => problem,
  "doubtful-undercount": ({ doubtful, undercount, undercount_upper }) =>
    doubtful &&
    `${significant(undercount, 3)} deaths for each one recorded, with limits of 1 and ${significant(undercount_upper, 3)}`,
  "uncertain-undercount": (place) =>
    isUncertain(intervalOf(place, "undercount")) &&
    `there may be ${significant(place.undercount_lower, 3)} to ${significant(place.undercount_upper, 3)} deaths for each one recorded`,
  "partial-deaths": ({ partial_deaths, partial_of, partial_date, recorded_deaths, date }) =>
    partial_deaths !== null &&
    `the file has ${whole(partial_deaths)} deaths on ${partial_date ?? date}, and the file of excess deaths has ${whole(partial_of ?? recorded_deaths)} recorded`,
  "no-excess-limits": ({ basis, excess_lower, excess_line }) =>
    basis === "excess" && excess_lower === null && `line ${excess_line} has no limits`,
  "excess-ends-early": ({ date, last_day }) =>
    (date ?? last_day) < addDays(last_day, -LONGEST_EXCESS_STEP) && `the undercount is that of ${date}`,
  "large-cut": (place) => {
    const before = place.deaths > 0 ? (place.median ?? model.untruncatedMedian(evidenceOn(place))) : 0;
    return (
      model.isLargeCut(before, place.infections) &&
      `truncation moves it from ${whole(before)} to ${whole(place.infections)}`
    );
  },
};

/** The flags of the rows of table undercount, each with its place's `last_day`, counts, `per_death` and `infections`, and its `median` before truncation if that is not D × U × k. */
export const correctionFlags = (places: Table): Flag[] =>
  (places.objects() as Findings[]).flatMap((place) => flagsOf(CHECKS, place));
