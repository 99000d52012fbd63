// The headline numbers. The prose and numbers.tex both take them from here, so they cannot differ.
import { dateSpan, longDate } from "../common/dates.ts";
import { approximate, list, percent, significant, whole } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { cite } from "../tables/citation.ts";
import * as t from "../tables/index.ts";
import { summary } from "../tables/results.ts";
import type { scenarios } from "../tables/sensitivity.ts";
import { groupRow, type ReportData, rowsOfGroup } from "./data.ts";
import { type Fact, fact, type Inline, prose } from "./document.ts";

const MOST_UNBOUNDED = 20;
const NO_BOUND = "an unknown number";

type ScenarioRow = Row<typeof scenarios>;

export const scenarioRows = (data: ReportData, scenario: string): ScenarioRow[] =>
  rowsOfGroup(
    data,
    "featured",
    data.scenarios.filter((row) => row.scenario === scenario),
  );

/** The sentence that must follow a total's upper bound if some of its places have none. */
export function unboundedNote(rows: readonly { place: string; infections_upper: number | null }[]): Inline[] {
  const place = rows.filter((row) => row.infections_upper === null).map((row) => row.place);
  if (place.length === 0 || place.length === rows.length) return [];
  const names = fact(list(place, MOST_UNBOUNDED), cite(summary, { place }));
  return prose` The upper bound leaves out ${names}: where no death was recorded, the model gives no bound, and counts only the confirmed cases, if any.`;
}

/** Over the places in the figures. A figure is undefined if one of them lacks cases or a population. */
export function scenarioFacts(data: ReportData, scenario: string) {
  const total = groupRow(data, "featured", scenario);
  const stated = (text: string): Fact => fact(text, cite(t.scenarioGroups, { scenario, group: "featured" }));
  const ifKnown = (value: number | null, format: (value: number) => string): Fact | undefined =>
    value === null ? undefined : stated(format(value));
  const times = (value: number): string => significant(value, 2);
  const meanRatio = ifKnown(total.mean_ratio, times);
  return {
    placeCount: stated(whole(total.places)),
    date: stated(dateSpan([total.first_date, total.date])),
    confirmedDate: stated(dateSpan(scenarioRows(data, scenario).map((row) => row.confirmed_date))),
    infections: stated(approximate(total.infections)),
    infectionsLower: stated(approximate(total.infections_lower)),
    infectionsUpper: ifKnown(total.infections_upper, approximate) ?? stated(NO_BOUND),
    meanRatio,
    meanRatioLower: ifKnown(total.mean_ratio_lower, times),
    meanRatioUpper: ifKnown(total.mean_ratio_upper, times) ?? (meanRatio && stated(NO_BOUND)),
    pooledRatio: meanRatio && ifKnown(total.ratio, times),
    meanPrevalence: ifKnown(total.mean_prevalence, percent),
    meanPrevalenceLower: ifKnown(total.mean_prevalence_lower, percent),
    meanPrevalenceUpper: ifKnown(total.mean_prevalence_upper, percent),
  } satisfies Record<string, Fact | undefined>;
}

export function placeFacts(row: Row<typeof summary>) {
  const stated = (text: string): Fact => fact(text, cite(summary, { place: row.place }));
  return {
    date: stated(longDate(row.date)),
    deaths: stated(whole(row.deaths)),
    confirmed: stated(whole(row.confirmed)),
    infections: stated(approximate(row.infections)),
    infectionsLower: stated(approximate(row.infections_lower)),
    infectionsUpper: stated(row.infections_upper === null ? NO_BOUND : approximate(row.infections_upper)),
    prevalence: stated(percent(row.prevalence)),
    prevalenceLower: stated(percent(row.prevalence_lower)),
    prevalenceUpper: stated(percent(row.prevalence_upper)),
    ratio: stated(significant(row.ratio, 2)),
  } satisfies Record<string, Fact>;
}
