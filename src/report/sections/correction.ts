// What the model adds to the paper's: unrecorded deaths, a survey, and the day of infection.

import { entryOf, groupBy, indexBy, unique } from "../../common/collections.ts";
import { dateSpan, longDate } from "../../common/dates.ts";
import { percent, plural } from "../../common/format.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { known } from "../../tables/views.ts";
import type { ReportData } from "../data.ts";
import { figureBlocks, tally } from "../data.ts";
import type { Section } from "../document.ts";
import { factsOf, given, paragraph, prose } from "../document.ts";

const BASES = {
  excess: "Excess deaths give the undercount of",
  recorded: "A given share of deaths recorded sets the undercount of",
  none: "There is no correction, for lack of excess deaths, in",
};

export function undercountSection(data: ReportData): Section | undefined {
  if (!data.methodSettings.corrected) return undefined;
  const counted = [...groupBy(data.undercount, ({ basis }) => basis)].flatMap(([basis, [first, second]]) => {
    const where = second ? tally(data, `basis ${basis}`, (count) => plural(count, "place")) : given(first.place);
    return prose`${entryOf(BASES, basis) ?? ""} ${where}. `;
  });
  const ofExcess = known(data.undercount, "date");
  const days = unique(ofExcess.map(({ date }) => date));
  const rules = [
    "The undercount is the excess deaths divided by the recorded deaths of the same day, and at least one.",
    data.earlierUndercount.length > 0
      ? "All days of 2020 have the same undercount, and later days have their own. So a cumulative estimate can fall."
      : `One value is used for all of a place’s days. It is measured on ${days.length > 1 ? "a day from " : ""}${days.length > 0 && dateSpan(days)}.`,
    ofExcess.some((row) => row.excess_of !== row.place) &&
      "A region without excess deaths of its own takes its country’s.",
  ];
  return {
    id: "undercount",
    title: "Unrecorded deaths",
    blocks: [
      paragraph`${counted}${ofExcess.length > 0 ? given(rules.filter(Boolean).join(" ")) : ""}`,
      ...figureBlocks(data, "undercount"),
    ],
  };
}

export function calibrationSection(data: ReportData): Section | undefined {
  const rounds = [...indexBy(data.calibrationRounds, ({ line }) => line).values()];
  if (rounds.length === 0) return undefined;
  const table = {
    title: "The survey rounds that calibrate the estimate",
    header: ["Place", "Middle day", "Line", "Survey", "Estimate before", "Estimate after"],
    rows: rounds.map((row) => {
      const stated = factsOf(t.calibrationRounds, row);
      const shares = (["survey", "truncated_before", "prevalence_after"] as const).map((column) =>
        stated(column, percent),
      );
      return [row.place, longDate(row.date), String(row.line), ...shares];
    }),
    textColumns: 3,
    note: "The estimates are for seven days after each round’s middle day. The later one was fitted to these rounds, so any agreement is no test.",
    source: cite(t.calibrationRounds),
  };
  const spreads = data.calibration.some(({ rounds: count, surveyed }) => count > 0 && !surveyed);
  const words = paragraph`Most of the model’s error is shared by all regions of a country. So the survey also updates the regions that had no round of their own.`;
  return {
    id: "calibration",
    isOpen: true,
    title: "What the survey changes",
    blocks: [...(spreads ? [words] : []), ...figureBlocks(data, "calibration"), { table }],
  };
}

export const incidenceSection = (data: ReportData): Section => ({
  id: "incidence",
  title: "When the infections happened",
  blocks: figureBlocks(data, "incidence", "curves"),
});
