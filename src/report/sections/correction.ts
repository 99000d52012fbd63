// What the model adds to the paper's: unrecorded deaths, and the day of infection.
import { indexBy } from "../../common/collections.ts";
import { dateSpan, longDate } from "../../common/dates.ts";
import { percent, plural } from "../../common/format.ts";
import { calibrationRounds } from "../../tables/calibration.ts";
import { cite } from "../../tables/citation.ts";
import { undercount } from "../../tables/correction.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type Block, fact, paragraph, type Section } from "../document.ts";

const BASES = {
  excess: "Excess deaths give the undercount of",
  recorded: "A given share of recorded deaths sets that of",
  none: "There is no correction, for lack of excess deaths, in",
};

export function undercountSection(data: ReportData): Section | undefined {
  if (!data.methodSettings.corrected) return undefined;
  const counted = Object.entries(BASES).flatMap(([basis, words]): Block[] => {
    const places = data.undercount.filter((row) => row.basis === basis).length;
    return places > 0 ? [paragraph`${words} ${fact(plural(places, "place"), cite(undercount, { basis }))}.`] : [];
  });
  const days = data.undercount.flatMap(({ date }) => date ?? []);
  return {
    id: "undercount",
    title: "Unrecorded deaths",
    blocks: [
      paragraph`The undercount is a place’s excess deaths divided by its recorded deaths, and at least one. ${data.earlierUndercount.length > 0 ? "All days of the pandemic’s first year have the same undercount, and later days have their own. So a cumulative estimate can fall. A" : "The same undercount is used for all of the place’s days. A"} region without excess deaths of its own takes its country’s.`,
      ...counted,
      ...(days.length > 0
        ? [
            paragraph`The undercount is that of ${fact(dateSpan(days), cite(undercount, { basis: "excess" }))}. That is the last day with excess deaths up to the analysis’s last day, or up to the end of the pandemic’s first year if that is later. So a file of deaths that ends on another day can give another undercount.`,
          ]
        : []),
      ...figureBlocks(data, "undercount"),
    ],
  };
}

export function calibrationSection(data: ReportData): Section | undefined {
  const rounds = [...indexBy(data.calibrationRounds, ({ line }) => line).values()];
  if (rounds.length === 0) return undefined;
  const source = cite(calibrationRounds);
  const table = {
    title: "The survey rounds that calibrate the estimate",
    header: ["Place", "Middle day", "Line", "Survey", "Estimate before", "Estimate after"],
    rows: rounds.map((row) => [
      row.place,
      longDate(row.date),
      String(row.line),
      ...[row.survey, row.prevalence_before, row.prevalence_after].map((share) => percent(share)),
    ]),
    textColumns: 2,
    note: "The estimates are for seven days after each round’s middle day. They were fitted to these rounds, so their agreement is no test.",
    source,
  };
  return {
    id: "calibration",
    isOpen: true,
    title: "What the survey changes",
    blocks: [
      paragraph`Most of the model’s error is shared by all regions of a country. So the ${fact(plural(rounds.length, "round"), source)} of the survey
        update the regions that were not surveyed too. The result inherits any bias of the survey, such as fading antibodies.`,
      ...figureBlocks(data, "calibration"),
      { table },
    ],
  };
}

export function incidenceSection(data: ReportData): Section | undefined {
  const blocks = figureBlocks(data, "incidence", "curves");
  return blocks.length > 0 ? { id: "incidence", title: "When the infections happened", blocks } : undefined;
}
