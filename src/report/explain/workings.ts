// The tables that a derivation is written from, sorted by place.
import { type SourceLines, sourceLinesOf } from "../../analysis/source-lines.ts";
import { groupBy, indexBy, memoize, valueAt } from "../../common/collections.ts";
import { shortHash } from "../../common/format.ts";
import type { Row, TableSpec } from "../../engine/table.ts";
import * as t from "../../tables/index.ts";
import { countLines, demographyLines, ifrLines } from "../../tables/steps.ts";
import { byPlace, type IfrSet, ifrSetsOf } from "../../tables/views.ts";

export const WORKING_TABLES = [
  t.sources,
  countLines,
  demographyLines,
  ifrLines,
  t.ifrSets,
  t.matchedAges,
  t.deathShares,
  t.pooledChoices,
  t.perDeath,
  t.undercount,
  t.flags,
  t.earlierUndercount,
  t.groupPlaces,
  t.calibration,
  t.calibrationRounds,
  t.calibrationPlaces,
  t.countryPerDeath,
  t.countryDeaths,
] as const;

export type WorkingTable = (typeof WORKING_TABLES)[number];

export interface Workings {
  rows<Spec extends WorkingTable>(spec: Spec): Row<Spec>[];
  /** The rows of one place. */
  of<Spec extends WorkingTable>(spec: Spec, place: string): Row<Spec>[];
  /** A source's path and hash. */
  file(role: string | null): string;
  /** Where a place's deaths or cases of its last day stand. */
  countLines(input: string, place: string): Row<typeof countLines>[];
  lines: SourceLines;
  sets: IfrSet[];
}

export function workingsOf(rowsOf: (spec: TableSpec) => unknown[]): Workings {
  const rows = memoize(rowsOf) as Workings["rows"];
  const grouped = memoize((spec: WorkingTable) => byPlace(rows(spec) as { place: string }[]));
  const files = indexBy(rows(t.sources), ({ role }) => role);
  const counted = groupBy(rows(countLines), ({ input, of }) => `${input} ${of}`);
  return {
    rows,
    of: (spec, place) => (grouped(spec).get(place) ?? []) as never,
    file(role) {
      const { path, sha256 } = valueAt(files, role ?? "");
      return `${path} (SHA-256 ${shortHash(sha256)}…)`;
    },
    countLines: (input, place) => counted.get(`${input} ${place}`) ?? [],
    lines: sourceLinesOf([...rows(countLines), ...rows(demographyLines), ...rows(ifrLines)], rows(t.sources)),
    sets: ifrSetsOf(rows(t.ifrSets), rows(t.ifrSets)[0]?.ifr_set ?? ""),
  };
}
