// The method `corrected`, step 2: each place's excess deaths beside its recorded deaths.
import { compareText, indexBy, itemAt, lastOf, memoize, unique } from "../../common/collections.ts";
import { dayOf, isoOf } from "../../common/dates.ts";
import { fileError, UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { warningOf } from "../../common/notice.ts";
import type { Row } from "../../engine/table.ts";
import { type Total, totalOn } from "../../model/by-day/daily-counts.ts";
import {
  EARLIEST_UNDERCOUNT_DAY,
  isDoubtful,
  isPartial,
  undercountFromExcess,
  undercountLimits,
} from "../../model/undercount.ts";
import type { CitedCount } from "../../tables/correction.ts";
import type * as t from "../../tables/index.ts";

import { NO_UNDERCOUNT, undercountOfShare } from "../../tables/views.ts";
import type { ExcessFile, ExcessRow } from "../kinds/excess.ts";
import { lineOn } from "../kinds/series.ts";
import { findCountry } from "../places/countries.ts";
import { fileMatcher, isCountry } from "../places/match.ts";
import { partsOf } from "./combine.ts";
import type { PlaceCounts } from "./counts.ts";
import type { Intake } from "./intake.ts";

type UndercountRow = Row<typeof t.undercount>;
type Found = Omit<UndercountRow, "place">;

/** Recorded deaths are interpolated between rows that are at most this many days apart. */
const LONGEST_GAP = 31;

/** The rows of the excess file that serve a place: its own, or its country's. */
interface Excess {
  of: string;
  rows: ExcessRow[];
  /** That place in the file of deaths, if it is there. */
  counts: PlaceCounts | undefined;
}

const none = (problem: string): Found => ({ ...NO_UNDERCOUNT, basis: "none", problem });

/** Table undercount, for each place's last day, and table earlier_undercount. */
export function undercountTables(
  intake: Intake,
  file: (ExcessFile & { file: string }) | undefined,
  counts: readonly PlaceCounts[],
  described: readonly Row<typeof t.estimatedPlaces>[],
): { undercount: UndercountRow[]; earlier_undercount: Row<typeof t.earlierUndercount>[] } {
  if (file) refuseEarlyEnd(file, file.file, counts);
  const excessFor = excessFinder(intake, file, counts);

  const lastDays = new Map<Excess, string>();

  const finderOf = memoize((excess: Excess) => {
    const totals = totalsIn(excess.counts);
    return memoize((day: string) =>
      fromExcess(excess, totals, day > EARLIEST_UNDERCOUNT_DAY ? day : EARLIEST_UNDERCOUNT_DAY),
    );
  });

  const undercount = described.map((known): UndercountRow => {
    const { place, recorded, recorded_source, date } = known;
    if (recorded_source) return { ...undercountOfShare(recorded), place };
    const excess = excessFor(known);
    if (!excess)
      return { ...none(file ? "the excess deaths have no row for it" : "there are no excess deaths"), place };
    if (date > (lastDays.get(excess) ?? EARLIEST_UNDERCOUNT_DAY)) lastDays.set(excess, date);
    return { ...finderOf(excess)(date), place };
  });

  const earlier_undercount = [...lastDays]
    .sort(([a], [b]) => compareText(a.of, b.of))
    .flatMap(([excess, lastDay]) => {
      const later = excess.rows
        .map(({ date }) => date)
        .filter((date) => date > EARLIEST_UNDERCOUNT_DAY && date <= lastDay);
      return [EARLIEST_UNDERCOUNT_DAY, ...later].map((from) => ({
        ...finderOf(excess)(from),
        excess_of: excess.of,
        from,
      }));
    });
  return { undercount, earlier_undercount };
}

function refuseEarlyEnd({ places }: ExcessFile, name: string, counts: readonly PlaceCounts[]): void {
  const lastRow = places
    .map(({ rows }) => lastOf(rows).date)
    .sort()
    .at(-1);
  const [firstDay = ""] = counts.map(({ dates }) => itemAt(dates, 0)).sort();
  if (lastRow === undefined) throw fileError(name, undefined, `no row has a number of excess deaths. Fill them in.`);
  const problem = `${name} ends on ${lastRow}, before the first day of the deaths, ${firstDay}. Give later excess deaths, or the share of deaths recorded.`;
  if (lastRow < firstDay) throw new UserError(problem, "bad-file", { file: name });
}

function excessFinder(
  intake: Intake,
  file: ExcessFile | undefined,
  counts: readonly PlaceCounts[],
): (place: Row<typeof t.estimatedPlaces>) => Excess | undefined {
  const match = fileMatcher(file?.byCode ? counts.filter(isCountry) : counts, file?.places ?? []);
  const byName = indexBy(counts, ({ place }) => place);
  const codes = new Set(counts.map(({ iso3 }) => iso3));
  const own = new Map<string, Excess>();
  const ofCountry = new Map<string | null, Excess>();
  const unknown: string[] = [];

  for (const { name, within, rows } of file?.places ?? []) {
    const place = match(name, within);
    const matched = place === undefined ? undefined : byName.get(place);
    const country = within || (matched && !isCountry(matched)) ? null : findCountry(name);
    const excess = { of: place ?? country?.name ?? name, rows, counts: matched };
    const isUsed = place !== undefined || (country !== null && codes.has(country.iso3));
    if (place) own.set(place, excess);
    if (country) ofCountry.set(country.iso3, excess);
    if (isUsed) continue;
    const { line } = itemAt(rows, 0);
    intake.leaveOut("excessDeaths", { name, line, rows: rows.length }, "no such place among the deaths");
    if (!country && !file?.byCode) unknown.push(`"${name}" (line ${line})`);
  }
  const message = `The excess deaths of ${list(unknown, 3)} match no place among the deaths.`;
  if (unknown.length > 0) intake.warn(warningOf("excess-left-out", message, { file: intake.pathOf("excessDeaths") }));
  return ({ place, iso3 }) => own.get(place) ?? ofCountry.get(iso3);
}

/** The last row up to `lastDay` for whose day the recorded deaths are known; or else why there is none. */
function fromExcess({ of, rows, counts }: Excess, totals: readonly Total[], lastDay: string): Found {
  const inTime = rows.filter(({ date }) => date <= lastDay);
  if (inTime.length === 0) return none(`the excess deaths of ${of} start after ${lastDay}`);

  for (const row of inTime.toReversed()) {
    const recorded = recordedOn(row, totals, counts);
    if (!recorded) continue;
    const { factor, sd } = undercountFromExcess(row.excess, recorded.recorded_deaths);
    const limits = undercountLimits(row.excess, recorded.recorded_deaths);
    return {
      basis: "excess",
      undercount: factor,
      undercount_sd: Math.max(sd, 0),
      undercount_lower: limits.lower,
      undercount_upper: limits.upper,
      doubtful: isDoubtful(limits),
      excess_of: of,
      date: row.date,
      excess: row.excess.central,
      excess_lower: row.hasLimits ? row.excess.lower : null,
      excess_upper: row.hasLimits ? row.excess.upper : null,
      excess_line: row.line,
      excess_lines: row.lines(),
      ...recorded,
      ...partOf(recorded.recorded_role === "deaths" ? [] : inTime.filter(({ date }) => date <= row.date), totals),
      problem: null,
    };
  }
  const { line, date } = lastOf(inTime);
  const lack = "have no recorded deaths to be compared with; add a column recorded_deaths";
  return none(`the excess deaths of ${of} on ${date} (line ${line}) ${lack}`);
}

function totalsIn(counts: PlaceCounts | undefined): Total[] {
  const { dates = [], values = [] } = counts?.inFile ?? {};
  return values.flatMap((count, at) => (count === null ? [] : { day: dayOf(itemAt(dates, at)), count }));
}

const inFileOn = (totals: readonly Total[], date: string): number | null => totalOn(totals, dayOf(date), LONGEST_GAP);

type Recorded = Pick<UndercountRow, "recorded_role" | "recorded_line" | "recorded_from"> & { recorded_deaths: number };

/** R comes from the file of deaths, unless that cannot give the day, or contains only a part of what was recorded. */
function recordedOn(
  { date, line, lines, recordedDeaths }: ExcessRow,
  totals: readonly Total[],
  counts: PlaceCounts | undefined,
): Recorded | undefined {
  const inFile = inFileOn(totals, date);
  const cited = (rows: CitedCount[]): string => JSON.stringify(rows);
  if (counts && inFile !== null && !isPartial(inFile, recordedDeaths ?? 0)) {
    const before = totals.findLast(({ day }) => day <= dayOf(date));
    const after = totals.find(({ day }) => day >= dayOf(date));
    const around = unique([before, after]).flatMap((total) =>
      total ? { date: isoOf(total.day), deaths: total.count, lines: counts.linesOn(isoOf(total.day)) } : [],
    );
    const recorded_line = lineOn(itemAt(partsOf(counts.series), 0), date);
    return { recorded_deaths: inFile, recorded_role: "deaths", recorded_line, recorded_from: cited(around) };
  }
  if (recordedDeaths === null) return undefined;
  const recorded_from = cited([{ date, deaths: recordedDeaths, lines: lines() }]);
  return { recorded_deaths: recordedDeaths, recorded_role: "excessDeaths", recorded_line: line, recorded_from };
}

/** Compares the two files' recorded deaths on the last of these rows that the file of deaths covers. */
function partOf(
  rows: readonly ExcessRow[],
  totals: readonly Total[],
): Pick<Found, "partial_deaths" | "partial_of" | "partial_date"> {
  const row = rows.findLast(({ date, recordedDeaths }) => recordedDeaths !== null && inFileOn(totals, date) !== null);
  const inFile = row ? inFileOn(totals, row.date) : null;
  return row && inFile !== null && isPartial(inFile, row.recordedDeaths ?? 0)
    ? { partial_deaths: inFile, partial_of: row.recordedDeaths, partial_date: row.date }
    : { partial_deaths: null, partial_of: null, partial_date: null };
}
