import { unique } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { percent, significant } from "../../common/format.ts";
import { isCountry } from "../../inputs/places/match.ts";
import { scaledIfrByChoice } from "../../tables/by-choice.ts";
import { type Citation, cite } from "../../tables/citation.ts";
import { bias } from "../../tables/sensitivity.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type Block, fact, type Inline, paragraph, prose, type Section } from "../document.ts";
import { scenarioFacts } from "../headline.ts";
import type { SupplementTable } from "../supplement-tables.ts";
import { scenarioCautions } from "./caveats.ts";

export function sensitivitySection(data: ReportData): Section {
  const outcome = (scenario: string): Inline[] => {
    const { infections, infectionsLower, infectionsUpper } = scenarioFacts(data, scenario);
    return prose`${infections} infections (${infectionsLower} to ${infectionsUpper})`;
  };
  const lifeTables = unique(data.places.filter(({ featured }) => featured).map(({ life_table }) => life_table));
  const scaledRows = (ifr_set: string): Citation =>
    cite(scaledIfrByChoice, { ifr_set, mapping: data.params.mapping, place: lifeTables });
  const lagged = scenarioFacts(data, "time-to-death");
  const compared = data.sets.filter(({ name }) => data.scenarios.some(({ scenario }) => scenario === `ifr-${name}`));
  return {
    id: "sensitivity",
    title: "Other assumptions",
    blocks: [
      paragraph`The main model gives ${outcome("main")} in the places shown. If the reference IFRs are taken as they are, with no
        mapping, it gives ${outcome("unadjusted")}.`,
      ...scenarioCautions(data, ["unadjusted", ...compared.map(({ name }) => `ifr-${name}`)]),
      ...figureBlocks(data, "s3", "s4"),
      ...compared.map(
        ({ name, label }) =>
          paragraph`With ${fact(`the IFRs of ${label}`, scaledRows(name))}, the model gives ${outcome(`ifr-${name}`)}.`,
      ),
      ...figureBlocks(data, "s5", "s6", "s7"),
      ...(lagged.meanRatio
        ? [
            paragraph`People die some time after they are infected. Compared with the cases confirmed by ${lagged.confirmedDate}, the same
              estimates give a mean ratio of ${lagged.meanRatio} (interval ${lagged.meanRatioLower!} to ${lagged.meanRatioUpper!}).`,
          ]
        : []),
      ...figureBlocks(data, "s8"),
      ...biasBlocks(data),
    ],
  };
}

function biasBlocks(data: ReportData): Block[] {
  if (data.bias.length === 0) return [];
  const isNational = data.bias.every((row) =>
    data.places.some((known) => known.place === row.place && isCountry(known)),
  );
  return [
    paragraph`Local antibody surveys can be compared with the ${isNational ? "national estimate" : "estimate for the place that they lie in"}. The bias factor B is the share of deaths that must have
      been recorded for both to be right. A very small B suggests that the survey does not represent the ${isNational ? "country" : "place"}. Above one, the estimate exceeds the survey, which unrecorded deaths cannot explain.`,
    {
      table: {
        title: "Bias analysis",
        header: [
          "Survey",
          "Place",
          "Date",
          "Survey result",
          isNational ? "National estimate" : "Estimate",
          "B",
          "B, lower",
          "B, upper",
        ],
        rows: data.bias.map((row) => [
          ...[row.name, row.place, longDate(row.date), percent(row.survey), percent(row.prevalence)],
          ...[row.bias, row.bias_lower, row.bias_upper].map((factor) => significant(factor, 2)),
        ]),
        textColumns: 3,
        note: "The last two columns use the lower and the upper bound of infections.",
        source: cite(bias),
      },
    },
  ];
}

export const inputsSection = (data: ReportData, tables: SupplementTable[]): Section => ({
  id: "rates",
  title: "Fatality rates and the age of deaths",
  blocks: [...figureBlocks(data, "s1"), ...tables.map((table) => ({ table })), ...figureBlocks(data, "s2")],
});
