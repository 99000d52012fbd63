import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";

export const lifeExpectancy = defineTable({
  name: "life_expectancy",
  description: "Remaining life expectancy in every place that has a life table",
  key: ["place", "age"],
  columns: {
    place: c.place,
    iso3: c.iso3,
    age: c.count("years", "Exact age"),
    ex: c.amount("years", "Remaining life expectancy"),
  },
});

export const population = defineTable({
  name: "population",
  description: "People by age group",
  key: ["place", "age"],
  columns: { place: c.place, age: c.ageGroup, population: c.amount("people", "People in the age group") },
});

export const ifrSets = defineTable({
  name: "ifr_sets",
  description: "The reference IFRs as published, in their own age groups",
  key: ["ifr_set", "age"],
  columns: {
    ifr_set: c.ifrSet,
    label: c.text("How the set is cited"),
    reference: c.optional(c.text("Place whose life table the IFRs belong to")),
    age: c.ageGroup,
    ifr: c.amount("fraction", "Infection fatality rate; a printed zero stays zero here"),
    ifr_lower: c.amount("fraction", "Lower limit"),
    ifr_upper: c.amount("fraction", "Upper limit"),
    last_age: c.later(c.count("years", "The last year of a last group that starts below 80 and is not open")),
  },
});

export const places = defineTable({
  name: "places",
  description: "The places to estimate, most deaths first, each on its last day with a death count",
  key: ["place"],
  order: c.MOST_DEATHS_FIRST,
  columns: {
    place: c.place,
    iso3: c.iso3,
    date: c.date,
    deaths: c.deaths,
    confirmed: c.confirmed,
    population: c.population,
    until: c.day("The day asked for, or else the last in the file"),
    recorded: c.amount("fraction", "Share of deaths taken to be recorded (B in equation 4)"),
    recorded_source: c.optional(c.text("Where that share was given; missing if it was not")),
    life_table: c.text("Place whose life table is used"),
    age_structure: c.optional(c.text("Place whose age structure is used")),
    country: c.later(c.text("The country that a region lies in; missing for a country")),
    country_population: c.later(c.amount("people", "That country's population")),
    featured: c.flag("Whether the figures show the place"),
  },
});

export const placesWithin = defineTable({
  name: "places_within",
  description: "The places that lie inside another place with an estimate, such as a county and its state",
  key: ["place", "within"],
  columns: { place: c.place, within: c.text("A larger place that contains it") },
});

export const counts = defineTable({
  name: "counts",
  description: "Deaths and confirmed cases by place and day, as reported",
  key: ["place", "date"],
  columns: { place: c.place, date: c.date, deaths: c.optional(c.deaths), confirmed: c.confirmed },
});

export const falls = defineTable({
  name: "falls",
  description: "Days on which a cumulative count fell; the counts are kept as reported",
  key: ["place", "measure", "date"],
  columns: {
    place: c.place,
    measure: c.text("deaths or confirmed"),
    date: c.date,
    fall: c.amount("people", "How far the count fell from the one before"),
  },
});

export const observedDeaths = defineTable({
  name: "observed_deaths",
  description: "Reported deaths by age, in their own groups, for the split observed",
  key: ["place", "age"],
  columns: { place: c.place, age: c.ageGroup, deaths: c.deaths },
});

const inputRows = {
  role: c.role,
  name: c.text("The rows' name in the file"),
  line: c.count("line", "First line"),
  rows: c.count("rows", "Number of rows"),
  deaths: c.optional(c.amount("people", "Deaths that the rows have on their last day")),
} as const;

export const usedRows = defineTable({
  name: "used_rows",
  description: "The rows of the files of counts that were used, and the place that they went to",
  key: ["role", "name", "place"],
  columns: { ...inputRows, place: c.place },
});

export const leftOut = defineTable({
  name: "left_out",
  description: "Input rows that were not used, with the reason",
  key: ["role", "name", "reason"],
  columns: { ...inputRows, reason: c.text("Why the rows were left out") },
});

export const readings = defineTable({
  name: "readings",
  description: "How each file of counts was read",
  key: ["role"],
  columns: {
    role: c.role,
    layout: c.text("The layout that was recognised"),
    reading: c.text("Which columns were taken, and as what"),
  },
});

export const inputFlags = defineTable({
  name: "input_flags",
  description: "What had to be assumed of a place's rows; these join table flags",
  key: ["place", "flag"],
  columns: { place: c.place, ...c.flagColumns },
});

export const profileDeaths = defineTable({
  name: "profile_deaths",
  description: "The complete both-sex profiles of deaths by age from which the pattern is re-estimated",
  key: ["profile", "age"],
  columns: { profile: c.text("Code of the population and date"), place: c.place, age: c.ageGroup, deaths: c.deaths },
});

export const surveys = defineTable({
  name: "surveys",
  description: "Rounds of antibody surveys with a result above zero",
  key: ["line"],
  columns: {
    line: c.count("line", "Line in the source"),
    place: c.place,
    date: c.day("Middle day of the round"),
    ...c.surveyInterval,
  },
});

export const nationalAges = defineTable({
  name: "national_ages",
  description: "National tables of deaths by age, both sexes, in their own groups",
  key: ["place", "age"],
  columns: { place: c.place, age: c.ageGroup, deaths: c.deaths },
});

export const trueInfections = defineTable({
  name: "true_infections",
  description: "The infections from which simulated deaths were drawn",
  key: ["place"],
  columns: { place: c.place, true_infections: c.amount("people", "Simulated cumulative infections on the last day") },
});

export const sources = defineTable({
  name: "sources",
  description: "The input files, with their hashes and credits",
  key: ["role"],
  columns: {
    role: c.role,
    name: c.text("Name of the source in the config"),
    path: c.text("Where the file is, relative to the project; for a simulated file, relative to the report"),
    sha256: c.text("SHA-256 of the file's bytes"),
    url: c.optional(c.text("Where a pinned file is downloaded from")),
    credit: c.optional(c.text("Who made the data")),
    licence: c.optional(c.text("Terms of use")),
    year: c.later(c.count("year", "Year of publication")),
  },
});
