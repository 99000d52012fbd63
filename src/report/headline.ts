// The headline numbers. The prose and numbers.tex both take them from here, so they cannot differ.

import { mustExist } from "../common/collections.ts";
import { dateSpan, longDate } from "../common/dates.ts";
import { approximate, list, MISSING, percent, significant, whole } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import * as t from "../tables/index.ts";
import type { InfectionColumns } from "../tables/intervals.ts";
import type { scenarios } from "../tables/sensitivity.ts";
import { type ReportData, rowsOfGroup } from "./data.ts";
import { factsOf, given, type Inline, prose } from "./document.ts";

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
  return prose` The upper bound leaves out ${given(list(place, MOST_UNBOUNDED))}: where no death was recorded, the model gives no bound, and counts only the confirmed cases, if any.`;
}

export const threeDigits = (value: number): string => significant(value, 3);
export const twoDigits = (value: number): string => significant(value, 2);

/** The estimate and its bounds, of a place or a group. */
export const infectionFacts = (
  stated: (column: keyof InfectionColumns, format: (value: number) => string) => Inline,
  format: (value: number) => string = approximate,
): [Inline, Inline, Inline] => [
  stated("infections", format),
  stated("infections_lower", format),
  stated("infections_upper", format),
];

/** "5 to 9", or "5 or more" without an upper bound. */
export const rangeOf = (lower: Inline, upper: Inline): Inline[] =>
  upper === MISSING ? prose`${lower} or more` : prose`${lower} to ${upper}`;

/** Over the places in the figures. A figure is undefined if one of them lacks cases or a population. */
export function scenarioFacts(data: ReportData, scenario: string) {
  const total = data.scenarioGroups.find((row) => row.scenario === scenario && row.group === "featured");
  const stated = factsOf(t.scenarioGroups, mustExist(total, `the total of scenario ${scenario}`));
  const ifKnown = (fact: Inline): Inline | undefined => (fact === MISSING ? undefined : fact);
  const [infections, infectionsLower, upper] = infectionFacts(stated);
  const meanRatio = ifKnown(stated("mean_ratio", twoDigits));
  return {
    placeCount: stated("places", whole),
    date: dateSpan(scenarioRows(data, scenario).map((row) => row.date)),
    confirmedDate: dateSpan(scenarioRows(data, scenario).map((row) => row.confirmed_date)),
    infections,
    infectionsLower,
    infectionsUpper: ifKnown(upper) ?? NO_BOUND,
    meanRatio,
    meanRatioLower: ifKnown(stated("mean_ratio_lower", twoDigits)),
    meanRatioUpper: ifKnown(stated("mean_ratio_upper", twoDigits)) ?? (meanRatio && NO_BOUND),
    pooledRatio: meanRatio && ifKnown(stated("ratio", twoDigits)),
    meanPrevalence: ifKnown(stated("mean_prevalence", percent)),
    meanPrevalenceLower: ifKnown(stated("mean_prevalence_lower", percent)),
    meanPrevalenceUpper: ifKnown(stated("mean_prevalence_upper", percent)),
  } satisfies Record<string, Inline | undefined>;
}

export function placeFacts(row: Row<typeof t.summary>) {
  const stated = factsOf(t.summary, row);
  const [infections, infectionsLower, upper] = infectionFacts(stated);
  return {
    date: stated("date", longDate),
    deaths: stated("deaths", whole),
    confirmed: stated("confirmed", whole),
    infections,
    infectionsLower,
    infectionsUpper: upper === MISSING ? NO_BOUND : upper,
    prevalence: stated("prevalence", percent),
    prevalenceLower: stated("prevalence_lower", percent),
    prevalenceUpper: stated("prevalence_upper", percent),
    ratio: stated("ratio", twoDigits),
  } satisfies Record<string, Inline>;
}
