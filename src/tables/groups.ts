// Totals over places.

import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";
import { toColumns } from "./intervals.ts";
import { scenarios } from "./sensitivity.ts";

const group = c.text("all, featured, one of WHO's regions, or one of the config's groups");

const withBounds = <Name extends string>(name: Name, unit: string, meaning: string, bound = "bound") =>
  toColumns(name, (limit) =>
    c.optional(c.amount(unit, limit === "central" ? meaning : `${meaning}, at the ${limit} ${bound}`)),
  );

const totalColumns = {
  places: c.count("places", "Places counted. One that lies inside another place of the group is not"),
  date: c.day("The latest of the places' last days"),
  deaths: c.deaths,
  confirmed: c.confirmed,
  population: c.population,
  doubtful: c.amount("people", "The part of the infections that lies in places with a doubtful undercount"),
  infections: c.amount("people", "The sum of the places' estimates"),
  infections_lower: c.amount(
    "people",
    "Lower bound: under corrected and calibrated the 2.5th percentile of the sum, and otherwise the sum of the bounds",
  ),
  infections_upper: c.optional(c.amount("people", "Upper bound, likewise. A place that has none adds its estimate")),
  ...withBounds("prevalence", "fraction", "Infections ÷ population"),
  ...withBounds("ratio", "ratio", "Infections ÷ confirmed cases"),
  ...withBounds("mean_ratio", "ratio", "The mean of the places' ratios", "bound of each place; no 95% interval"),
  ...withBounds(
    "mean_prevalence",
    "fraction",
    "The mean of the places' prevalences",
    "bound of each place; no 95% interval",
  ),
  first_date: c.day("The earliest of the places' last days"),
} as const;

export const groupPlaces = defineTable({
  name: "group_places",
  description: "The places that each group counts",
  key: ["group", "place"],
  columns: { group, place: c.place },
});

export const groups = defineTable({
  name: "groups",
  description: "The total of each group of places, each place on its last day",
  key: ["group"],
  columns: { group, ...totalColumns },
});

export const scenarioGroups = defineTable({
  name: "scenario_groups",
  description: "Table groups under each scenario",
  key: ["scenario", "group"],
  columns: { scenario: scenarios.columns.scenario, group, ...totalColumns },
});
