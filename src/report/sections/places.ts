// The places with the most deaths, and the method in more detail.
import { describeIfr, describePool, SPLIT_WORDS } from "../../analysis/describe.ts";
import { entryOf } from "../../common/collections.ts";
import { percent, plural, significant, whole } from "../../common/format.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import { doubtsAbout } from "../../figures/doubts.ts";
import { PRINTED_IFR_SETS } from "../../model/constants.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type Block, type DisplayTable, fact, paragraph, prose, type Section } from "../document.ts";
import { placeFacts, scenarioFacts, unboundedNote } from "../headline.ts";

/** Up to this many places are all listed with the result. */
export const FEW_PLACES = 30;

export function estimatesTable(data: ReportData, rows: ReportData["summary"]): DisplayTable {
  const doubts = doubtsAbout(data.methodSettings.corrected ? data.undercount : []);
  const place = rows.map((row) => row.place);
  const isAll = rows.length === data.summary.length;
  const ratio = rows.some((row) => row.ratio !== null) ? " The ratio is infections divided by confirmed cases." : "";
  return {
    title: isAll
      ? "The estimate for each place"
      : `The estimate for ${whole(rows.length)} of the ${plural(data.summary.length, "place")}`,
    header: ["Place", "Infections", "Lower", "Upper", "Share infected", "Deaths", "Confirmed", "Ratio"],
    rows: rows.map((row) => [
      doubts.name(row.place),
      fact(whole(row.infections), cite(t.summary, { place: row.place })),
      ...[row.infections_lower, row.infections_upper].map(whole),
      percent(row.prevalence),
      ...[row.deaths, row.confirmed].map(whole),
      significant(row.ratio, 2),
    ]),
    textColumns: 1,
    note: (ratio + doubts.note(place)).trim(),
    source: cite(t.summary, isAll ? {} : { place }),
  };
}

export const placesSection = (data: ReportData, shown: string): Section => ({
  id: "places",
  title: data.featured.length < data.summary.length ? "The places in the figures" : "More on each place",
  blocks: [...featuredBlocks(data), ...figureBlocks(data, ...["1", "2", "3"].filter((name) => name !== shown))],
});

function featuredBlocks(data: ReportData): Block[] {
  if (data.featured.length === 1) return [];
  const all = scenarioFacts(data, "main");
  const byPrevalence = data.featured
    .filter(({ prevalence }) => prevalence !== null)
    .sort((a, b) => (b.prevalence ?? 0) - (a.prevalence ?? 0));
  const largest = data.featured.reduce((a, b) => (b.infections > a.infections ? b : a));
  const isTop =
    data.featured.every((row, rank) => row === data.summary[rank]) && data.featured.length < data.summary.length;
  const ratios = all.meanRatio
    ? prose` On average, a place has ${all.meanRatio} times as many infections as confirmed cases (interval ${all.meanRatioLower!} to
        ${all.meanRatioUpper!}); for these places together, the ratio is ${all.pooledRatio!}.`
    : [];
  const [highest, lowest] = [byPrevalence[0], byPrevalence.at(-1)];
  const shares =
    highest && lowest && highest !== lowest
      ? prose` The share of people ever infected runs from ${placeFacts(lowest).prevalence} (${lowest.place}) to ${placeFacts(highest).prevalence} (${highest.place}).`
      : [];
  return [
    paragraph`Deaths up to ${all.date} point to ${all.infections} infections in the ${all.placeCount} places
      ${isTop ? "with the most deaths" : "shown here"}, with an interval of ${all.infectionsLower} to ${all.infectionsUpper}.${unboundedNote(data.featured)}${ratios}`,
    paragraph`Among them, the largest estimate is ${placeFacts(largest).infections} (${largest.place}).${shares}`,
  ];
}

export function methodSection(data: ReportData): Section {
  const corrected = data.places.filter(({ recorded }) => recorded !== 1).map((row) => row.place);
  return {
    id: "method",
    title: "The method",
    blocks: [
      method(data),
      ...(corrected.length > 0
        ? [
            paragraph`Deaths were corrected for incomplete recording in ${fact(plural(corrected.length, "place"), cite(t.places, { place: corrected }))}.`,
          ]
        : []),
      paragraph`A total is the sum of the places’ estimates. ${data.methodSettings.corrected ? "The places share only a part of their error, so its interval is narrower than the sum of their bounds." : "All places move with one set of IFR limits, so its bounds are the sums of theirs."} Deaths follow infections by about three weeks, so most infections of the last weeks are not in the total.`,
    ],
  };
}

function method({ params: { mapping, split }, sets, methodSettings }: ReportData): Block {
  const name = { code: labelOfSettings(methodSettings) };
  if (methodSettings.corrected) {
    const survey = methodSettings.calibrated
      ? " It then updates every region with the antibody survey of its country."
      : "";
    return paragraph`The method ${name} multiplies each place’s recorded deaths by its undercount, and by the number of infections for each
      death. That number follows from the place’s age structure and from infection fatality rates (IFRs), here ${describePool(sets, methodSettings.choices)}.${survey}
      The ${fact("95% interval", cite(t.summary))} allows for error in the model, in the undercount and in the count of deaths. It is truncated to
      lie between the confirmed cases and the population. The method is for looking back at the time before vaccines.`;
  }
  const limits = entryOf(PRINTED_IFR_SETS, sets[0].name)
    ? fact("95% limits", cite(t.ifrSets, { ifr_set: sets[0].name }))
    : "limits";
  return paragraph`The method ${name} shares each place’s deaths among the age groups, using ${SPLIT_WORDS[split]}. It divides each
    group’s deaths by its infection fatality rate (IFR), and uses the ${describeIfr(sets[0], mapping)}. The interval comes from the ${limits} of
    those rates alone, so it does not allow for deaths that went unrecorded.`;
}
