// Joins deaths and confirmed cases to places.
import { groupBy, mapEntries, unique } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { list, plural, whole } from "../common/format.ts";
import { extent, sum } from "../common/statistics.ts";
import type { Params } from "../config/types.ts";
import type { AgeCount } from "../model/ages.ts";
import { readCases, readDeaths } from "../readers/counts.ts";
import { readJhuLookup } from "../readers/jhu-lookup.ts";
import { type CountsFile, type Series, seriesLabel } from "../readers/series.ts";
import { addUp, ageProfile, allDates, partsOf, type Timeline, valuesOn } from "./combine.ts";
import type { Demography } from "./demography.ts";
import type { InputRows, Intake } from "./intake.ts";
import { type Atlas, type Located, locate, type Place } from "./locate.ts";

export interface PlaceCounts extends Place {
  /** The rows that the deaths come from. */
  series: Series[];
  dates: string[];
  deaths: (number | null)[];
  confirmed: (number | null)[];
  /** The position of the last day with a death count. */
  last: number;
  observed: AgeCount[] | undefined;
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
  if (date) refuseDateOutside(date, deathsFile, deathsSource.file.name);

  const lookupSource = [deathsFile, casesFile].some((file) => file?.layout === "jhu-global") && intake.open("lookup");
  const atlas: Atlas = {
    demography,
    borrow,
    lookup: lookupSource ? await readJhuLookup(lookupSource.file, lookupSource.options) : [],
  };
  const deathRows = locate(deathsFile, atlas);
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
        observed: ageProfile(series, dates[last]!, deathsFile.daily),
      },
    ];
  });

  const kept = new Set(result.map(({ place }) => place));
  const lost = account(intake, "deaths", deathRows, kept, date);
  account(intake, "confirmed", caseRows, kept, date);
  reportLosses(intake, deathsSource.file.name, lost, kept.size);
  return result;
}

function refuseDateOutside(date: string, { series }: CountsFile, file: string): void {
  const ends = series.flatMap(({ dates }) => [dates[0]!, dates.at(-1)!]).sort();
  if (date < ends[0]! || date > ends.at(-1)!) {
    throw new UserError(
      `${file} runs from ${ends[0]} to ${ends.at(-1)}, and "date" is ${date}. Choose a day in that span.`,
    );
  }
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
  const timelines = parts.flatMap(({ dates, [measure]: values }) => (values ? [{ dates, values }] : []));
  return timelines.length > 0 ? addUp(timelines, daily) : undefined;
}

/** Books every row as used or left out, and returns those left out. */
function account(
  intake: Intake,
  role: string,
  rows: readonly Located[],
  kept: Set<string>,
  until: string | null,
): (InputRows & { reason: string })[] {
  const counted = new Set(partsOf(rows.map(({ series }) => series)));
  return rows.flatMap(({ series, places, reason }) => {
    const last = series.counts.findLast((count, day) => count !== null && (!until || series.dates[day]! <= until));
    const deaths = role === "deaths" && counted.has(series) ? (last ?? null) : null;
    const booked = { name: seriesLabel(series), line: extent(series.lines)[0], rows: series.lines.length, deaths };
    const used = places.filter(({ place }) => kept.has(place));
    for (const { place } of used) intake.use(role, booked, place);
    if (used.length > 0) return [];
    const why = reason || `no death count${until ? ` up to ${until}` : ""}`;
    intake.leaveOut(role, booked, why);
    return [{ ...booked, reason: why }];
  });
}

function reportLosses(intake: Intake, file: string, lost: (InputRows & { reason: string })[], kept: number): void {
  if (lost.length === 0) return;
  const mostFirst = lost.toSorted((a, b) => (b.deaths ?? 0) - (a.deaths ?? 0));
  const reasons = [...groupBy(mostFirst, ({ reason }) => reason)].map(
    ([reason, group]) => `${list(unique(group.map(({ name }) => `"${name}"`)), 3)}: ${reason}`,
  );
  const shown = [...reasons.slice(0, 8), ...(reasons.length > 8 ? ["…"] : [])].join("; ");
  if (kept === 0) {
    throw new UserError(
      `${file}, line ${mostFirst[0]!.line}: no place can be estimated (${shown}). Correct the names; or for regions, name their country ` +
        'with --borrow (in a config, "borrow"), or give them a life table.',
    );
  }
  const deaths = whole(sum(lost.map((rows) => rows.deaths ?? 0)));
  intake.warn(
    `Left out ${plural(unique(lost.map(({ name }) => name)).length, "name")} with ${deaths} deaths (${shown}). Table left_out lists them.`,
  );
}
