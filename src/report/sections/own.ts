// What a project adds to the report.
import { MISSING, percent, whole } from "../../common/format.ts";
import { cite } from "../../tables/citation.ts";
import { scenarioChoices } from "../../tables/sensitivity.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type DisplayTable, factsOf, paragraph, type Section } from "../document.ts";
import { scenarioFacts } from "../headline.ts";
import { scenarioCautions } from "./caveats.ts";

export function ownFiguresSection({ ownFigures }: ReportData): Section | undefined {
  if (ownFigures.length === 0) return undefined;
  return { id: "own-figures", title: "Further figures", blocks: ownFigures.map((figure) => ({ figure })) };
}

export function scenariosSection(data: ReportData): Section | undefined {
  if (data.scenarioChoices.length === 0) return undefined;
  const table: DisplayTable = {
    title: `The scenarios, and their infections${data.featured.length < data.summary.length ? " in the places of the figures" : ""}`,
    header: ["Scenario", "Method", "IFRs", "Recorded", "Lag", "Infections", "Lower", "Upper", "Ratio"],
    rows: data.scenarioChoices.map((row) => {
      const { scenario, method, ifr_sets } = row;
      const stated = factsOf(scenarioChoices, row);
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
    source: cite(scenarioChoices),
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
