// Joins deaths and confirmed cases to places.

import { groupBy, itemAt, mapEntries, memoize, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { list, plural, whole } from "../../common/format.ts";
import { hintFor } from "../../common/hints.ts";
import { sum } from "../../common/statistics.ts";
import type { Params } from "../../config/types.ts";
import type { AgeCount } from "../../model/ages.ts";
import { lacksOldest } from "../cells/ages.ts";
import { readCases, readDeaths } from "../layouts/counts/read.ts";
import {
  type CountsFile,
  lineAt,
  lineOn,
  partLabel,
  type Series,
  seriesKey,
  seriesLabel,
} from "../layouts/counts/series.ts";
import { readJhuLookup } from "../layouts/jhu-lookup.ts";
import { account, describeLosses, reportLosses } from "./account.ts";
import { addUp, ageProfile, allDates, isCarried, partsOf, type Timeline, valuesOn } from "./combine.ts";
import type { Demography } from "./demography.ts";
import { hiddenTotalWarning } from "./group-totals.ts";
import type { Intake } from "./intake.ts";
import { type Located, locate, type Place, refuseUnusedBorrowing } from "./locate.ts";

export interface PlaceCounts extends Place {
  /** The rows that the deaths come from. */
  series: Series[];
  dates: string[];
  deaths: (number | null)[];
  confirmed: (number | null)[];
  /** The position of the last day with a death count. */
  last: number;
  /** The day asked for, or else the last in the file. */
  until: string;
  observed: AgeCount[] | undefined;
  /** The deaths on every day of the file, also after `until`. */
  inFile: Timeline;
}

export async function readPlaceCounts(
  intake: Intake,
  demography: Demography,
  { borrow, date }: Pick<Params, "borrow" | "date">,
): Promise<PlaceCounts[]> {
  const deathsSource = intake.open("deaths");
  if (!deathsSource) throw new UserError('The analysis has no source in the role "deaths".');
  const deathsName = deathsSource.file.name;
  const deathsFile = await readDeaths(deathsSource.file, deathsSource.options);
  const casesSource = intake.open("confirmed");
  const casesFile = casesSource && (await readCases(casesSource.file, casesSource.options));
  const files = casesFile ? [deathsFile, casesFile] : [deathsFile];
  intake.describe("deaths", deathsFile);
  if (casesFile) intake.describe("confirmed", casesFile);
  const until = lastDay(date, deathsFile, deathsName);

  const lookupSource = files.some(({ layout }) => layout === "jhu-global") && intake.open("lookup");
  const lookup = lookupSource ? await readJhuLookup(lookupSource.file, lookupSource.options) : [];
  const [deathRows = [], caseRows = []] = locate(files, { demography, borrow, lookup });
  refuseUnusedBorrowing(borrow, deathsFile, deathsName);
  const caseSeries = byPlace(caseRows, casesSource?.file.name ?? "");

  const unknown = memoize((days: number): null[] => new Array(days).fill(null));
  const result: PlaceCounts[] = [];
  for (const [name, { place, series }] of byPlace(deathRows, deathsName)) {
    const parts = partsOf(series);
    const deaths = addUp(parts, "counts", deathsFile.daily) as Timeline;
    const cases = casesFile
      ? addUp(partsOf(caseSeries.get(name)?.series ?? []), "counts", casesFile.daily)
      : addUp(parts, "cases", deathsFile.daily);
    const all = cases ? allDates([deaths, cases]) : deaths.dates;
    const days = date ? all.findLastIndex((day) => day <= date) + 1 : all.length;
    const cut = <T>(values: T[]): T[] => (days < values.length ? values.slice(0, days) : values);

    const dates = cut(all);
    const counted = cut(valuesOn(all, deaths));
    const last = counted.findLastIndex((count) => count !== null);
    if (last < 0) continue;
    const confirmed = cases ? cut(valuesOn(all, cases)) : unknown(days);
    const cite = (input: string, role: string, own: Series[]): void => {
      for (const part of own)
        intake.cite({ input, of: name, name: partLabel(part), role, line: lineOn(part, itemAt(dates, last)) });
    };
    cite("deaths", "deaths", parts);
    if (cases)
      cite(
        "cases",
        casesFile ? "confirmed" : "deaths",
        casesFile ? partsOf(caseSeries.get(name)?.series ?? []) : parts,
      );
    if (parts.every(({ population }) => population !== null)) cite("population", "deaths", parts);
    const observed = ageProfile(series, dates[last] as string, deathsFile.daily);
    result.push({ ...place, series, dates, deaths: counted, confirmed, last, until, inFile: deaths, observed });
  }

  const kept = new Set(result.map(({ place }) => place));
  const lost = account(intake, "deaths", deathRows, kept, date);
  const lostNames = new Set(lost.map(({ name }) => name));
  const lostCases = account(intake, "confirmed", caseRows, kept, date).filter(({ name }) => !lostNames.has(name));
  reportLosses(intake, deathsName, lost, kept.size);
  if (lostCases.length > 0)
    intake.warn(`${casesSource?.file.name}: some cases were left out (${describeLosses(lostCases)}).`);
  if (casesFile ?? deathsFile.series[0]?.cases) warnOfMissingCases(intake, result);
  checkAgeTotals(intake, deathsName, result);
  warnOfGroups(intake, deathsName, deathRows, result);
  flagDoubtedCountries(
    intake,
    deathsName,
    deathRows.filter(({ places }) => kept.has(places[0]?.place ?? "")),
  );
  for (const one of result) flagAssumptions(intake, one, deathsFile.daily);
  return result;
}

function lastDay(date: string | null, { series }: CountsFile, file: string): string {
  const ends = unique(series.flatMap(({ dates }) => [dates[0], dates.at(-1)] as string[])).sort();
  const [first = "", last = ""] = [ends[0], ends.at(-1)];
  if (date && (date < first || date > last)) {
    throw new UserError(`${file} runs from ${first} to ${last}, and "date" is ${date}. Choose a day in that span.`);
  }
  return date ?? last;
}

/** Only the parts of a place are added up. Two whole rows that lead to one place are an error. */
function byPlace(rows: readonly Located[], file: string): Map<string, { place: Place; series: Series[] }> {
  const pairs = rows.flatMap(({ series, places, isPart }) => places.map((place) => ({ series, place, isPart })));
  return mapEntries(
    groupBy(pairs, ({ place }) => place.place),
    (group, name) => {
      const [first, ...others] = group.filter(({ isPart }) => !isPart).map(({ series }) => series);
      const twin =
        first &&
        others.find(
          (other) => seriesKey(other) !== seriesKey(first) && other.dates.some((day) => first.dates.includes(day)),
        );
      if (first && twin) {
        const rows = `"${seriesLabel(twin)}" and "${seriesLabel(first)}" on line ${first.lines[0]}`;
        throw new UserError(`${file}, line ${twin.lines[0]}: ${rows} are both ${name}. Remove or rename one.`);
      }
      return { place: (group[0] as (typeof pairs)[0]).place, series: group.map(({ series }) => series) };
    },
  );
}

function warnOfMissingCases(intake: Intake, places: readonly PlaceCounts[]): void {
  const lacking = places.filter(({ confirmed, last }) => confirmed[last] === null);
  if (lacking.length === 0) return;
  const names = list(
    lacking.map(({ place, dates, last }) => `${place} on ${dates[last]}`),
    3,
  );
  intake.warn(`There is no count of cases, and so no ratio, on the last day with deaths: ${names}.`);
}

function warnOfGroups(intake: Intake, file: string, rows: readonly Located[], places: readonly PlaceCounts[]): void {
  const rests = rows.filter(({ isRest }) => isRest).map(({ series }) => series);
  if (rests[0]) {
    const groups = list(unique(rests.map(seriesLabel)), 3);
    intake.warn(
      `${file}, from line ${rests[0].lines[0]}: the rows without a name in ${groups} are too small to be totals, and were added as deaths of unknown place.`,
    );
  }
  for (const { place, series, dates, last } of places) {
    const warning = hiddenTotalWarning(place, series, itemAt(dates, last));
    if (warning) intake.warn(`${file}, ${warning}`);
  }
}

/** A total may exceed its age groups, since some ages are unknown. It cannot fall short of them. */
function checkAgeTotals(intake: Intake, file: string, places: readonly PlaceCounts[]): void {
  const unaged = places.flatMap(({ place, series, dates, deaths, last, observed }) => {
    const aged = observed && sum(observed.map(({ count }) => count));
    const total = deaths[last] as number;
    if (aged === undefined || Math.abs(total - aged) < 0.5) return [];
    if (aged < total) return `${whole(total - aged)} in ${place}`;
    const row = series.find(({ age }) => age === null) ?? (series[0] as Series);
    const line = lineAt(row, row.dates.indexOf(dates[last] as string));
    throw new UserError(
      `${file}, line ${line}: the total of ${place} is ${total}, but its age groups add up to ${aged}. Correct one of them.`,
    );
  });
  if (unaged.length > 0) {
    intake.warn(
      `${file}: deaths of unknown age count toward the total, and are split like the others: ${list(unaged, 3)}.`,
    );
  }
}

function flagDoubtedCountries(intake: Intake, file: string, rows: readonly Located[]): void {
  const doubted = rows.flatMap(({ doubted, places: [place], series }) =>
    doubted && place
      ? [
          {
            place: place.place,
            line: series.lines[0],
            taken: `"${doubted}" was taken for ${place.lender ?? place.place}`,
          },
        ]
      : [],
  );
  for (const { place, line, taken } of doubted) intake.flag(place, "taken-for-country", `${taken} (line ${line})`);
  if (doubted.length === 0) return;
  const all = list(unique(doubted.map(({ taken }) => taken)), 6);
  intake.warn(
    `${file}, from line ${doubted[0]?.line}: ${all}. If these are regions, name their country with ${hintFor("--borrow COUNTRY", '"borrow"')}.`,
  );
}

function flagAssumptions(intake: Intake, { place, series, dates, last, observed }: PlaceCounts, daily: boolean): void {
  const zeroed = sum(series.map((one) => one.zeroed));
  if (zeroed > 0) intake.flag(place, "missing-as-zero", `${plural(zeroed, "empty cell")} counted as zero`);

  const carried = daily ? [] : partsOf(series).filter((part) => isCarried(part, dates[last] as string));
  if (carried.length > 0) intake.flag(place, "carried-forward", list(unique(carried.map(seriesLabel)), 3));

  const ends = series.filter(({ age }) => typeof age === "number").map(({ lastAge }) => lastAge);
  if (observed && ends.every(lacksOldest))
    intake.flag(place, "no-oldest-ages", `the ages end at ${Math.max(...(ends as number[]))}`);
}
