import { noticesOfFlags } from "../../analysis/flag-warnings.ts";
import { FLAGS } from "../../analysis/flags.ts";
import { isSerious } from "../../analysis/importance.ts";
import { entryOf } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { approximate, inWords, percent, plural, significant, whole } from "../../common/format.ts";
import type { Notice } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import type { Row } from "../../engine/table.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { figureBlocks, groupRow, noticeText, placesOf, type ReportData, rowsOfGroup } from "../data.ts";
import {
  type Block,
  type Fact,
  fact,
  type Inline,
  paragraph,
  prose,
  type Section,
  strong,
  warning,
} from "../document.ts";
import { unboundedNote } from "../headline.ts";
import { reproducedBlocks } from "./evidence.ts";
import { estimatesTable, FEW_PLACES } from "./places.ts";
import { doubtBlocks } from "./world.ts";

export const resultSection = (data: ReportData): Section => ({
  id: "result",
  title: "Result",
  isOpen: true,
  blocks: [
    papersAnswer(data) ?? answer(data),
    ...reproducedBlocks(data),
    { paragraph: trust(data) },
    ...figureBlocks(data, leadFigure(data)).map((block) => withScope(block, data)),
    ...warnings(data),
    { table: estimatesTable(data, data.summary.length <= FEW_PLACES ? data.summary : data.featured) },
  ],
});

/** The map says little unless there are many countries on it. */
export const leadFigure = ({ params, summary }: ReportData): string =>
  params.world && new Set(summary.map(({ iso3 }) => iso3)).size > FEW_PLACES ? "map" : "2";

/** The total above covers every place, and the bars may not. */
function withScope(block: Block, { featured, summary }: ReportData): Block {
  if (!("figure" in block) || block.figure.id !== "figure-2" || featured.length === summary.length) return block;
  const scope = `It shows ${whole(featured.length)} of the ${plural(summary.length, "place")}.`;
  return { figure: { ...block.figure, caption: `${scope} ${block.figure.caption}` } };
}

/** The places of a group, as in "people had been infected in …". */
function whereOf(data: ReportData, { group, places }: Row<typeof t.groups>, count: Fact): Inline[] {
  if (group !== "all" && group !== "featured") return prose`${group} (${count})`;
  if (places === 1) return placesOf(data, group);
  if (places === groupRow(data, "all").places) return prose`${places === 2 ? "the" : "all"} ${count}`;
  return prose`the ${count} ${data.featured.every((row, rank) => row === data.summary[rank]) ? "with the most deaths" : "shown here"}`;
}

/** The paper's own result is a mean over its countries, and not their total. */
function papersAnswer(data: ReportData): Block | undefined {
  const total = groupRow(data, data.params.headline);
  if (!data.params.checkClaims || total.group !== "featured" || total.places < 2 || total.mean_ratio_upper === null)
    return undefined;
  const stated = (text: string): Fact => fact(text, cite(t.groups, { group: total.group }));
  const times = (value: number | null): Fact => stated(significant(value, 2));
  const where = whereOf(data, total, stated(`${inWords(total.places)} countries`));
  return paragraph`By ${stated(longDate(total.date))}, ${where} had on average ${times(total.mean_ratio)} times as many infections as
    confirmed cases (${times(total.mean_ratio_lower)} to ${times(total.mean_ratio_upper)}). Together they had an estimated
    ${stated(approximate(total.infections))} infections (${stated(approximate(total.infections_lower))} to ${stated(approximate(total.infections_upper))}).`;
}

