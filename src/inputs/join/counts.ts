// Joins deaths and confirmed cases to places.

import { groupBy, isNonEmpty, itemAt, mapEntries, memoize, unique } from "../../common/collections.ts";
import { fileError, UserError } from "../../common/errors.ts";
import { list, plural, whole } from "../../common/format.ts";
import { hintFor, say } from "../../common/message.ts";
import { atLine, fileWarning, warningOf } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import type { Params } from "../../config/types.ts";
import type { AgeCount } from "../../model/ages.ts";
import { lacksOldest } from "../cells/ages.ts";
import { DEATHS, readCases } from "../kinds/counts.ts";
import { LOOKUP } from "../kinds/lists.ts";
import { type CountsFile, lineOn, partLabel, type Series } from "../kinds/series.ts";
import { allDates, type Timeline, valuesOn } from "../reader/add-up.ts";
import { leavesOf } from "../reader/kind.ts";
import { pathKey, pathLabel } from "../reader/levels.ts";
import { readAs } from "../reader/read.ts";
import { account, describeLosses, reportLosses } from "./account.ts";
import { addUp, ageProfile, isCarried, linesBehind, partLines, partsOf } from "./combine.ts";
import type { Demography } from "./demography.ts";
import type { Intake } from "./intake.ts";
import { locate, refuseUnusedBorrowing } from "./locate.ts";
import type { Located, Place } from "./located.ts";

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
  /** The lines that hold the deaths of one of those days. */
  linesOn(date: string): string;
}

export async function readPlaceCounts(
  intake: Intake,
  demography: Demography,
  { borrow, date }: Pick<Params, "borrow" | "date">,
): Promise<PlaceCounts[]> {
  const deathsSource = intake.open("deaths");
  if (!deathsSource) throw new UserError('The analysis has no source in the role "deaths".');
  const deathsName = deathsSource.file.name;
  const deathsFile = await readAs(DEATHS, deathsSource.file, deathsSource.options);
  const casesSource = intake.open("confirmed");
  const casesFile = casesSource && (await readCases(casesSource.file, casesSource.options));
  const files = casesFile ? [deathsFile, casesFile] : [deathsFile];
  intake.describe("deaths", deathsFile);
  if (casesFile) intake.describe("confirmed", casesFile);
  const until = lastDay(date, deathsFile, deathsName);

  const isJhu = files.some(({ layout }) => layout === "jhu-global");
  const lookup = (isJhu ? await intake.read("lookup", LOOKUP) : undefined)?.rows ?? [];
  const [deathRows = [], caseRows = []] = locate(files, { demography, borrow, lookup });
  refuseUnusedBorrowing(borrow, deathsFile, deathsName);
  const caseSeries = byPlace(caseRows, casesSource?.file.name ?? "");

  const unknown = memoize((days: number): null[] => new Array(days).fill(null));
  // A list of deaths is complete up to its last day, also for a place that had none on that day.
  const isLineList = deathsSource.options.counts === "rows";
  const listed = isLineList ? allDates([...deathsFile.series.map(({ dates }) => dates), [until]]) : [];
  function onListedDays(own: Timeline): Timeline {
    const dates = listed.filter((day) => day >= itemAt(own.dates, 0));
    return isLineList ? { dates, values: valuesOn(dates, own, true) } : own;
  }

  const result: PlaceCounts[] = [];
  for (const [name, { place, series }] of byPlace(deathRows, deathsName)) {
    const parts = partsOf(series);
    const inFile = onListedDays(addUp(parts, "counts", deathsFile.daily) as Timeline);
    const caseParts = casesFile ? partsOf(caseSeries.get(name)?.series ?? []) : parts;
    const cases = addUp(caseParts, casesFile ? "counts" : "cases", (casesFile ?? deathsFile).daily);
    const all = cases ? allDates([inFile.dates, cases.dates]) : inFile.dates;
    const days = date ? all.findLastIndex((day) => day <= date) + 1 : all.length;
    const cut = <T>(values: T[]): T[] => (days < values.length ? values.slice(0, days) : values);

    const dates = cut(all);
    const deaths = cut(valuesOn(all, inFile));
    const last = deaths.findLastIndex((count) => count !== null);
    if (last < 0) continue;
    const confirmed = cases ? cut(valuesOn(all, cases)) : unknown(days);
    const day = itemAt(dates, last);
    const cite = (input: string, role: string, own: Series[], measure?: "counts" | "cases"): void => {
      for (const line of partLines(own, day, measure, (role === "deaths" ? deathsFile : casesFile)?.daily))
        intake.cite({ input, of: name, role, ...line });
    };
    cite("deaths", "deaths", parts, "counts");
    if (cases) cite("cases", casesFile ? "confirmed" : "deaths", caseParts, casesFile ? "counts" : "cases");
    if (parts.every(({ population }) => population !== null)) cite("population", "deaths", parts);
    const observed = ageProfile(series, day, deathsFile.daily);
    const linesOn = (on: string): string => linesBehind(parts, on, deathsFile.daily);
    result.push({ ...place, series, dates, deaths, confirmed, last, until, inFile, observed, linesOn });
  }

  const kept = new Set(result.map(({ place }) => place));
  const lost = account(intake, "deaths", deathRows, kept, date);
  const lostNames = new Set(lost.map(({ name }) => name));
  const lostCases = account(intake, "confirmed", caseRows, kept, date).filter(({ name }) => !lostNames.has(name));
  reportLosses(intake, deathsName, lost, kept.size);
  if (lostCases.length > 0) {
    const about = { file: intake.pathOf("confirmed"), places: lostCases.map(({ name }) => name) };
    intake.warn(
      warningOf("cases-left-out", `${about.file}: left out the cases of ${describeLosses(lostCases)}.`, about),
    );
  }
  if (casesFile ?? deathsFile.series[0]?.cases) warnOfMissingCases(intake, result);
  warnOfFewCases(intake, deathsName, result);
  checkAgeTotals(intake, deathsName, result);
  flagDoubtedCountries(intake, deathsName, deathRows, kept);
  for (const one of result) flagAssumptions(intake, one, deathsFile.daily, isLineList);
  return result;
}

