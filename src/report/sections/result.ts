// What a report opens with.

import { traitsOf } from "../../analysis/describe.ts";
import { noticesOfFlags } from "../../analysis/flag-warnings.ts";
import { FLAGS } from "../../analysis/flags.ts";
import { isSerious } from "../../analysis/importance.ts";
import { entryOf } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { approximate, inWords, percent, plural, whole } from "../../common/format.ts";
import type { Notice } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import * as t from "../../tables/index.ts";
import type { ReportData } from "../data.ts";
import { figureBlocks, groupRow, noticeText, rowsOfGroup } from "../data.ts";
import type { Block, Inline, Section } from "../document.ts";
import { factsOf, given, paragraph, prose, warning } from "../document.ts";
import { infectionFacts, rangeOf, twoDigits, unboundedNote } from "../headline.ts";
import { reproducedBlocks } from "./evidence.ts";
import { estimatesTable, FEW_PLACES, whereOf } from "./places.ts";
import { AFRICA, holdsForAfrica, lateness, remarksAbout, trust } from "./trust.ts";
import { doubtBlocks } from "./world.ts";

export function resultSection(data: ReportData): Section {
  const leading = rowsOfGroup(data, data.params.headline, data.summary);
  const remarks = leading.length === 1 && leading[0]?.deaths ? remarksAbout(data)(leading) : [];
  const isOfAfrica = data.params.headline === "Africa" && holdsForAfrica(data);
  return {
    id: "result",
    title: "Result",
    isOpen: true,
    blocks: [
      paragraph`${lateness(data)}${papersAnswer(data) ?? answer(data)}`,
      ...reproducedBlocks(data),
      paragraph`${trust(data)}${(isOfAfrica ? [AFRICA] : remarks).flatMap((remark) => [" ", given(remark)])}`,
      ...figureBlocks(data, leadFigure(data)).map((block) => withScope(block, data)),
      ...warnings(data),
      { table: estimatesTable(data, data.summary.length <= FEW_PLACES ? data.summary : data.featured) },
    ],
  };
}

/** The map says little unless there are many countries on it. */
export const leadFigure = ({ params, summary }: ReportData): string =>
  params.world && new Set(summary.map(({ iso3 }) => iso3)).size > FEW_PLACES ? "map" : "2";

/** The total above may cover every place, and the bars may not. */
function withScope(block: Block, data: ReportData): Block {
  if (!("figure" in block) || block.figure.id !== "figure-2" || data.featured.length === data.summary.length)
    return block;
  const scope = `It shows ${whole(data.featured.length)} of the ${plural(data.summary.length, "place")}.`;
  return { figure: { ...block.figure, caption: `${scope} ${block.figure.caption}` } };
}

/** The paper's own result is a mean over its countries, and not their total. */
function papersAnswer(data: ReportData): Inline[] | undefined {
  const total = groupRow(data, data.params.headline);
  if (!data.params.checkClaims || total.group !== "featured" || total.places < 2 || total.mean_ratio_upper === null)
    return undefined;
  const stated = factsOf(t.groups, total);
  const [infections, lower, upper] = infectionFacts(stated);
  return prose`By ${stated("date", longDate)}, ${whereOf(data, total, (count) => `${inWords(count)} countries`)} had on average ${stated("mean_ratio", twoDigits)} times as many infections as
    confirmed cases (${stated("mean_ratio_lower", twoDigits)} to ${stated("mean_ratio_upper", twoDigits)}). Together they had an estimated ${infections} infections (${lower} to ${upper}).`;
}

function answer(data: ReportData): Inline[] {
  const { summary, methodSettings, params } = data;
  const total = groupRow(data, params.headline);
  const stated = factsOf(t.groups, total);
  const [infections, lower, upper] = infectionFacts(stated);
  const [date, where] = [stated("date", longDate), whereOf(data, total)];
  if (total.deaths === 0)
    return prose`By ${date}, no death had been recorded in ${where}, so the model has nothing to estimate from.${
      total.infections > 0 ? prose` The ${infections} infections in the tables are only the confirmed cases.` : []
    }`;

  const comparisons = [
    total.prevalence !== null && prose`${stated("prevalence", percent)} of the population`,
    total.ratio !== null && prose`${stated("ratio", twoDigits)} times the confirmed cases`,
  ];
  const [first, second] = comparisons.filter((part) => part !== false);
  const compared = first ? prose` That is ${first}${second ? prose`, and ${second}` : []}.` : [];
  const overlap =
    total.group === "all" && total.places < summary.length
      ? " A place that lies inside another is not counted again."
      : "";
  const earlier =
    total.first_date < total.date
      ? prose` The places’ last days differ: the earliest is ${stated("first_date", longDate)}.`
      : [];
  const { interval } = traitsOf(methodSettings);
  const deaths = stated("deaths", (count) => (count < 1e6 ? whole(count) : approximate(count)));
  return prose`By ${date}, an estimated ${infections} people had been infected in ${where}, with ${given(`${interval === "interval" ? "an" : "a"} ${interval}`)} of
    ${rangeOf(lower, upper)}.${compared} The estimate rests on ${deaths} recorded ${total.deaths === 1 ? "death" : "deaths"}.${overlap}${earlier}${unboundedNote(rowsOfGroup(data, total.group, summary))}`;
}

function warnings(data: ReportData): Block[] {
  const { flags, leftOut, params } = data;
  const isSaidAbove = ({ code }: Notice): boolean =>
    code === "model-does-not-apply" ||
    (code === "after-2020" && params.hasOwnIfrs) ||
    (params.world && ["doubtful-undercount", "uncertain-undercount"].includes(code));
  // The run's warnings of flags name only some places, and these name all.
  const flagged = noticesOfFlags(params.headline === "all" ? flags : rowsOfGroup(data, params.headline, flags)).filter(
    (notice) => (isSerious(notice) || notice.code === "ends-early") && !isSaidAbove(notice),
  );
  const isSmallLoss = ({ code, places = [] }: Notice): boolean => {
    const names = new Set(places);
    const lost = sum(
      leftOut.filter(({ role, name }) => role === "deaths" && names.has(name)).map(({ deaths }) => deaths ?? 0),
    );
    return code === "deaths-left-out" && (params.headline !== "all" || lost <= groupRow(data, "all").deaths / 100);
  };
  const others = data.notices.filter(
    (notice) =>
      isSerious(notice) && !entryOf(FLAGS, notice.code) && notice.code !== "impossible-results" && !isSmallLoss(notice),
  );
  return [
    ...(params.world ? doubtBlocks(data) : []),
    ...[...flagged, ...others].map((notice) => warning`${given(noticeText(data, notice))}`),
  ];
}