function answer(data: ReportData): Block {
  const { summary, methodSettings, params } = data;
  const total = groupRow(data, params.headline);
  const stated = (text: string): Fact => fact(text, cite(t.groups, { group: total.group }));
  const { deaths, infections, infections_lower: lower, infections_upper: upper } = total;
  const where = whereOf(data, total, stated(plural(total.places, "place")));
  const interval =
    upper === null
      ? prose`${stated(approximate(lower))} or more`
      : prose`${stated(approximate(lower))} to ${stated(approximate(upper))}`;
  const comparisons = [
    ...(total.prevalence !== null ? [prose`${stated(percent(total.prevalence))} of the population`] : []),
    ...(total.ratio !== null ? [prose`${stated(significant(total.ratio, 2))} times the confirmed cases`] : []),
  ];
  const compared =
    comparisons.length > 0
      ? prose` That is ${comparisons.flatMap((part, at) => (at > 0 ? [", and ", ...part] : part))}.`
      : [];
  const overlap =
    total.group === "all" && total.places < summary.length
      ? " A place that lies inside another is not counted again."
      : "";
  const earlier =
    total.first_date < total.date
      ? prose` The places’ last days differ: the earliest is ${stated(longDate(total.first_date))}.`
      : [];
  return paragraph`By ${stated(longDate(total.date))}, an estimated ${stated(approximate(infections))} people had been
    infected in ${where}, with ${methodSettings.corrected ? prose`a ${stated("95%")} interval` : "an interval"} of ${interval}.${compared} The estimate rests on
    ${stated(deaths < 1e6 ? whole(deaths) : approximate(deaths))} recorded deaths.${overlap}${earlier}${unboundedNote(rowsOfGroup(data, total.group, summary))}`;
}

/** The figures are those of docs/method.md, under "Evidence". */
function trust({ methodSettings, params }: ReportData): Inline[] {
  const method = labelOfSettings(methodSettings);
  const start = prose`The method is ${{ code: method }}`;
  if (method === "calibrated")
    return prose`${start}: it corrects for unrecorded deaths, and is fitted to an antibody survey. In tests on three countries, a region that
      was not surveyed was typically ${strong("off by a factor of 1.4")}. The result inherits any bias of the survey.`;
  if (method === "corrected")
    return prose`${start}: it allows for deaths that were never recorded. Against antibody surveys, a country’s estimate was typically
      ${strong("off by a factor of about two")}, and its interval contained the survey’s result nine times in ten. Trust the interval more than the single number.`;
  if (method === "published")
    return prose`${start}, ${params.checkClaims ? "which this report reproduces" : "that of the original paper"}. ${strong("This method is usually far too low")}: against antibody
      surveys it was typically ${strong("off by a factor of 18")}, and its interval rarely contained the survey’s result. For a realistic estimate, use the method ${{ code: "corrected" }}.`;
  return prose`${start}: it takes the recorded deaths as they are. ${strong("It is too low wherever deaths went unrecorded")}, and its
    interval is too narrow, because it allows only for error in the fatality rates.`;
}

function warnings(data: ReportData): Block[] {
  const { flags, leftOut, params } = data;
  const explained = params.world ? doubtBlocks(data) : [];
  const isExplained = ({ code }: Notice): boolean =>
    params.world && ["doubtful-undercount", "uncertain-undercount"].includes(code);
  // The run's warnings of flags name only some places, and these name all.
  const flagged = noticesOfFlags(params.headline === "all" ? flags : rowsOfGroup(data, params.headline, flags)).filter(
    (notice) => (isSerious(notice) || notice.code === "ends-early") && !isExplained(notice),
  );
  const others = data.notices.filter(
    (notice) => isSerious(notice) && !entryOf(FLAGS, notice.code) && notice.code !== "impossible-results",
  );
  const [losses, rest] = [
    others.filter(({ code }) => code === "deaths-left-out"),
    others.filter(({ code }) => code !== "deaths-left-out"),
  ];
  const names = new Set(losses.flatMap(({ places = [] }) => places));
  const lost = sum(
    leftOut.filter(({ role, name }) => role === "deaths" && names.has(name)).map(({ deaths }) => deaths ?? 0),
  );
  return [
    ...explained,
    ...flagged.map(({ code, message }) => warning`${fact(message, cite(t.flags, { flag: code }))}`),
    ...(params.headline === "all" && lost > groupRow(data, "all").deaths / 100
      ? [
          warning`The total leaves out ${fact(plural(lost, "death"), cite(t.leftOut, { role: "deaths" }))} in places that could not be estimated.`,
        ]
      : []),
    ...rest.map((notice) => warning`${noticeText(data, notice)}`),
  ];
}
