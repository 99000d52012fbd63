// The tables that a derivation is written from.

import { undercountFinder } from "../../analysis/evidence.ts";
import type { SourceLines } from "../../analysis/source-lines.ts";
import { sourceLinesOf } from "../../analysis/source-lines.ts";
import type { Find } from "../../analysis/terms.ts";
import { indexBy, itemAt, valueAt } from "../../common/collections.ts";
import { shortHash } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import * as t from "../../tables/index.ts";
import { countLines, demographyLines, ifrLines } from "../../tables/steps.ts";
import type { IfrSet } from "../../tables/views.ts";
import { ifrSetsOf } from "../../tables/views.ts";

/** Those that a place's last day needs under the main settings. */
export const PLACE_TABLES = [
  t.sources,
  countLines,
  demographyLines,
  ifrLines,
  t.ifrSets,
  t.matchedAges,
  t.deathShares,
  t.population,
  t.estimatedPlaces,
  t.summary,
  t.pooledChoices,
  t.perDeath,
  t.undercount,
  t.flags,
  t.earlierUndercount,
  t.uncertainty,
  t.groups,
  t.groupPlaces,
  t.calibration,
  t.calibrationRounds,
  t.calibrationPlaces,
  t.countryPerDeath,
  t.countryDeaths,
] as const;

export interface Workings {
  analysis: string;
  find: Find;
  /** A source's path and hash. */
  file(role: string | null): string;
  lines: SourceLines;
  sets: IfrSet[];
  undercountOn(place: string, date: string): Omit<Row<typeof t.undercount>, "place">;
}

export function workingsOf(analysis: string, find: Find): Workings {
  const files = indexBy(find(t.sources), ({ role }) => role);
  const undercountOn = undercountFinder(find(t.earlierUndercount));
  return {
    analysis,
    find,
    file(role) {
      const { path, sha256 } = valueAt(files, role ?? "");
      return `${path} (SHA-256 ${shortHash(sha256)}…)`;
    },
    lines: sourceLinesOf(
      [countLines, demographyLines, ifrLines].flatMap((spec) => find(spec)),
      find(t.sources),
    ),
    sets: ifrSetsOf(find(t.ifrSets), find(t.ifrSets)[0]?.ifr_set ?? ""),
    undercountOn: (place, date) => undercountOn(itemAt(find(t.undercount, { place }), 0), date),
  };
}
