import type { NonEmpty } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { MISSING, whole } from "../common/format.ts";
import { spelled } from "../common/message.ts";
import type { Notice } from "../common/notice.ts";
import { wordingOf } from "../common/notice.ts";
import type { MethodParams } from "../config/method-settings.ts";
import type { StageParams } from "../config/types.ts";
import { ONE_OFF } from "../config/types.ts";
import type { Row } from "../engine/table.ts";
import type { MethodSettings } from "../model/types.ts";
import * as t from "../tables/index.ts";
import type { IfrSet } from "../tables/views.ts";
import type { Block, Inline } from "./document.ts";
import { factsOf } from "./document.ts";

/** The tables and choices that a report is written from. */
export interface ReportData {
  params: MethodParams &
    Pick<
      StageParams,
      | "analysis"
      | "headline"
      | "title"
      | "seed"
      | "world"
      | "numbering"
      | "manuscript"
      | "scenarios"
      | "checkClaims"
      | "hasOwnIfrs"
    >;
  methodSettings: MethodSettings;
  /** The run's warnings, the most important first. */
  notices: Notice[];
  pathOf(path: string): string;
  sets: NonEmpty<IfrSet>;
  places: Row<typeof t.places>[];
  summary: Row<typeof t.summary>[];
  /** The rows of `summary` for the places in the figures. */
  featured: Row<typeof t.summary>[];
  deathShares: Row<typeof t.deathShares>[];
  scenarios: Row<typeof t.scenarios>[];
  groups: Row<typeof t.groups>[];
  groupPlaces: Row<typeof t.groupPlaces>[];
  scenarioGroups: Row<typeof t.scenarioGroups>[];
  earlierUndercount: Row<typeof t.earlierUndercount>[];
  bias: Row<typeof t.bias>[];
  recovery: Row<typeof t.recovery>[];
  validation: Row<typeof t.validation>[];
  scores: Row<typeof t.methodScores>[];
  totals: Row<typeof t.totals>[];
  undercount: Row<typeof t.undercount>[];
  flags: Row<typeof t.flags>[];
  scenarioFlags: Row<typeof t.scenarioFlags>[];
  leftOut: Row<typeof t.leftOut>[];
  sources: Row<typeof t.sources>[];
  figures: Row<typeof t.figures>[];
  ownFigures: Row<typeof t.figures>[];
  scenarioChoices: Row<typeof t.scenarioChoices>[];
  calibrationRounds: Row<typeof t.calibrationRounds>[];
  claims: Row<typeof t.claims>[];
  calibration: Row<typeof t.calibration>[];
  uncertainty: Row<typeof t.uncertainty>[];
  perDeath: Row<typeof t.perDeath>[];
  crudeIfrs: Row<typeof t.crudeIfrs>[];
  tallies: Row<typeof t.tallies>[];
}

export function tally({ tallies }: ReportData, name: string, format: (value: number) => string = whole): Inline {
  const row = tallies.find((one) => one.name === name);
  return row ? factsOf(t.tallies, row)("value", format) : MISSING;
}

export const featuredNames = ({ featured }: ReportData): string[] => featured.map(({ place }) => place);

/** The blocks of those of the named figures that the analysis has. */
export const figureBlocks = ({ figures }: ReportData, ...names: string[]): Block[] =>
  names.flatMap((name) => figures.filter(({ id }) => id === `figure-${name}`)).map((figure) => ({ figure }));

/** A report that was made from flags has no config. */
export const noticeText = ({ params }: ReportData, notice: Notice): string =>
  spelled(wordingOf(notice), params.analysis === ONE_OFF ? "flags" : "config");

export function groupRow({ groups }: ReportData, group: string): Row<typeof t.groups> {
  const row = groups.find((one) => one.group === group);
  if (row) return row;
  throw new UserError(`The group ${group} has no place with an estimate. Choose another "headline".`);
}

export const placesOf = ({ groupPlaces }: ReportData, group: string): string[] =>
  groupPlaces.flatMap((row) => (row.group === group ? row.place : []));

/** Those of `rows` whose places a group counts. */
export function rowsOfGroup<R extends { place: string }>(data: ReportData, group: string, rows: readonly R[]): R[] {
  const names = new Set(placesOf(data, group));
  return rows.filter(({ place }) => names.has(place));
}
