import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";

const scenario = c.text(
  "main, unadjusted, time-to-death, ifr- and the name of another IFR set, or one of the config's",
);
const flags = c.later(c.text("The estimate's flags, separated by spaces"));
const survey = c.amount("fraction", "The survey's result");

export const scenarios = defineTable({
  name: "scenarios",
  description: "Each place on its last day under the main model, appendices 4 to 6 and the config's scenarios",
  key: ["scenario", "place"],
  columns: {
    scenario,
    place: c.place,
    date: c.date,
    confirmed_date: c.day("Day of the confirmed cases"),
    confirmed: c.confirmed,
    ...c.infectionsInterval,
    ...c.prevalenceInterval,
    ratio: c.ratio,
    ratio_lower: c.optional(c.amount("ratio", "Lower bound of the ratio")),
    ratio_upper: c.optional(c.amount("ratio", "Upper bound of the ratio")),
    flags,
  },
});

export const scenarioFlags = defineTable({
  name: "scenario_flags",
  description: "Table flags under each scenario",
  key: ["scenario", "place", "flag"],
  columns: { scenario, place: c.place, ...c.flagColumns },
});

export const scenarioChoices = defineTable({
  name: "scenario_choices",
  description: "What the main estimate and each of the config's scenarios rest on",
  key: ["scenario"],
  columns: {
    scenario,
    method: c.method,
    ifr_sets: c.text("The IFR sets, by their names in table ifr_sets"),
    mapping: c.text("The mappings"),
    split: c.choices.split,
    recorded: c.optional(c.amount("fraction", "Share of deaths recorded, if the scenario sets it")),
    lag: c.count("days", "How long before the deaths the confirmed cases are counted"),
  },
});

export const scenarioPrevalence = defineTable({
  name: "scenario_prevalence",
  description: "Prevalence by day under each scenario, for the places in the figures",
  key: ["scenario", "place", "date"],
  columns: { scenario, place: c.place, date: c.date, ...c.prevalenceInterval },
});

export const bias = defineTable({
  name: "bias",
  description:
    "Equation 4: the share of deaths that must have been recorded for a local survey to be right for the whole country",
  key: ["name"],
  columns: {
    name: c.text("Name of the survey"),
    place: c.place,
    date: c.date,
    survey,
    ...c.prevalenceInterval,
    bias: c.amount("ratio", "B: the estimate from recorded deaths ÷ the survey's result"),
    bias_lower: c.amount("ratio", "B at the lower infection bound"),
    bias_upper: c.amount("ratio", "B at the upper infection bound"),
    recorded: c.amount("fraction", "The share of deaths that the analysis takes to be recorded, to compare with B"),
    estimate: c.amount("fraction", "The analysis's own prevalence, after any correction"),
  },
});

export const deathPattern = defineTable({
  name: "death_pattern",
  description: "Appendix 3: profiles of death rates by age, each scaled to sum to one",
  key: ["profile", "age"],
  columns: {
    profile: c.text("Code of a profile; mean for their average; authors for the pattern that the model uses"),
    age: c.ageGroup,
    share: c.amount("fraction", "Share of the profile"),
  },
});

export const variants = defineTable({
  name: "variants",
  description: "Each place on its last day under every combination of IFR set, mapping and split",
  key: ["place", "ifr_set", "mapping", "split"],
  columns: {
    place: c.place,
    ...c.choices,
    ...c.perDeathInterval,
    infections: c.infectionsInterval.infections,
    share_under_60: c.amount("fraction", "Share of deaths that the split puts below age 60"),
  },
});

export const methods = defineTable({
  name: "methods",
  description: "Each place on its last day under each named method",
  key: ["place", "method"],
  columns: {
    place: c.place,
    method: c.method,
    ...c.infectionsInterval,
    ...c.prevalenceInterval,
    ratio: c.ratio,
    flags,
  },
});

export const totals = defineTable({
  name: "totals",
  description: "The group all of table groups, under each named method",
  key: ["method"],
  columns: {
    method: c.method,
    places: c.count("places", "Places added up"),
    deaths: c.deaths,
    confirmed: c.confirmed,
    population: c.population,
    infections: c.infectionsInterval.infections,
    infections_lower: c.infectionsInterval.infections_lower,
    infections_upper: c.amount(
      "people",
      "Upper bound. It leaves out the places that have none, but for their confirmed cases",
    ),
    ...c.prevalenceInterval,
    doubtful: c.amount("people", "The part of the infections that lies in places with a doubtful undercount"),
  },
});

export const assumptions = defineTable({
  name: "assumptions",
  description: "How far each assumption, changed alone, moves a place's estimate",
  key: ["place", "assumption", "choice"],
  columns: {
    place: c.place,
    assumption: c.text("IFR set, IFR limits (under corrected, Undercount), Mapping or Split"),
    choice: c.text("The value of the assumption"),
    infections: c.infectionsInterval.infections,
    factor: c.amount("ratio", "This estimate ÷ the main one"),
  },
});

export const recovery = defineTable({
  name: "recovery",
  description: "Estimates from simulated deaths against the infections behind them",
  key: ["place"],
  columns: {
    place: c.place,
    deaths: c.deaths,
    true_infections: c.amount("people", "Simulated cumulative infections"),
    ...c.infectionsInterval,
    error: { type: "number", unit: "fraction", description: "Estimate ÷ truth − 1" },
  },
});

export const validation = defineTable({
  name: "validation",
  description: "How each combination of choices fares against confirmed cases, surveys and deaths by age",
  key: ["ifr_set", "mapping", "split", "lag"],
  columns: {
    ...c.choices,
    lag: c.count("days", "How long after the cases or the survey the deaths are counted"),
    countries: c.count("places", "Places with 100 deaths or more"),
    below_confirmed: c.count("places", "Of those, how many have fewer estimated infections than confirmed cases"),
    survey_countries: c.count("places", "Countries with a survey"),
    survey_error: c.optional(c.amount("factor", "Median error factor against the surveys")),
    survey_rounds: c.count("rounds", "Survey rounds compared"),
    survey_coverage: c.optional(c.amount("fraction", "Share of rounds whose result lies within the interval")),
    age_countries: c.count("places", "Countries with 200 deaths or more by age, and a group boundary at 60"),
    age_error: c.optional(c.amount("factor", "Median error factor in the share of deaths under 60")),
  },
});

export const surveyEstimates = defineTable({
  name: "survey_estimates",
  description: "Each survey round beside the estimate for its middle day, under published and refined",
  key: ["method", "line"],
  columns: {
    method: c.method,
    line: c.count("line", "Line in the source"),
    place: c.place,
    date: c.date,
    survey,
    ...c.prevalenceInterval,
  },
});
