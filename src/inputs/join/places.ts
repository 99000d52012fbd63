// What is known of each place apart from its daily counts.
import { compareText, unique } from "../../common/collections.ts";
import { cellText, list, plural, whole } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import type { StageParams } from "../../config/types.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, regroup } from "../../model/ages.ts";
import type { observedDeaths, places } from "../../tables/inputs.ts";
import { readRecorded } from "../layouts/by-place.ts";
import { readDeathsByAge } from "../layouts/deaths-by-age.ts";
import { findCountry } from "../places/countries.ts";
import { fileMatcher } from "../places/match.ts";
import { placeNamed } from "../places/named.ts";
import { partsOf } from "./combine.ts";
import type { PlaceCounts } from "./counts.ts";
import type { Demography } from "./demography.ts";
import type { Intake } from "./intake.ts";

/** The rows of `places`, and the populations by age, which the file of deaths may have added to. */
export async function describePlaces(
  counts: readonly PlaceCounts[],
  demography: Demography,
  intake: Intake,
  params: Pick<StageParams, "recorded" | "isRecordedGiven" | "top" | "places">,
): Promise<{ places: Row<typeof places>[]; populations: Map<string, number[]> }> {
  const ranked = counts.toSorted((a, b) => b.deaths[b.last]! - a.deaths[a.last]! || compareText(a.place, b.place));
  const names = ranked.map(({ place }) => place);
  const featured = new Set(
    params.places?.map((typed) => placeNamed(names, typed, '"places"')) ?? names.slice(0, params.top),
  );
  const recorded = await recordedShares(ranked, intake, params);
  const populations = new Map(demography.populations);

  const described = ranked.map((one) => {
    const { place, iso3, lender, last } = one;
    const stated = statedPopulation(one, intake);
    if (stated.groups) populations.set(place, stated.groups);
    // A region that shares a country's name does not share its people.
    const listed =
      lender && findCountry(place)
        ? undefined
        : (demography.findPopulation(place) ??
          (one.shortName && !findCountry(one.shortName) ? demography.findPopulation(one.shortName) : undefined));
    const tabled = listed && sum(demography.populations.get(listed)!);
    if (tabled && stated.total && Math.abs(Math.log2(stated.total / tabled)) > 1) {
      intake.warn(
        `${place}: the population of ${whole(stated.total)} on line ${one.series[0]?.lines[0]} of the file of deaths is used, though the table by age has ${whole(tabled)}. Is it in thousands?`,
      );
    }
    const own = stated.groups ? place : listed;
    return {
      place,
      iso3,
      date: one.dates[last]!,
      deaths: one.deaths[last]!,
      confirmed: one.confirmed[last] ?? null,
      population: (stated.total ?? (own ? sum(populations.get(own)!) : 0)) || null,
      until: one.until,
      ...recorded(place),
      life_table: one.lifeTable,
      age_structure: own ?? (lender && demography.findPopulation(lender)) ?? null,
      featured: featured.has(place),
    };
  });
  const tooFew = described.filter(
    ({ population, deaths, confirmed }) => (population ?? Infinity) < Math.max(10 * deaths, (confirmed ?? 0) / 2),
  );
  const [first] = tooFew;
  if (first) {
    const line = ranked.find(({ place }) => place === first.place)?.series[0]?.lines[0];
    const others = tooFew.length > 1 ? ` So are ${plural(tooFew.length - 1, "other")}.` : "";
    intake.warn(
      `${first.place} (line ${line} of the deaths): a population of ${whole(first.population)} is too small for its counts.${others} Is it in thousands?`,
    );
  }
  return { places: described, populations };
}

/** The population that the file of deaths gives: a total, or one for each age group. */
function statedPopulation({ place, series }: PlaceCounts, intake: Intake): { total?: number; groups?: number[] } {
  const parts = partsOf(series).filter(({ age }) => age !== "unknown");
  if (parts.length === 0 || parts.some(({ population }) => population === null)) return {};
  const counts = parts.map(({ population }) => population!);
  if (parts[0]!.age === null) return { total: sum(counts) };
  if (parts.length > 1 && unique(counts).length === 1) {
    intake.warn(`${place}: every age group has the same population, so that was taken as the total of all ages.`);
    return { total: counts[0]! };
  }
  const groups = parts
    .map(({ age, population }) => ({ age: age as number, count: population! }))
    .sort((a, b) => a.age - b.age);
  const complete = groups[0]!.age === 0 && groups.at(-1)!.age >= AGE_GROUPS.at(-1)! && sum(counts) > 0;
  return { total: sum(counts), ...(complete ? { groups: regroup(groups) } : {}) };
}

