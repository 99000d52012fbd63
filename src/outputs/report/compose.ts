import { lastOf } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { VERSION } from "../../common/version.ts";
import type { ReportData } from "./data.ts";
import { type Inline, prose, type Report, SYNTHETIC_BANNER } from "./document.ts";
import { flagsSection, sourcesSection } from "./sections/caveats.ts";
import { incidenceSection, undercountSection } from "./sections/correction.ts";
import { claimsSection, recoverySection } from "./sections/evidence.ts";
import { ownFiguresSection, scenariosSection } from "./sections/own.ts";
import { resultSection } from "./sections/result.ts";
import { inputsSection, sensitivitySection } from "./sections/sensitivity.ts";
import { validationSection } from "./sections/validation.ts";
import { worldSection } from "./sections/world.ts";
import type { SupplementTable } from "./supplement-tables.ts";
import { tidied } from "./tidy.ts";

function manuscriptLink(path: string | null): Inline[] {
  if (!path) return [];
  return prose` Its numbers fill in the ${{ text: "manuscript", href: path.endsWith(".tex") ? "manuscript.tex" : "manuscript.html" }}.`;
}

export function composeReport(data: ReportData, tables: SupplementTable[]): Report {
  const { title, analysis, seed } = data.params;
  const report = {
    title: `${title}, up to ${longDate(lastOf(data.summary.map(({ date }) => date).sort()))}`,
    analysis,
    banner: seed ? SYNTHETIC_BANNER : undefined,
    introduction: prose`Analysis ${{ code: analysis }}, made by demoscale ${VERSION} with the demographic scaling model of Bohk-Ewald, Dudel and Myrskylä (2020).${manuscriptLink(data.params.manuscript)}`,
    sections: [
      resultSection(data),
      ownFiguresSection(data),
      scenariosSection(data),
      incidenceSection(data),
      undercountSection(data),
      recoverySection(data),
      validationSection(data),
      worldSection(data),
      inputsSection(data, tables),
      sensitivitySection(data),
      claimsSection(data),
      flagsSection(data),
      sourcesSection(data),
    ].filter((section) => section !== undefined),
  };
  return tidied(report, data.params.numbering === "sequential");
}
