import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";

const singleYear = c.count("years", "Single year of age");

export const ungroupedIfr = defineTable({
  name: "ungrouped_ifr",
  description: "The reference IFRs by single year of age",
  key: ["age"],
  columns: {
    age: singleYear,
    ...c.ifrInterval,
    shape: c.text("spline, as in the paper, or positive"),
    reference: c.optional(c.text("Place whose life table the IFRs belong to")),
  },
});

export const smoothedLifeExpectancy = defineTable({
  name: "smoothed_life_expectancy",
  description: "Life expectancy as the mapping reads it: for the grid mapping, the smoothing spline at its knots",
  key: ["place", "age"],
  columns: {
    place: c.place,
    iso3: c.iso3,
    age: c.count("years", "Exact age"),
    ex: { type: "number", unit: "years", description: "Remaining life expectancy" },
  },
});

export const matchedAges = defineTable({
  name: "matched_ages",
  description: "For each single year of age, the reference age with the same remaining life expectancy",
  key: ["place", "age"],
  columns: {
    place: c.place,
    age: singleYear,
    reference_age: c.optional({
      type: "number",
      unit: "years",
      description: "Matched age; missing where the grid mapping filled a gap",
    }),
    ifr: c.ifrInterval.ifr,
    matched_at: c.later(
      c.amount("years", "The place's exact age in the match. The grid mapping writes it to an earlier year"),
    ),
    ex: c.later({ type: "number", unit: "years", description: "The years left at that age in the place" }),
    reference_ex: c.later({ type: "number", unit: "years", description: "The years left at the reference age" }),
  },
});

export const scaledIfr = defineTable({
  name: "scaled_ifr",
  description: "IFRs by age group, mapped to every place that has a life table",
  key: ["place", "age"],
  columns: { place: c.place, iso3: c.iso3, age: c.ageGroup, ...c.ifrInterval },
});

export const unplacedAges = defineTable({
  name: "unplaced_ages",
  description: "Places in which the grid mapping found no match for some reference ages",
  key: ["place"],
  columns: { place: c.place, unplaced: c.count("ages", "Reference ages left unplaced") },
});

export const deathShares = defineTable({
  name: "death_shares",
  description: "Each age group's share of a place's deaths, beside its IFR",
  key: ["place", "age"],
  columns: {
    place: c.place,
    age: c.ageGroup,
    split: c.text("The split that was used"),
    share: c.amount("fraction", "Share of deaths"),
    share_lower: c.amount("fraction", "Share used for the lower infection bound"),
    share_upper: c.amount("fraction", "Share used for the upper infection bound"),
    ...c.ifrInterval,
  },
});

export const infectionsPerDeath = defineTable({
  name: "infections_per_death",
  description: "Equation 3 for a single death",
  key: ["place"],
  columns: { place: c.place, per_death: c.perDeathInterval.per_death },
});

export const boundsPerDeath = defineTable({
  name: "bounds_per_death",
  description: "Table infections_per_death with its bounds",
  key: ["place"],
  columns: { place: c.place, ...c.perDeathInterval },
});

export const infections = defineTable({
  name: "infections",
  description: "The central estimate for every place and day with a death count",
  key: ["place", "date"],
  columns: {
    place: c.place,
    date: c.date,
    deaths: c.deaths,
    infections: c.infectionsInterval.infections,
    prevalence: c.prevalenceInterval.prevalence,
  },
});

export const infectionsByAge = defineTable({
  name: "infections_by_age",
  description: "Equation 3 term by term: every day for the places in the figures, and the last day for the others",
  key: ["place", "date", "age"],
  columns: {
    place: c.place,
    date: c.date,
    age: c.ageGroup,
    deaths: c.amount("people", "Deaths in the age group, unrecorded ones included"),
    ifr: c.ifrInterval.ifr,
    infections: c.infectionsInterval.infections,
    prevalence: c.prevalenceInterval.prevalence,
  },
});
