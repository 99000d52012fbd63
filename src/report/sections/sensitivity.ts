// How the estimate depends on its assumptions: the paper's appendices, the config's scenarios, and local surveys.

import { traitsOf } from "../../analysis/describe.ts";
import { longDate } from "../../common/dates.ts";
import { MISSING, percent, whole } from "../../common/format.ts";
import { isCountry } from "../../inputs/places/match.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import type { ReportData } from "../data.ts";
import { figureBlocks } from "../data.ts";
import type { Block, DisplayTable, Inline, Section } from "../document.ts";
import { factsOf, given, paragraph, prose } from "../document.ts";
import { scenarioFacts, twoDigits } from "../headline.ts";
import type { SupplementTable } from "../supplement-tables.ts";
import { scenarioCautions } from "./caveats.ts";

/** Under `corrected` and `calibrated`, only those that the config asks for. */
export function appendices(data: ReportData, [reference, ...scaled]: SupplementTable[]): Section[] {
  const ifApplies = (...blocks: Block[]): Block[] => (traitsOf(data.methodSettings).hasAppendices ? blocks : []);
  const outcome = (scenario: string): Inline[] => {
    const { infections, infectionsLower, infectionsUpper } = scenarioFacts(data, scenario);
    return prose`${infections} infections (${infectionsLower} to ${infectionsUpper})`;
  };
  const where = data.featured.length < data.summary.length ? " in the places of the figures" : "";
  const { meanRatio, meanRatioLower = "", meanRatioUpper = "", confirmedDate } = scenarioFacts(data, "time-to-death");
  const compared = data.sets.filter(({ name }) => data.scenarios.some(({ scenario }) => scenario === `ifr-${name}`));
  const ofCompared = compared.map(({ name }) => `ifr-${name}`);
  const unadjusted = [
    paragraph`The main model gives ${outcome("main")}${where}. If the reference IFRs are taken as they are, with no mapping, it gives ${outcome("unadjusted")}.`,
    ...scenarioCautions(data, ["unadjusted"]),
    ...figureBlocks(data, "s3", "s4"),
  ];
  const others = [
    ...compared.map(
      ({ name, label }) =>
        paragraph`With the IFRs of ${given(label)}, the model gives ${outcome(`ifr-${name}`)}${where}.`,
    ),
    ...scenarioCautions(data, ofCompared),
    ...figureBlocks(data, "s5", "s6", "s7"),
  ];
  const lagged = meanRatio && [
    paragraph`People die some time after they are infected. Compared with the cases confirmed by ${given(confirmedDate)}, the
      ${data.featured.length > 1 ? "mean ratio" : "ratio"} of infections to cases is ${meanRatio} (${meanRatioLower} to ${meanRatioUpper}).`,
  ];
  const sections: [string, string, Block[]][] = [
    ["rates", "The reference fatality rates", reference ? ifApplies({ table: reference }) : []],
    [
      "scaled-rates",
      "The fatality rates that are used",
      ifApplies(...figureBlocks(data, "s1"), ...scaled.map((table) => ({ table }))),
    ],
    ["death-pattern", "The age pattern of deaths", figureBlocks(data, "s2")],
    ["sensitivity", "The unadjusted model", data.params.mapping === "none" ? [] : ifApplies(...unadjusted)],
    ["other-ifrs", "Other fatality rates", others],
    ["time-to-death", "The time to death", ifApplies(...(lagged || []), ...figureBlocks(data, "s8"))],
  ];
  return sections.map(([id, title, blocks], at) => ({ id, title, blocks, appendix: at + 1 }));
}

export function scenariosSection(data: ReportData): Section | undefined {
  if (data.scenarioChoices.length === 0) return undefined;
  const table: DisplayTable = {
    title: `The scenarios, and their infections${data.featured.length < data.summary.length ? " in the places of the figures" : ""}`,
    header: ["Scenario", "Method", "IFRs", "Recorded", "Lag", "Infections", "Lower", "Upper", "Ratio"],
    rows: data.scenarioChoices.map((row) => {
      const { scenario, method, ifr_sets } = row;
      const stated = factsOf(t.scenarioChoices, row);
      const facts = scenarioFacts(data, scenario);
      return [
        scenario,
        method,
        ifr_sets,
        stated("recorded", percent),
        stated("lag", whole),
        facts.infections,
        facts.infectionsLower,
        facts.infectionsUpper,
        facts.pooledRatio ?? MISSING,
      ];
    }),
    textColumns: 3,
    note: "The lag is the days by which the confirmed cases precede the deaths.",
    source: cite(t.scenarioChoices),
  };
  const names = data.scenarioChoices.map(({ scenario }) => scenario);
  return {
    id: "scenarios",
    title: "Scenarios",
    blocks: [
      paragraph`Each scenario changes some of the main estimate’s choices. ${{ code: `demoscale explain PLACE --scenario NAME --analysis ${data.params.analysis}` }} works any of them through.`,
      ...scenarioCautions(data, names),
      { table },
      ...figureBlocks(data, "scenarios"),
    ],
  };
}

export function biasSection(data: ReportData): Section | undefined {
  if (data.bias.length === 0) return undefined;
  const isNational = data.bias.every((row) => data.places.some((one) => one.place === row.place && isCountry(one)));
  const table = {
    title: "Bias analysis",
    header: ["Survey", "Place", "Date", "Survey result", "Estimate", "B", "B, lower", "B, upper"],
    rows: data.bias.map((row) => {
      const stated = factsOf(t.bias, row);
      const factors = (["bias", "bias_lower", "bias_upper"] as const).map((column) => stated(column, twoDigits));
      return [
        row.name,
        row.place,
        longDate(row.date),
        stated("survey", percent),
        stated("prevalence", percent),
        ...factors,
      ];
    }),
    textColumns: 3,
    note: "The estimate is that from the recorded deaths alone. The last two columns use its lower and its upper bound.",
    source: cite(t.bias),
  };
  const words = paragraph`A local antibody survey can be compared with the ${isNational ? "national estimate" : "estimate for the place that it lies in"}. The bias factor B is the share of deaths that must have
    been recorded for both to be right. A very small B suggests that the survey does not represent the ${isNational ? "country" : "place"}. Above one, the estimate exceeds the survey, which unrecorded deaths cannot explain.`;
  return { id: "bias", title: "The comparison with local surveys", blocks: [words, { table }] };
}
