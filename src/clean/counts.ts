// Joins deaths and confirmed cases to places.
import { groupBy, mapEntries } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { list, whole } from "../common/format.ts";
import { sum } from "../common/statistics.ts";
import type { Params } from "../config/types.ts";
import type { AgeCount } from "../model/ages.ts";
import { readCases, readDeaths } from "../readers/counts.ts";
import { readJhuLookup } from "../readers/jhu-lookup.ts";
import { type CountsFile, lineAt, type Series } from "../readers/series.ts";
import { account, describeLosses, reportLosses } from "./account.ts";
import { addUp, ageProfile, allDates, partsOf, type Timeline, valuesOn } from "./combine.ts";
import type { Demography } from "./demography.ts";
import type { Intake } from "./intake.ts";
import { type Atlas, type Located, locate, type Place, refuseUnusedBorrowing } from "./locate.ts";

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
  const deathsSource = intake.open("deaths")!;
  const deathsFile = await readDeaths(deathsSource.file, deathsSource.options);
  const casesSource = intake.open("confirmed");
  const casesFile = casesSource && (await readCases(casesSource.file, casesSource.options));
  for (const note of [...deathsFile.notes, ...(casesFile?.notes ?? [])]) intake.warn(note);
  const until = lastDay(date, deathsFile, deathsSource.file.name);

  const lookupSource = [deathsFile, casesFile].some((file) => file?.layout === "jhu-global") && intake.open("lookup");
  const atlas: Atlas = {
    demography,
    borrow,
    lookup: lookupSource ? await readJhuLookup(lookupSource.file, lookupSource.options) : [],
  };
  const deathRows = locate(deathsFile, atlas);
  refuseUnusedBorrowing(borrow, deathsFile, deathsSource.file.name);
  const caseRows = casesFile ? locate(casesFile, atlas) : [];
  const caseSeries = byPlace(caseRows);

  const result = [...byPlace(deathRows)].flatMap(([name, { place, series }]): PlaceCounts[] => {
    const parts = partsOf(series);
    const deaths = total(parts, "counts", deathsFile)!;
    const cases = casesFile
      ? total(partsOf(caseSeries.get(name)?.series ?? []), "counts", casesFile)
      : total(parts, "cases", deathsFile);
    const all = cases ? allDates([deaths, cases]) : deaths.dates;
    const days = date ? all.findLastIndex((day) => day <= date) + 1 : all.length;
    const [dates, counted] = [all.slice(0, days), valuesOn(all, deaths).slice(0, days)];
    const last = counted.findLastIndex((count) => count !== null);
    if (last < 0) return [];
    const confirmed = cases ? valuesOn(all, cases).slice(0, days) : dates.map(() => null);
    return [
      {
        ...place,
        series,
        dates,
        deaths: counted,
        confirmed,
        last,
        until,
        inFile: deaths,
        observed: ageProfile(series, dates[last]!, deathsFile.daily),
      },
    ];
  });

  const kept = new Set(result.map(({ place }) => place));
  const lost = account(intake, "deaths", deathRows, kept, date);
  const lostCases = account(intake, "confirmed", caseRows, kept, date).filter(
    ({ name }) => !lost.some((other) => other.name === name),
  );
  reportLosses(intake, deathsSource.file.name, lost, kept.size);
  if (lostCases.length > 0)
    intake.warn(`${casesSource!.file.name}: some cases were left out (${describeLosses(lostCases)}).`);
  if (casesFile ?? deathsFile.series[0]!.cases) warnOfMissingCases(intake, result);
  checkAgeTotals(intake, deathsSource.file.name, result);
  return result;
}

function lastDay(date: string | null, { series }: CountsFile, file: string): string {
  const ends = series.flatMap(({ dates }) => [dates[0]!, dates.at(-1)!]).sort();
  if (date && (date < ends[0]! || date > ends.at(-1)!)) {
    throw new UserError(
      `${file} runs from ${ends[0]} to ${ends.at(-1)}, and "date" is ${date}. Choose a day in that span.`,
    );
  }
  return date ?? ends.at(-1)!;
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

/** A total may exceed its age groups, since some ages are unknown. It cannot fall short of them. */
function checkAgeTotals(intake: Intake, file: string, places: readonly PlaceCounts[]): void {
  const unaged = places.flatMap(({ place, series, dates, deaths, last, observed }) => {
    const [aged, total] = [observed && sum(observed.map(({ count }) => count)), deaths[last]!];
    if (aged === undefined || Math.abs(total - aged) < 0.5) return [];
    if (aged < total) return `${whole(total - aged)} in ${place}`;
    const row = series.find(({ age }) => age === null)!;
    throw new UserError(
      `${file}, line ${lineAt(row, row.dates.indexOf(dates[last]!))}: the total of ${place} is ${total}, but its age groups add up to ${aged}. Correct one of them.`,
    );
  });
  if (unaged.length > 0)
    intake.warn(
      `${file}: deaths of unknown age count toward the total, and are split like the others: ${list(unaged, 3)}.`,
    );
}

const byPlace = (rows: readonly Located[]): Map<string, { place: Place; series: Series[] }> =>
  mapEntries(
    groupBy(
      rows.flatMap(({ series, places }) => places.map((place) => ({ series, place }))),
      ({ place }) => place.place,
    ),
    (group) => ({ place: group[0]!.place, series: group.map(({ series }) => series) }),
  );

function total(parts: readonly Series[], measure: "counts" | "cases", { daily }: CountsFile): Timeline | undefined {
  const timelines = parts.flatMap(({ age, dates, [measure]: values }) => {
    if (!values || age !== "unknown" || daily) return values ? [{ dates, values }] : [];
    // The row for unknown ages comes and goes. On a day without it, there are none.
    const [all, known] = [allDates(parts), new Map(dates.map((date, day) => [date, values[day]!]))];
    return [{ dates: all, values: all.map((date) => (known.has(date) ? known.get(date)! : 0)) }];
  });
  return timelines.length > 0 ? addUp(timelines, daily) : undefined;
}
