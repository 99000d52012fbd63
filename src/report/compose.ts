import { lastOf } from "../common/collections.ts";
import { longDate } from "../common/dates.ts";
import { VERSION } from "../common/version.ts";
import { manuscriptsOf } from "../config/manuscripts.ts";
import type { ReportData } from "./data.ts";
import type { Section } from "./document.ts";
import { type Inline, prose, type Report, SYNTHETIC_BANNER } from "./document.ts";
import { flagsSection, sourcesSection } from "./sections/caveats.ts";
import { calibrationSection, incidenceSection, undercountSection } from "./sections/correction.ts";
import { claimsSection, recoverySection } from "./sections/evidence.ts";
import { methodSection, placesSection } from "./sections/places.ts";
import { leadFigure, resultSection } from "./sections/result.ts";
import { appendices, biasSection, scenariosSection } from "./sections/sensitivity.ts";
import { validationSection } from "./sections/validation.ts";
import { groupsSection, worldSection } from "./sections/world.ts";
import type { SupplementTable } from "./supplement-tables.ts";
import { tidied } from "./tidy.ts";

function manuscriptLink({ params, pathOf }: ReportData): Inline[] {
  // A link to LaTeX would put its source, comments and all, on a site.
  const links = manuscriptsOf(params.manuscript).map(({ filled, page }) =>
    page ? { text: filled.replace(/\.\w+$/, ""), href: encodeURIComponent(pathOf(page)) } : { code: pathOf(filled) },
  );
  return links.length > 0
    ? prose` Its numbers fill in the ${links.flatMap((link, index) => (index > 0 ? [" and the ", link] : [link]))}.`
    : [];
}

const PREPRINT = { text: "the preprint", href: "https://doi.org/10.1101/2020.04.23.20077719" };
const ARTICLE = { text: "the journal article", href: "https://doi.org/10.1093/ije/dyaa198" };

/** The paper has two versions, whose data are ten weeks apart. */
function versionOfPaper({ params: { checkClaims } }: ReportData): Inline[] {
  if (checkClaims === "article")
    return prose` It is checked against the abstract of ${ARTICLE}, whose data are as of 23 July 2020. Those of ${PREPRINT} end on 13 May.`;
  return checkClaims
    ? prose` It reproduces ${PREPRINT} (version 3), whose data end on 13 May 2020. Those of ${ARTICLE} are ten weeks later.`
    : [];
}

export function composeReport(data: ReportData, tables: SupplementTable[]): Report {
  const { title, analysis, seed } = data.params;
  const report = {
    title: `${title}, up to ${longDate(lastOf(data.summary.map(({ date }) => date).sort()))}`,
    analysis,
    pathOf: data.pathOf,
    banner: seed ? SYNTHETIC_BANNER : undefined,
    introduction: prose`Analysis ${{ code: analysis }}, made by demoscale ${VERSION} with the demographic scaling model of Bohk-Ewald, Dudel and Myrskylä (2020).${versionOfPaper(data)}${manuscriptLink(data)}`,
    sections: [
      resultSection(data),
      groupsSection(data),
      calibrationSection(data),
      placesSection(data, leadFigure(data)),
      methodSection(data),
      { id: "own-figures", title: "Further figures", blocks: data.ownFigures.map((figure) => ({ figure })) },
      scenariosSection(data),
      incidenceSection(data),
      undercountSection(data),
      recoverySection(data),
      validationSection(data),
      worldSection(data, leadFigure(data)),
      biasSection(data),
      ...appendices(data, tables),
      claimsSection(data),
      flagsSection(data),
      sourcesSection(data),
    ].filter((section): section is Section => Boolean(section?.blocks.length)),
  };
  return tidied(report, data.params.numbering === "sequential");
}
