// The inputs of the method `corrected`.
import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";

const excess = (description: string) => c.optional({ type: "number", unit: "people", description });

export const undercount = defineTable({
  name: "undercount",
  description: "How many deaths there were for each one recorded, and the rows that this comes from",
  key: ["place"],
  columns: {
    place: c.place,
    undercount: c.amount("ratio", "U: all deaths ÷ recorded deaths"),
    undercount_sd: c.amount("log ratio", "s: the standard deviation of ln U"),
    undercount_lower: c.amount("ratio", "U at the lower limit of the excess deaths"),
    undercount_upper: c.amount("ratio", "U at the upper limit of the excess deaths"),
    doubtful: c.flag("Whether U is above 2 while its lower limit is 1"),
    basis: c.text("excess; recorded, for a share that was given; or none, for a U of 1"),
    excess_of: c.optional(c.text("Place whose excess deaths are used: a region takes its country's")),
    date: c.optional(c.day("Day of the excess deaths")),
    excess: excess("Cumulative excess deaths"),
    excess_lower: excess("Their lower 95% limit"),
    excess_upper: excess("Their upper 95% limit"),
    excess_line: c.optional(c.count("line", "Their line in the source excessDeaths")),
    recorded_deaths: c.optional(c.amount("people", "R: the deaths recorded by that day")),
    recorded_role: c.optional(c.text("The source of R: deaths, or excessDeaths if that lacks the day or is partial")),
    recorded_line: c.optional(c.count("line", "The line of R there; of a sum, the first")),
    partial_deaths: c.later(c.amount("people", "The count in the file of deaths, if it is under two thirds of R")),
    problem: c.optional(c.text("Why the basis is none")),
    partial_of: c.later(
      c.amount("people", "The recorded deaths in the file of excess deaths that partial_deaths was compared with"),
    ),
    partial_date: c.later(c.day("The day of that comparison")),
    excess_lines: c.later(c.text("All the lines that add up to the excess deaths")),
    recorded_from: c.later(
      c.text("As JSON, the count that gives R, or the two that it lies between, with their lines"),
    ),
  },
});

/** An entry of the column recorded_from. */
export interface CitedCount {
  date: string;
  deaths: number;
  lines: string | null;
}

const { place: _, ...ofExcess } = undercount.columns;

export const earlierUndercount = defineTable({
  name: "earlier_undercount",
  description:
    "The undercount of earlier days, in an analysis that runs past 2020. Table undercount has each place's last day",
  key: ["excess_of", "from"],
  columns: {
    ...ofExcess,
    excess_of: c.text("Place whose excess deaths these are"),
    from: c.day(
      "The first day that it is used for; the undercount of 31 December 2020 is used for all days before too",
    ),
  },
});

export const pooledChoices = defineTable({
  name: "pooled_choices",
  description: "Infections for each death under each of the choices that the method corrected pools",
  key: ["place", "ifr_set", "mapping"],
  columns: { place: c.place, ...c.choices, per_death: c.perDeathInterval.per_death },
});

export const perDeath = defineTable({
  name: "per_death",
  description: "Infections for each death under the method corrected",
  key: ["place"],
  columns: { place: c.place, per_death: c.amount("ratio", "k: the geometric mean over the pooled choices") },
});

export const uncertainty = defineTable({
  name: "uncertainty",
  description: "What makes each place's interval wide, under corrected and calibrated",
  key: ["place", "source"],
  columns: {
    place: c.place,
    source: c.text("model, undercount or few-deaths; a survey adds region, survey-bias and survey-noise"),
    share: c.amount("fraction", "Its share of the variance of ln(infections)"),
    width_without: c.amount("ratio", "The upper bound ÷ the lower without it, truncated again"),
  },
});
