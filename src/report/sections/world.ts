// The parts of a report that are about many places together.

import { traitsOf } from "../../analysis/describe.ts";
import { entryOf } from "../../common/collections.ts";
import { approximate, list, MISSING, percent, plural, whole } from "../../common/format.ts";
import { doubtsAbout } from "../../figures/doubts.ts";
import { isOfPlace } from "../../figures/figure.ts";
import { isNamedGroup } from "../../figures/groups.ts";
import { WHO_REGIONS } from "../../model/groups/who-regions.ts";
import { isUncertain } from "../../model/undercount.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { intervalOf } from "../../tables/intervals.ts";
import { figureBlocks, groupRow, type ReportData, rowsOfGroup, tally } from "../data.ts";
import type { Inline } from "../document.ts";
import { type Block, type DisplayTable, factsOf, given, paragraph, prose, type Section, warning } from "../document.ts";
import { infectionFacts, placeFacts, twoDigits } from "../headline.ts";
import { FEW_PLACES } from "./places.ts";
import { AFRICA, holdsForAfrica, remarksAbout } from "./trust.ts";

/** How much of the total rests on an undercount that is doubtful or unknown. */
export const doubtBlocks = (data: ReportData): Block[] => [...doubtfulBlocks(data), ...uncertainBlocks(data)];

function doubtfulBlocks(data: ReportData): Block[] {
  const total = groupRow(data, data.params.headline);
  if (total.doubtful === 0) return [];
  const doubts = doubtsAbout(data.undercount);
  const largest = rowsOfGroup(data, total.group, data.summary)
    .filter(({ place }) => doubts.of(place) === "doubtful")
    .sort((a, b) => b.infections - a.infections)
    .map(({ place }) => place);
  return [
    warning`Of these infections, ${factsOf(t.groups, total)("doubtful", approximate)} lie where the number of unrecorded deaths is
      doubtful: it is estimated to be large, but may be none. That is so in ${given(list(largest, 3))}, which the figures and tables mark.`,
  ];
}

function uncertainBlocks(data: ReportData): Block[] {
  const { undercount, summary, methodSettings } = data;
  const uncertain = new Set(
    undercount.filter((row) => isUncertain(intervalOf(row, "undercount"))).map(({ place }) => place),
  );
  const place = summary
    .filter((row) => uncertain.has(row.place))
    .sort((a, b) => (b.population ?? 0) - (a.population ?? 0))
    .map((row) => row.place);
  if (!methodSettings.corrected || place.length === 0) return [];
  const isFew = place.length <= 3;
  const names = given(list(place.slice(0, 3)));
  return [
    warning`In ${isFew ? names : tally(data, "flag uncertain-undercount", (count) => plural(count, "place"))} we cannot tell how many deaths
      went unrecorded: the upper limit of the true number is over five times the lower. A low estimate there does not mean that
      few people were infected.${isFew ? [] : prose` The most populous are ${names}.`}`,
  ];
}

/** WHO's regions, and the config's own groups. */
export function groupsSection(data: ReportData): Section | undefined {
  const groups = data.groups.filter(isNamedGroup);
  if (groups.length === 0) return undefined;
  const isOfWho = data.params.world && groups.every(({ group }) => entryOf(WHO_REGIONS, group));
  const notes = [
    traitsOf(data.methodSettings).total,
    groups.some(({ group }) => group === "Africa") && data.params.world && holdsForAfrica(data) && AFRICA,
    groups.some((row) => row.first_date < row.date) && "In some groups the places’ last days differ.",
    groups.some((row) => row.ratio !== null) && "The ratio is infections divided by confirmed cases.",
  ];
  const table: DisplayTable = {
    title: isOfWho ? "Infections in each of WHO’s regions" : "Infections in each group",
    header: [
      isOfWho ? "Region" : "Group",
      "Places",
      "Deaths",
      "Infections",
      "Lower",
      "Upper",
      "Share infected",
      "Ratio",
    ],
    rows: groups.map((row) => {
      const stated = factsOf(t.groups, row);
      const counts = [stated("places", whole), stated("deaths", whole)];
      return [
        row.group,
        ...counts,
        ...infectionFacts(stated),
        stated("prevalence", percent),
        stated("ratio", twoDigits),
      ];
    }),
    textColumns: 1,
    note: notes.filter(Boolean).join(" "),
    source: cite(t.groups, { group: groups.map(({ group }) => group) }),
  };
  return {
    id: "groups",
    title: isOfWho ? "WHO’s regions" : "Groups of places",
    isOpen: true,
    blocks: [{ table }, ...figureBlocks(data, "groups")],
  };
}

const totalsTable = ({ totals }: ReportData): DisplayTable => ({
  title: "All places together, under each method",
  header: ["Method", "Infections", "Lower", "Upper", "Prevalence"],
  rows: totals.map((row) => [
    row.method,
    ...infectionFacts(factsOf(t.totals, row)),
    factsOf(t.totals, row)("prevalence", percent),
  ]),
  textColumns: 1,
  note: "The methods published and refined make no use of excess deaths.",
  source: cite(t.totals),
});

function everyPlaceTable(data: ReportData): DisplayTable {
  const { summary, undercount, methodSettings } = data;
  const factors = new Map(methodSettings.corrected ? undercount.map((row) => [row.place, row]) : []);
  const doubts = doubtsAbout([...factors.values()]);
  const factorCell = (place: string): Inline[] => {
    const row = factors.get(place);
    if (!row) return [];
    return [row.basis === "none" ? "unknown" : factsOf(t.undercount, row)("undercount", twoDigits)];
  };
  return {
    title: "The estimate for every place, most infections first",
    header: [
      "Place",
      "Deaths",
      ...(methodSettings.corrected ? ["Undercount"] : []),
      "Infections",
      "Lower",
      "Upper",
      "Prevalence",
    ],
    rows: summary
      .toSorted((a, b) => b.infections - a.infections)
      .map((row) => [
        doubts.name(row.place),
        placeFacts(row).deaths,
        ...factorCell(row.place),
        ...infectionFacts(factsOf(t.summary, row)).map((fact) => (fact === MISSING ? "none" : fact)),
        placeFacts(row).prevalence,
      ]),
    textColumns: 1,
    note: [doubts.note([...factors.keys()]), ...remarksAbout(data)(summary)].join(" ").trim(),
    source: cite(t.summary),
  };
}

/** More rows than this are left to summary.csv and to the page's search. */
const MOST_LISTED = 400;

export function worldSection(data: ReportData, shown: string): Section | undefined {
  const isListed = data.summary.length > FEW_PLACES && data.summary.length <= MOST_LISTED;
  if (!data.params.world && !isListed) return undefined;
  const gallery = data.figures.filter(isOfPlace);
  return {
    id: "world",
    title: "Every place",
    blocks: [
      ...(data.params.world ? [{ table: totalsTable(data) }] : []),
      ...figureBlocks(data, ...["map", "ranking"].filter((name) => name !== shown)),
      ...(isListed ? [{ folded: "The estimate for every place", blocks: [{ table: everyPlaceTable(data) }] }] : []),
      ...(gallery.length > 0
        ? [paragraph`Each place has a figure of how far each assumption moves its estimate.`, { gallery }]
        : []),
    ],
  };
}