function lastDay(date: string | null, { series }: CountsFile, file: string): string {
  const ends = unique(series.flatMap(({ dates }) => [dates[0], dates.at(-1)] as string[])).sort();
  const [first = "", last = ""] = [ends[0], ends.at(-1)];
  const problem = `${file} runs from ${first} to ${last}, and "date" is ${date}. Choose a day in that span.`;
  if (date && (date < first || date > last)) throw new UserError(problem, "bad-file", { file });
  return date ?? last;
}

const areTwins = (first: Series, other: Series): boolean =>
  pathKey(other) !== pathKey(first) && other.dates.some((day) => first.dates.includes(day));

/** Only the parts of a place are added up. Two whole rows that lead to one place are an error. */
function byPlace(rows: readonly Located[], file: string): Map<string, { place: Place; series: Series[] }> {
  const pairs = rows.flatMap(({ series, places, isPart }) => places.map((place) => ({ series, place, isPart })));
  return mapEntries(
    groupBy(pairs, ({ place }) => place.place),
    (group, name) => {
      const [first, ...others] = group.filter(({ isPart }) => !isPart).map(({ series }) => series);
      const twin = first && others.find((other) => areTwins(first, other));
      if (first && twin) {
        const rows = `"${pathLabel(twin)}" and "${pathLabel(first)}" on line ${first.lines[0]}`;
        throw fileError(file, twin.lines[0], `${rows} are both ${name}. Remove or rename one.`);
      }
      return { place: group[0].place, series: group.map(({ series }) => series) };
    },
  );
}

function warnOfMissingCases(intake: Intake, places: readonly PlaceCounts[]): void {
  const lacking = places.filter(({ confirmed, last }) => confirmed[last] === null);
  const days = lacking.map(({ place, dates, last }) => `${place} on ${dates[last]}`);
  const message = `There is no count of cases, and so no ratio, on the last day with deaths: ${list(days, 3)}.`;
  if (days[0]) intake.warn(warningOf("no-cases", message, { places: lacking.map(({ place }) => place) }));
}

