import { furtherFlags, scenarioFlagNotice } from "../../analysis/flag-warnings.ts";
import { FLAGS } from "../../analysis/flags.ts";
import { entryOf, groupBy, isNonEmpty, lastOf } from "../../common/collections.ts";
import { capital, list, shortHash } from "../../common/format.ts";
import type { Notice } from "../../common/notice.ts";
import { ifrRole } from "../../config/params.ts";
import { SALJE_ERRATUM } from "../../model/constants.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { featuredNames, noticeText, type ReportData, tally } from "../data.ts";
import type { Inline } from "../document.ts";
import { type Block, given, paragraph, type Section } from "../document.ts";
import { scenarioRows, unboundedNote } from "../headline.ts";

const MOST_NAMES = 6;

/** What is wrong under these scenarios and not under the main settings, and which of their totals lack an upper bound. */
export function scenarioCautions(data: ReportData, scenarios: readonly string[]): Block[] {
  const flagged = furtherFlags(data.scenarioFlags).filter(({ scenario }) => scenarios.includes(scenario));
  const cautions = [...groupBy(flagged, ({ flag }) => flag)].map(
    ([, found]) => paragraph`${given(scenarioFlagNotice(found, featuredNames(data)).message)}`,
  );
  const noteOf = (scenario: string): Inline[] => unboundedNote(scenarioRows(data, scenario));
  const unbounded = scenarios.filter((scenario) => noteOf(scenario).length > 0);
  if (isNonEmpty(unbounded))
    cautions.push(
      paragraph`Under ${given(list(unbounded))}, not every place has an upper bound.${noteOf(unbounded[0])}`,
    );
  return cautions;
}

/** The warnings that the terminal prints, but for those of flags, which have a table of their own. */
function warningBlocks(data: ReportData): Block[] {
  const isOfFlags = ({ code }: Notice): boolean =>
    Boolean(entryOf(FLAGS, code)) || ["other-flags", "scenario-flag"].includes(code);
  const notices = data.notices.filter((notice) => !isOfFlags(notice));
  if (notices.length === 0) return [];
  return [paragraph`The run gave these warnings.`, { quoted: notices.map((notice) => noticeText(data, notice)) }];
}

export function flagsSection(data: ReportData): Section {
  const { flags, leftOut } = data;
  const isOne = data.summary.length === 1;
  const groups = groupBy(flags, ({ flag }) => flag);
  const rows = Object.entries(FLAGS).flatMap(([flag, { meaning }]) => {
    const found = groups.get(flag);
    if (!found) return [];
    const places = found.map(({ place }) => place);
    const examples = found.length === 1 ? `${found[0].place}: ${found[0].detail}` : list(places, MOST_NAMES);
    return [[capital(meaning), examples, ...(isOne ? [] : [tally(data, `flag ${flag}`)])]];
  });
  const header = ["Flag", "Where", ...(isOne ? [] : ["Places"])];
  const flagged: Block[] = [
    paragraph`A flag marks an estimate that is doubtful or cannot be true. It changes no number.`,
    { table: { title: "Flags", header, rows, textColumns: 2, source: cite(t.flags) } },
  ];

  const lost = leftOut.filter(({ role }) => role === "deaths").sort((a, b) => (b.deaths ?? 0) - (a.deaths ?? 0));
  const source = cite(t.leftOut, { role: "deaths" });
  const reasons = [...groupBy(lost, ({ reason }) => reason)].map(([reason, group]) => {
    const names = group.map(({ name }) => `“${name}”`);
    return [reason, list(names, MOST_NAMES), tally(data, `left out: ${reason}`)];
  });
  const leftOutBlocks: Block[] = [
    paragraph`Some rows of the file of deaths were not used.${lost.some(({ deaths }) => deaths === null) ? " The table gives no deaths for those that were filtered out, empty, or part of a total." : ""}`,
    { table: { title: "Rows left out", header: ["Reason", "Names", "Deaths"], rows: reasons, textColumns: 2, source } },
  ];
  return {
    id: "flags",
    title: "Warnings, flags and rows left out",
    blocks: [
      ...warningBlocks(data),
      ...(rows.length > 0
        ? flagged
        : [paragraph`${isOne ? "The main estimate has" : "The main estimates have"} no flags.`]),
      ...(lost.length > 0 ? leftOutBlocks : [paragraph`Every row of the file of deaths was used.`]),
    ],
  };
}

export function sourcesSection({ sources, sets, params, pathOf }: ReportData): Section {
  const printed = sets
    .filter(({ name }) => !sources.some(({ role }) => role === ifrRole(name)))
    .map(({ label }) => label);
  const usesSalje = sets.some(({ name, label }) => name.split("@")[0] === "salje" && printed.includes(label));
  return {
    id: "sources",
    title: "Sources",
    blocks: [
      {
        table: {
          title: "Input files",
          header: ["File", "Credit", "Terms", "SHA-256"],
          rows: sources.map(({ name, path, url, credit, licence, sha256 }) => [
            url ? { text: name, href: url } : lastOf(path.split("/")),
            ...[credit ?? "", licence ?? ""],
            { code: shortHash(sha256) },
          ]),
          textColumns: 4,
          source: cite(t.sources),
        },
      },
      paragraph`The model${["pattern", "rates"].includes(params.split) ? " and the age pattern of deaths are those" : " is that"} of Christina Bohk-Ewald, Christian Dudel and Mikko Myrskylä.
        ${printed.length > 0 ? `The IFRs of ${list(printed)} are built in. ` : ""}${usesSalje ? given(`${SALJE_ERRATUM} `) : ""}${params.world ? "The map is drawn from Natural Earth, which is in the public domain. " : ""}The
        figures are set in Source Sans, by Adobe, under the SIL Open Font License. To cite the model, this software and the data, use ${{ text: pathOf("references.bib"), href: pathOf("references.bib") }}.`,
    ],
  };
}