type Share = Pick<Row<typeof places>, "recorded" | "recorded_source">;

const SETTING = 'the setting "recorded"';

/** A place's entry in the config comes first, then the file's, then the one factor for all. */
async function recordedShares(
  known: readonly PlaceCounts[],
  intake: Intake,
  { recorded: setting, isRecordedGiven }: Pick<StageParams, "recorded" | "isRecordedGiven">,
): Promise<(place: string) => Share> {
  const names = known.map(({ place }) => place);
  const shares = new Map<string, Share>();
  const source = intake.open("recorded");
  const fallback = typeof setting === "number" ? setting : 1;
  if (source) {
    const { rows, notes } = await readRecorded(source.file, source.options);
    const find = fileMatcher(known, rows);
    for (const { name, within, line, value } of rows) {
      const found = find(name, within);
      if (found && value) shares.set(found, { recorded: value, recorded_source: `${source.file.name}, line ${line}` });
      else intake.leaveOut("recorded", { name, line }, found ? "no value" : "no such place among the deaths");
    }
    const unused = rows.filter(({ name, within, value }) => !(find(name, within) && value)).map(({ name }) => name);
    const elsewhere =
      intake.has("excessDeaths") && !isRecordedGiven
        ? "the method corrected takes the excess deaths"
        : `the share recorded is ${fallback}`;
    notes.forEach(intake.warn);
    intake.warn(
      `${source.file.name} corrects ${plural(shares.size, "place")}; elsewhere ${elsewhere}.` +
        (unused.length > 0 ? ` Rows not used: ${list(unused, 4)}.` : ""),
    );
  }
  for (const [typed, share] of Object.entries(typeof setting === "number" ? {} : setting)) {
    shares.set(placeNamed(names, typed, '"recorded"'), { recorded: share, recorded_source: SETTING });
  }
  const most = Math.max(fallback, ...Object.values(typeof setting === "number" ? {} : setting));
  if (most > 1)
    intake.warn(
      `A share recorded of ${most} says that deaths were overcounted. If 1 in ${most} was recorded, give ${cellText(1 / most)}.`,
    );
  return (place) => shares.get(place) ?? { recorded: fallback, recorded_source: isRecordedGiven ? SETTING : null };
}

/** Deaths by age from their own source if it has the place, and otherwise from the file of deaths. */
export async function observedRows(
  counts: readonly PlaceCounts[],
  intake: Intake,
): Promise<Row<typeof observedDeaths>[]> {
  const profiles = new Map(counts.map(({ place, observed }) => [place, observed]));
  const source = intake.open("deathsByAge");
  if (source) {
    const file = await readDeathsByAge(source.file, source.options);
    const find = fileMatcher(counts, file.places);
    const lastDays = new Map(counts.map(({ place, dates, last }) => [place, dates[last] as string]));
    const left: string[] = [];
    file.notes.forEach(intake.warn);
    for (const { name, within, line, profiles: all } of file.places) {
      const place = find(name, within);
      const usable = all.filter(({ groups }) => groups.some(({ count }) => count > 0));
      // The latest up to the place's last day, or else the first after it.
      const profile = usable.findLast(({ date }) => (date ?? "") <= (lastDays.get(place ?? "") ?? "")) ?? usable[0];
      if (place && profile) {
        profiles.set(place, profile.groups);
        if (profile.lacksOldest)
          intake.flag(place, "no-oldest-ages", `the ages end at ${(profile.groups.at(-1)?.age ?? 0) - 1}`);
        if (profile.date)
          intake.use(
            "deathsByAge",
            { name: `${name} on ${profile.date}`, line: profile.line, rows: profile.groups.length },
            place,
          );
        continue;
      }
      const reason = place ? "no deaths" : "no such place among the deaths";
      const { groups = [] } = profile ?? all[0] ?? {};
      intake.leaveOut(
        "deathsByAge",
        { name, line, rows: groups.length, deaths: sum(groups.map(({ count }) => count)) },
        reason,
      );
      left.push(`${name} (line ${line}: ${reason})`);
    }
    if (left.length > 0) intake.warn(`${source.file.name}: left out ${list(left, 3)}.`);
  }
  return [...profiles]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([place, groups = []]) => groups.map(({ age, count }) => ({ place, age, deaths: count })));
}