function warnOfFewCases(intake: Intake, file: string, places: readonly PlaceCounts[]): void {
  // A few deaths can be confirmed before their cases are counted.
  const odd = places.filter(
    ({ deaths, confirmed, last }) => (deaths[last] ?? 0) > Math.max(confirmed[last] ?? Infinity, 19),
  );
  if (!isNonEmpty(odd)) return;
  const [{ place, series, dates, deaths, confirmed, last }] = odd;
  const names = odd.map((one) => one.place);
  const line = lineOn(itemAt(series, 0), itemAt(dates, last));
  const verb = names.length > 2 ? "have" : "has";
  const more = names.length > 1 ? ` So ${verb} ${list(names.slice(1), 3)}.` : "";
  const message = `${place} has more deaths than cases on ${dates[last]}: ${whole(itemAt(deaths, last))} against ${whole(itemAt(confirmed, last))}.${more} Are the two swapped, or are the cases only those of one day?`;
  intake.warn(warningOf("more-deaths-than-cases", atLine(file, line, message), { file, line, places: names }));
}

/** A total may exceed its age groups, since some ages are unknown. It cannot fall short of them. */
function checkAgeTotals(intake: Intake, file: string, places: readonly PlaceCounts[]): void {
  const unaged = places.flatMap(({ place, series, dates, deaths, last, observed }) => {
    const aged = observed && sum(observed.map(({ count }) => count));
    const total = deaths[last] as number;
    if (aged === undefined || Math.abs(total - aged) < 0.5) return [];
    if (aged < total) return `${whole(total - aged)} in ${place}`;
    const row = series.find(({ age }) => age === null) ?? (series[0] as Series);
    const problem = `the total of ${place} is ${total}, but its age groups add up to ${aged}. Correct one of them.`;
    throw fileError(file, lineOn(row, dates[last] as string), problem);
  });
  if (unaged.length > 0) {
    const message = `deaths of unknown age count toward the total, and are split like the others: ${list(unaged, 3)}.`;
    intake.warn(fileWarning("unknown-ages", file, undefined, message));
  }
}

function flagDoubtedCountries(intake: Intake, file: string, rows: readonly Located[], kept: Set<string>): void {
  const doubted = rows.flatMap(({ doubted, places: [place], series: { lines } }) => {
    if (!doubted || !place || !kept.has(place.place)) return [];
    const taken = `"${doubted}" was taken for ${place.lender ?? place.place}`;
    intake.flag(place.place, "taken-for-country", `${taken} (line ${lines[0]})`);
    return { line: lines[0], taken, place: place.place };
  });
  if (doubted.length === 0) return;
  const all = list(unique(doubted.map(({ taken }) => taken)), 3);
  const about = { file, line: doubted[0]?.line, places: unique(doubted.map(({ place }) => place)) };
  const message = say`${file}, from line ${String(about.line)}: ${all}. If these are regions, name their country with ${hintFor("--borrow COUNTRY", '"borrow"')}.`;
  intake.warn(warningOf("regions-or-countries", message, about));
}

function flagAssumptions(intake: Intake, one: PlaceCounts, daily: boolean, isLineList: boolean): void {
  const { place, series, dates, last, observed } = one;
  const zeroed = sum(series.map((one) => one.zeroed));
  if (zeroed > 0) intake.flag(place, "missing-as-zero", `${plural(zeroed, "empty cell")} counted as zero`);

  const parts = daily ? [] : partsOf(series).flatMap(leavesOf);
  const carried = parts.filter((part) => isCarried(part, dates[last] as string));
  if (carried.length > 0) intake.flag(place, "carried-forward", list(unique(carried.map(partLabel)), 3));

  const ends = series.filter(({ age }) => typeof age === "number").map(({ lastAge }) => lastAge);
  if (observed && !isLineList && ends.every(lacksOldest))
    intake.flag(place, "no-oldest-ages", `the ages end at ${Math.max(...(ends as number[]))}`);
}
