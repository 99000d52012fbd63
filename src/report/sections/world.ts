// The parts of a report that are about all places together.

import { approximate, list, percent, plural, significant, whole } from "../../common/format.ts";
import { ratio } from "../../common/statistics.ts";
import { doubtsAbout } from "../../figures/doubts.ts";
import { isOfPlace } from "../../figures/figure.ts";
import { isUncertain } from "../../model/undercount.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { intervalOf } from "../../tables/intervals.ts";
import { figureBlocks, groupRow, type ReportData, rowsOfGroup } from "../data.ts";
import { type Block, type DisplayTable, fact, paragraph, type Section, warning } from "../document.ts";
import { FEW_PLACES } from "./places.ts";

/** How much of the total rests on an undercount that is doubtful or unknown. */
export const doubtBlocks = (data: ReportData): Block[] => [...doubtfulBlocks(data), ...uncertainBlocks(data)];

function doubtfulBlocks(data: ReportData): Block[] {
  const { undercount, summary } = data;
  const total = groupRow(data, data.params.headline);
  const doubtful = new Set(
    rowsOfGroup(data, total.group, undercount)
      .filter((row) => row.doubtful)
      .map(({ place }) => place),
  );
  if (total.doubtful === 0) return [];
  const largest = summary
    .filter(({ place }) => doubtful.has(place))
    .sort((a, b) => b.infections - a.infections)
    .map(({ place }) => place);
  const source = cite(t.undercount, { place: largest });
  return [
    warning`Of these infections, ${fact(approximate(total.doubtful), cite(t.groups, { group: total.group }))} lie in
      ${fact(plural(doubtful.size, "place"), source)} where the number of unrecorded deaths is doubtful: it is estimated to be large, but may be
      none. The largest are ${list(largest.slice(0, 3))}. The figures mark them all.`,
  ];
}

function uncertainBlocks({ undercount, summary, methodSettings }: ReportData): Block[] {
  const uncertain = new Set(
    undercount.filter((row) => isUncertain(intervalOf(row, "undercount"))).map(({ place }) => place),
  );
  const place = summary
    .filter((row) => uncertain.has(row.place))
    .sort((a, b) => (b.population ?? 0) - (a.population ?? 0))
    .map((row) => row.place);
  if (!methodSettings.corrected || place.length === 0) return [];
  return [
    warning`In ${fact(plural(place.length, "place"), cite(t.flags, { flag: "uncertain-undercount" }))} we cannot tell how many deaths
      went unrecorded: the upper limit of the true number is over five times the lower. A low estimate there does not mean that
      few people were infected. The most populous are ${list(place.slice(0, 3))}.`,
  ];
}

const totalsTable = ({ totals }: ReportData): DisplayTable => ({
  title: "All places together, under each method",
  header: ["Method", "Infections", "Lower", "Upper", "Prevalence", "Ratio"],
  rows: totals.map((row) => [
    row.method,
    ...[row.infections, row.infections_lower, row.infections_upper].map(approximate),
    percent(row.prevalence),
    significant(ratio(row.infections, row.confirmed), 2),
  ]),
  textColumns: 1,
  note: "The ratio is infections divided by confirmed cases. The methods published and refined take the recorded deaths as they are.",
  source: cite(t.totals),
});

function everyPlaceTable({ summary, undercount, methodSettings }: ReportData): DisplayTable {
  const factors = new Map(methodSettings.corrected ? undercount.map((row) => [row.place, row]) : []);
  const doubts = doubtsAbout([...factors.values()]);
  const factorCell = (place: string): string[] => {
    const row = factors.get(place);
    if (!row) return [];
    return [row.basis === "none" ? "unknown" : `${significant(row.undercount, 2)}${doubts.mark(place)}`];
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
        row.place,
        whole(row.deaths),
        ...factorCell(row.place),
        fact(approximate(row.infections), cite(t.summary, { place: row.place })),
        approximate(row.infections_lower),
        row.infections_upper === null ? "none" : approximate(row.infections_upper),
        percent(row.prevalence),
      ]),
    textColumns: 1,
    note: doubts.note([...factors.keys()]).trim(),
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
