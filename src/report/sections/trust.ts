// How far to trust an estimate. The figures are those of docs/method.md, and each is claimed only where it was measured.

import { LAST_DAY_OF_THE_MODEL } from "../../analysis/flags.ts";
import { indexBy } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import type { Row } from "../../engine/table.ts";
import { isCountry } from "../../inputs/places/match.ts";
import { whoRegionOf } from "../../model/groups/who-regions.ts";
import type * as t from "../../tables/index.ts";
import type { ReportData } from "../data.ts";
import { groupRow, noticeText } from "../data.ts";
import type { Inline } from "../document.ts";
import { given, prose, strong } from "../document.ts";

const LAST_SURVEYED_DAY = "2021-03-31";
const MOST_NAMES = 6;

const lastDayOf = (data: ReportData): string => groupRow(data, "all").date;

/** The first sentence of a report that ends too late. */
export const lateness = (data: ReportData): Inline[] =>
  data.notices
    .filter(({ code }) => code === "model-does-not-apply")
    .flatMap((notice) => [strong(noticeText(data, notice)), " "]);

/** Whether the estimate was made as those were that have been compared with surveys. */
function isAsTested({ params, methodSettings, undercount, places }: ReportData): boolean {
  if (params.hasOwnIfrs || params.seed || places.every(({ deaths }) => deaths === 0)) return false;
  if (methodSettings.corrected)
    return methodSettings.choices.length === 8 && undercount.some(({ basis }) => basis === "excess");
  return params.ifr === "verity" && places.every(({ recorded }) => recorded === 1);
}

export function trust(data: ReportData): Inline[] {
  const { methodSettings, params, places, undercount } = data;
  const method = labelOfSettings(methodSettings);
  const holdsUntil = (day: string): boolean => lastDayOf(data) <= day && isAsTested(data);
  const start = prose`The method is ${{ code: method }}`;
  const corrects = methodSettings.corrected
    ? undercount.some(({ basis }) => basis !== "none")
    : places.some(({ recorded }) => recorded !== 1);
  const deaths = corrects
    ? "it allows for deaths that were never recorded"
    : "it takes the recorded deaths as they are";

  if (method === "calibrated") {
    const isRegional = data.calibration.some(
      ({ surveyed, place }) => surveyed && places.some((one) => one.place === place && !isCountry(one)),
    );
    const tested =
      isRegional && holdsUntil(LAST_SURVEYED_DAY)
        ? prose` In tests on three countries, a region that was not surveyed was typically ${strong("off by a factor of 1.4")}.`
        : [];
    return prose`${start}: ${deaths}, and is fitted to an antibody survey.${tested} The result inherits any bias of the survey.`;
  }
  if (method === "corrected") {
    const typical = prose` Against antibody surveys, a country’s estimate was typically ${strong("off by a factor of about two")}, and its interval contained the survey’s result`;
    const tested = holdsUntil(LAST_SURVEYED_DAY)
      ? prose`${typical} nine times in ten.`
      : holdsUntil(LAST_DAY_OF_THE_MODEL)
        ? prose`${typical} ${given("three times in four. That is from only 11 countries in 2021, none with over 15% vaccinated.")}`
        : [];
    return prose`${start}: ${corrects ? deaths : `as there are no excess deaths, ${deaths}`}.${tested}${tested.length > 0 ? " Trust the interval more than the single number." : ""}`;
  }
  if (method === "published" && holdsUntil(LAST_SURVEYED_DAY))
    return prose`${start}, ${params.checkClaims ? "as in the paper" : "that of the original paper"}. ${strong("This method is usually far too low")}: against antibody
      surveys it was typically ${strong("off by a factor of 18")}, and its interval rarely contained the survey’s result. For a realistic estimate, use the method ${{ code: "corrected" }}.`;
  const low = corrects ? [] : prose` ${strong("It is too low wherever deaths went unrecorded.")}`;
  return prose`${start}: ${deaths}.${low} Its interval is too narrow, because it allows only for error in the fatality rates.`;
}

export const AFRICA =
  "In WHO’s African region, nine of ten surveyed countries were underestimated, by a median factor of 3.6, and the worst three lay outside their intervals.";

export const holdsForAfrica = (data: ReportData): boolean =>
  data.methodSettings.corrected &&
  !data.methodSettings.calibrated &&
  !data.params.hasOwnIfrs &&
  lastDayOf(data) <= LAST_DAY_OF_THE_MODEL;

/** Gives a function with the sentences that must stand beside the estimates of some places. */
export function remarksAbout(data: ReportData): (rows: readonly Row<typeof t.summary>[]) => string[] {
  const undercounts = indexBy(data.undercount, ({ place }) => place);
  const perDeath = indexBy(data.perDeath, ({ place }) => place);
  const fits = indexBy(data.calibration, ({ place }) => place);
  function medianOf(place: string, deaths: number): number {
    const fit = fits.get(place);
    if (fit) return fit.prior * fit.survey_factor;
    return deaths * (perDeath.get(place)?.per_death ?? Infinity) * (undercounts.get(place)?.undercount ?? 1);
  }
  const { corrected } = data.methodSettings;
  const kinds: [(row: Row<typeof t.summary>) => boolean, (names: string) => string][] = [
    [
      ({ deaths, infections }) => corrected && deaths === 0 && infections > 0,
      (names) => `For ${names}, no death was recorded, so the estimate is only the confirmed cases.`,
    ],
    [
      ({ deaths, infections }) => deaths === 0 && infections === 0,
      (names) => `For ${names}, no death was recorded, so the model has nothing to estimate from.`,
    ],
    [
      ({ place, deaths, confirmed }) => corrected && deaths > 0 && medianOf(place, deaths) < (confirmed ?? 0),
      (names) =>
        `For ${names}, the deaths point to fewer infections than were confirmed, so the estimate rests mainly on the confirmed cases.`,
    ],
    [
      ({ iso3, deaths }) => deaths > 0 && holdsForAfrica(data) && whoRegionOf(iso3) === "Africa",
      (names) => `The estimate may be too low for ${names}. ${AFRICA}`,
    ],
  ];
  return (rows) =>
    kinds.flatMap(([holds, sentence]) => {
      const names = rows.filter(holds).map(({ place }) => place);
      return names.length > 0 ? sentence(list(names, MOST_NAMES)) : [];
    });
}
