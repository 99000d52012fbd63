// The tables that pass between the parts of a stage.

import { defineTable, type TableSpec } from "../engine/table.ts";
import * as c from "./columns.ts";
import { leftOut, places, population, sources } from "./inputs.ts";
import { estimates } from "./results.ts";

const fileColumns = {
  role: c.role,
  path: sources.columns.path,
  sha256: sources.columns.sha256,
  options: c.text("How the file is read, as JSON"),
} as const;

const filesOf = <const Name extends string>(name: Name, what: string): TableSpec<Name, typeof fileColumns> =>
  defineTable({
    name,
    description: `The sources of ${what}, with their reading options`,
    key: ["role"],
    columns: fileColumns,
  });

export const demographyFiles = filesOf("demography_files", "life tables and populations");
export const ifrFiles = filesOf("ifr_files", "IFRs");
export const countFiles = filesOf("count_files", "deaths, cases and what corrects them");
export const evidenceFiles = filesOf("evidence_files", "what the model is compared with");

export const ageStructures = defineTable({
  ...population,
  name: "age_structures",
  description: "People by age group, as the sources of populations give them",
  key: ["place", "age"],
});

export const openPopulations = defineTable({
  name: "open_populations",
  description:
    "The populations with a wide age group, or a last one that starts below 80, in the groups of their source",
  key: ["place", "age"],
  columns: {
    place: c.place,
    age: c.amount("years", "First year of the group"),
    count: c.amount("people", "People in the group"),
  },
});

export const ownDemography = defineTable({
  name: "own_demography",
  description: "The places in your own life tables and populations that are no countries, or that stand among regions",
  key: ["role", "place"],
  columns: { role: c.role, place: c.place, path: sources.columns.path, line: leftOut.columns.line },
});

const { featured: _, ...placeColumns } = places.columns;

export const estimatedPlaces = defineTable({
  name: "estimated_places",
  description: "Table places before the choice of those that the figures show",
  key: ["place"],
  order: c.MOST_DEATHS_FIRST,
  columns: placeColumns,
});

const leftOutOf = <const Name extends string>(name: Name, what: string): TableSpec<Name, typeof leftOut.columns> => ({
  ...leftOut,
  name,
  description: `The part of table left_out that comes from the ${what}`,
});

export const demographyLeftOut = leftOutOf("demography_left_out", "life tables and populations");
export const countsLeftOut = leftOutOf("counts_left_out", "counts");
export const evidenceLeftOut = leftOutOf("evidence_left_out", "evidence");

export const lastEstimates = defineTable({
  name: "last_estimates",
  description: "Table estimates on each place's last day",
  key: ["place"],
  columns: estimates.columns,
});

export const methodFlags = defineTable({
  name: "method_flags",
  description: "The flags that only the analysis's method can raise; these join table flags",
  key: ["place", "flag"],
  columns: { place: c.place, ...c.flagColumns },
});

const lineColumns = {
  input: c.text("deaths, cases, population, population by age, life expectancy or IFRs"),
  of: c.text("The place or IFR set"),
  name: c.text("The rows' name in the file; a sum has several"),
  role: c.role,
  line: c.count("line", "For counts, the line of the place's last day; otherwise the first line"),
  count: c.later({
    type: "number",
    unit: "people",
    description: "For deaths and cases, what these rows add to the total of that day",
  }),
  is_daily: c.later(c.flag("Whether that count is a sum of new counts, of which the line has the last")),
  lines: c.later(c.text("For counts, all the lines that add up to that count")),
} as const;

const linesOf = <const Name extends string>(name: Name, what: string): TableSpec<Name, typeof lineColumns> =>
  defineTable({
    name,
    description: `Where ${what} stand in their sources`,
    key: ["input", "of", "name"],
    columns: lineColumns,
  });

export const demographyLines = linesOf("demography_lines", "the life tables and populations");
export const ifrLines = linesOf("ifr_lines", "the IFRs that come from files");
export const countLines = linesOf("count_lines", "each place's deaths, cases and stated population");

export const charts = defineTable({
  name: "charts",
  description: "What each figure shows, from which a manuscript and the page draw it to their own size",
  key: ["id"],
  columns: {
    id: c.text("The figure"),
    label: c.text("Its label; for the figure of a place, that place"),
    title: c.text("Its title"),
    subtitle: c.text("The line below its title"),
    caption: c.text("How to read it"),
    svg: c.optional(c.text("SHA-256 of the SVG file that was drawn from it, if one was")),
    chart: c.text("The kind of chart, its axes and its values, as JSON"),
  },
});
