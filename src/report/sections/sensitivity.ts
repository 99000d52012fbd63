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

/** The paper's six appendices. One that the analysis has nothing for is left out. */
export function appendices(data: ReportData, tables: SupplementTable[]): Section[] {
  const outcome = (scenario: string): Inline[] => {
    const { infections, infectionsLower, infectionsUpper } = scenarioFacts(data, scenario);
    return prose`${infections} infections (${infectionsLower} to ${infectionsUpper})`;
  };
  const lifeTables = unique(data.places.filter(({ featured }) => featured).map(({ life_table }) => life_table));
  const scaledRows = (ifr_set: string): Citation =>
    cite(scaledIfrByChoice, { ifr_set, mapping: data.params.mapping, place: lifeTables });
  const lagged = scenarioFacts(data, "time-to-death");
  const compared = data.sets.filter(({ name }) => data.scenarios.some(({ scenario }) => scenario === `ifr-${name}`));
  const [reference, scaled] = [tables.slice(0, 1), tables.slice(1)].map((some) => some.map((table) => ({ table })));
  const sections: Section[] = [
    { id: "rates", title: "The reference fatality rates", blocks: reference ?? [] },
    {
      id: "scaled-rates",
      title: "Each place’s fatality rates",
      blocks: [...figureBlocks(data, "s1"), ...(scaled ?? [])],
    },
    { id: "death-pattern", title: "The age pattern of deaths", blocks: figureBlocks(data, "s2") },
    {
      id: "sensitivity",
      title: "The unadjusted model",
      blocks: [
        paragraph`The main model gives ${outcome("main")} in the places shown. If the reference IFRs are taken as they are, with no
          mapping, it gives ${outcome("unadjusted")}.`,
        ...scenarioCautions(data, ["unadjusted"]),
        ...figureBlocks(data, "s3", "s4"),
      ],
    },
    {
      id: "other-ifrs",
      title: "Other fatality rates",
      blocks: [
        ...compared.map(
          ({ name, label }) =>
            paragraph`With ${fact(`the IFRs of ${label}`, scaledRows(name))}, the model gives ${outcome(`ifr-${name}`)}.`,
        ),
        ...scenarioCautions(
          data,
          compared.map(({ name }) => `ifr-${name}`),
        ),
        ...figureBlocks(data, "s5", "s6", "s7"),
      ],
    },
    {
      id: "time-to-death",
      title: "The time to death",
      blocks: [
        ...(lagged.meanRatio
          ? [
              paragraph`People die some time after they are infected. Compared with the cases confirmed by ${lagged.confirmedDate}, the same
                estimates give a mean ratio of ${lagged.meanRatio} (interval ${lagged.meanRatioLower!} to ${lagged.meanRatioUpper!}).`,
            ]
          : []),
        ...figureBlocks(data, "s8"),
      ],
    },
  ];
  return sections.map((section, at) => ({ ...section, appendix: at + 1 })).filter(({ blocks }) => blocks.length > 0);
}

export const biasSection = (data: ReportData): Section | undefined =>
  data.bias.length > 0
    ? { id: "bias", title: "The comparison with local surveys", blocks: biasBlocks(data) }
    : undefined;

function biasBlocks(data: ReportData): Block[] {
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
