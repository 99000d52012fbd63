// The quantities that the paper's text speaks of. A number is a formula over cells, and a name or a day is looked up.

import { groupBy, isNonEmpty, type NonEmpty } from "../../common/collections.ts";
import { dayOf } from "../../common/dates.ts";
import { list } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import { ageLabel } from "../../model/ages.ts";
import { type Citation, cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { call, cell, type Find, type Term } from "../terms.ts";

/** The value is undefined if the analysis lacks what it needs. */
type Found = { value: number | string | undefined; source: Citation };
export type Measure = Term | ((find: Find) => Term | Found);

type ScenarioRow = Row<typeof t.scenarios>;
type Column = keyof ScenarioRow & `${"infections" | "prevalence" | "ratio" | "confirmed"}${"" | "_lower" | "_upper"}`;

const featuredIn = (find: Find): string[] => find(t.places, { featured: true }).map(({ place }) => place);

/** Measures of one scenario. Without `places`, they cover the places in the figures. */
export function inScenario(scenario: string) {
  const at = (place: string, column: Column): Term => cell(t.scenarios, { scenario, place }, column);
  const over =
    (read: (rows: NonEmpty<ScenarioRow>) => Found["value"]): Measure =>
    (find) => {
      const where = { scenario, place: featuredIn(find) };
      const rows = find(t.scenarios, where);
      return { value: isNonEmpty(rows) ? read(rows) : undefined, source: cite(t.scenarios, where) };
    };
  return {
    at,
    mean: (column: `${"ratio" | "prevalence"}${"" | "_lower" | "_upper"}`): Term =>
      cell(t.scenarioGroups, { scenario, group: "featured" }, `mean_${column}`),
    least: (column: Column, places: string[]): Term => call("min", ...places.map((place) => at(place, column))),
    most: (column: Column, places: string[]): Term => call("max", ...places.map((place) => at(place, column))),
    below: (column: Column, limit: number): Measure =>
      over((rows) => list(rows.flatMap((row) => ((row[column] ?? limit) < limit ? row.place : [])).sort())),
    leader: (column: Column): Measure => over((rows) => rows.reduce((a, b) => (b[column]! > a[column]! ? b : a)).place),
    confirmedDate: over(([first]) => first.confirmed_date),
    lag: over(([first]) => dayOf(first.date) - dayOf(first.confirmed_date)),
  };
}

const ofPlace = (place: string, column: "deaths" | "confirmed" | "population"): Term =>
  cell(t.summary, { place }, column);

export const ofFeatured = (column: "places" | "date"): Term => cell(t.groups, { group: "featured" }, column);

export const caseFatality =
  (end: "min" | "max"): Measure =>
  (find) =>
    call(end, ...featuredIn(find).map((place) => call("/", ofPlace(place, "deaths"), ofPlace(place, "confirmed"))));

export const populationRatio = (larger: string, smaller: string): Term =>
  call("/", ofPlace(larger, "population"), ofPlace(smaller, "population"));

/** The first day of the place's last unbroken spell with the highest prevalence. */
export const leadsSince =
  (place: string): Measure =>
  (find) => {
    const days = [...groupBy(find(t.scenarioPrevalence, { scenario: "main" }), ({ date }) => date)];
    const leads = days.map(
      ([, rows]) => rows.reduce((a, b) => (b.prevalence! > a.prevalence! ? b : a)).place === place,
    );
    const last = leads.lastIndexOf(true);
    const first = last < 0 ? -1 : leads.lastIndexOf(false, last) + 1;
    const date = [days[first - 1]?.[0], days[first]?.[0]].filter((day) => day !== undefined);
    return { value: days[first]?.[0], source: cite(t.scenarioPrevalence, { scenario: "main", date }) };
  };

export const survey = (name: string, column: keyof Row<typeof t.bias>): Term => cell(t.bias, { name }, column);

export const deathsForEachRecorded = (name: string): Term => call("/", 1, survey(name, "bias"));

export const deathsForEachMissed = (name: string): Term => call("/", 1, call("-", 1, survey(name, "bias_upper")));

export const leastUndercount: Term = call("/", 1, call("max", cell(t.bias, {}, "bias")));

/** The age groups from `from` on in which one set's central IFR is below, or above, another's. */
export const agesWhere =
  (set: string, side: "below" | "above", other: string, from: number): Measure =>
  (find) => {
    const own = find(t.ifrSets, { ifr_set: set }).filter(({ age }) => age >= from);
    const ages = own.map(({ age }) => age);
    const found = own.filter(({ age, ifr }) =>
      find(t.ifrSets, { ifr_set: other, age }).some((row) => (side === "below" ? ifr < row.ifr : ifr > row.ifr)),
    );
    return {
      value: list(found.map(({ age }) => ageLabel(age, ages))) || undefined,
      source: cite(t.ifrSets, { ifr_set: [set, other], age: ages }),
    };
  };
