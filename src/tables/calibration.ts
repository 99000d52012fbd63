// The inputs and steps of the method `calibrated`.
import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";

const country = c.text("The country that the place lies in, or is");
const round = {
  line: c.count("line", "The round's line in the source calibration"),
  used_for: c.text("regions, or country if it updates the whole country's own estimate"),
} as const;
const prior = {
  prior: c.amount("people", "A(U): the estimate before the survey"),
  undercount_sd: c.amount("log ratio", "s: the standard deviation of its logarithm that comes from the undercount"),
} as const;
const sd = c.optional(
  c.amount("log ratio", "The standard deviation of ln(infections) after the survey; missing without deaths"),
);
const surveyFactor = c.amount("factor", "What the survey multiplies the estimate by, before truncation");

export const calibrationPlaces = defineTable({
  name: "calibration_places",
  description: "Each place's country, and how many survey rounds update it",
  key: ["place"],
  columns: {
    place: c.place,
    country,
    is_region: c.flag("Whether the place is a part of its country"),
    country_population: c.optional(c.amount("people", "Nc: the country's population")),
    rounds: c.count("rounds", "The rounds that update the place"),
  },
});

export const countryDeaths = defineTable({
  name: "country_deaths",
  description: "R: the recorded deaths of each country whose regions are calibrated",
  key: ["country", "date"],
  columns: {
    country,
    date: c.date,
    deaths: c.deaths,
    role: c.role,
    line: c.count("line", "Line in that source; of a sum, the first"),
    lines: c.later(c.text("All the lines that add up to it")),
  },
});

export const roundCounts = defineTable({
  name: "round_counts",
  description: "Each calibrating round with the counts of the places that it covers, seven days after its middle day",
  key: ["line", "used_for", "place"],
  columns: {
    ...round,
    place: c.place,
    surveyed: c.text("The place that the round names: that one, or its country"),
    middle_day: c.day("Middle day of the round"),
    date: c.day("Day of the counts"),
    deaths: c.deaths,
    confirmed: c.confirmed,
    ...c.surveyInterval,
  },
});

export const countryChoices = defineTable({
  name: "country_choices",
  description:
    "Infections for each death under each choice, in each calibrated country that has no estimate of its own",
  key: ["country", "ifr_set", "mapping", "split"],
  columns: { country, ...c.choices, per_death: c.perDeathInterval.per_death },
});

export const countryPerDeath = defineTable({
  name: "country_per_death",
  description: "Infections for each death in each country whose regions are calibrated",
  key: ["country"],
  columns: { country, per_death: c.amount("ratio", "kc: as k, with the country's own age structure") },
});

const spread = c.optional(
  c.amount("people", "R × kc × N ÷ Nc; missing if the undercount follows the recorded deaths alone"),
);

export const priors = defineTable({
  name: "priors",
  description: "The estimate before the survey, for every place and day with a death count",
  key: ["place", "date"],
  columns: { place: c.place, date: c.date, ...prior, spread },
});

export const roundPriors = defineTable({
  name: "round_priors",
  description: "The estimate before the survey, for each row of table round_counts",
  key: ["line", "used_for", "place"],
  columns: { ...round, place: c.place, ...prior },
});

export const updates = defineTable({
  name: "updates",
  description: "How the survey changes the estimate, for every place and day with a death count",
  key: ["place", "date"],
  columns: { place: c.place, date: c.date, survey_factor: surveyFactor, sd },
});

export const calibration = defineTable({
  name: "calibration",
  description: "Each place on its last day, before and after the survey",
  key: ["place"],
  columns: {
    place: c.place,
    ...prior,
    survey_factor: surveyFactor,
    scale: c.amount("factor", "λ: how far the variance is widened because the rounds disagree"),
    sd,
    spread,
    rounds: calibrationPlaces.columns.rounds,
    surveyed: c.flag("Whether a round was held in the place itself"),
    contradicts: c.later(c.text("A round whose limits lie wholly outside the place's interval on that round's day")),
  },
});

export const calibrationRounds = defineTable({
  name: "calibration_rounds",
  description: "Each calibrating round beside the estimate before and after it. These are no test of the result",
  key: ["line", "used_for"],
  columns: {
    ...round,
    place: c.text("The place that the round names"),
    country,
    date: c.day("Middle day of the round"),
    ...c.surveyInterval,
    deaths_date: c.day("Day of the deaths"),
    deaths: c.deaths,
    prevalence_before: c.amount("fraction", "The estimate before the survey ÷ population"),
    prevalence_after: c.amount("fraction", "The estimate after it ÷ population"),
    miss: { type: "number", unit: "log ratio", description: "y: ln(survey ÷ the estimate before)" },
    noise: c.amount("log ratio", "The standard deviation of the round's own error, √v"),
    truncated_before: c.later(c.amount("fraction", "prevalence_before, truncated as prevalence_after is")),
  },
});
