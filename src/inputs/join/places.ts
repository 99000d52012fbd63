// What is known of each place apart from its daily counts.

import {
  compareText,
  groupBy,
  isNonEmpty,
  isSame,
  itemAt,
  lastOf,
  mustExist,
  unique,
  valueAt,
} from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { list, plural, whole } from "../../common/format.ts";
import { log2 } from "../../common/maths.ts";
import { atLine, fileWarning, warningOf } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import type { StageParams } from "../../config/types.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, type AgeCount, ageLabel, regroup, wideGroups } from "../../model/ages.ts";
import type { estimatedPlaces } from "../../tables/steps.ts";
import { sexNamed } from "../cells/words.ts";
import { MOST_PEOPLE } from "../limits.ts";
import { countryNamed, findCountry } from "../places/countries.ts";
import { isCountry } from "../places/match.ts";
import { partsOf } from "./combine.ts";
import type { PlaceCounts } from "./counts.ts";
import type { Demography } from "./demography.ts";
import type { Intake } from "./intake.ts";
import { recordedShares } from "./recorded.ts";

type PlaceRow = Row<typeof estimatedPlaces>;

interface People {
  population: number | null;
  ageStructure: string | null;
  /** The people by age group, if they are not those of table age_structures. */
  statedGroups: number[] | undefined;
}

const deathsOf = ({ deaths, last, place }: PlaceCounts): number =>
  mustExist(deaths[last], `the last count of ${place}`);

/** The places, most deaths first, and the populations by age, which the file of deaths may have added to. */
export async function describePlaces(
  counts: readonly PlaceCounts[],
  demography: Demography,
  intake: Intake,
  params: Pick<StageParams, "recorded" | "isRecordedGiven">,
): Promise<{ places: PlaceRow[]; populations: Map<string, number[]> }> {
  const ranked = counts.toSorted((a, b) => deathsOf(b) - deathsOf(a) || compareText(a.place, b.place));
  const recordedShareOf = await recordedShares(ranked, intake, params);
  const populations = new Map(demography.populations);

  const places: PlaceRow[] = [];
  for (const one of ranked) {
    const { population, ageStructure, statedGroups } = peopleOf(one, demography, intake);
    if (statedGroups) populations.set(one.place, statedGroups);
    places.push({
      place: one.place,
      iso3: one.iso3,
      date: itemAt(one.dates, one.last),
      deaths: deathsOf(one),
      confirmed: one.confirmed[one.last] ?? null,
      population,
      until: one.until,
      ...recordedShareOf(one.place),
      life_table: one.lifeTable,
      age_structure: ageStructure,
      ...countryOf(one, demography),
    });
  }
  warnOfSmallPopulations(places, ranked, intake);
  return { places, populations };
}

function countryOf(
  one: PlaceCounts,
  { findPopulation, populations }: Demography,
): Pick<PlaceRow, "country" | "country_population"> {
  const named = one.iso3 ? findCountry(one.iso3)?.name : one.lender;
  const country = named && !isCountry(one) && named !== one.place ? named : null;
  const people = populations.get((country && findPopulation(country)) ?? "");
  return { country, country_population: people ? sum(people) : null };
}

function peopleOf(one: PlaceCounts, demography: Demography, intake: Intake): People {
  const stated = statedPopulation(one, intake);
  const listed = listedName(one, demography);
  const coarse = demography.openPopulations.get(listed ?? "");
  const split = coarse && inNineGroups(one, coarse, demography, intake);
  const statedGroups = stated.groups ? inNineGroups(one, stated.groups, demography, intake) : split;
  const tabled = listed ? sum(split ?? valueAt(demography.populations, listed)) : 0;
  const [file, line] = [intake.pathOf("deaths"), one.series[0]?.lines[0]];
  if (tabled && stated.total && Math.abs(log2(stated.total / tabled)) > 1) {
    const message = `${one.place}: the population of ${whole(stated.total)} on line ${line} of the file of deaths is used, though the table by age has ${whole(tabled)}. Is it in thousands?`;
    intake.warn(warningOf("populations-differ", message, { places: [one.place], file, line }));
  }
  if (stated.total && stated.total > MOST_PEOPLE) {
    const message = `${one.place} has ${whole(stated.total)} people, which no place has.`;
    intake.warn(fileWarning("population-too-large", file, line, message));
  }
  const ownStructure = statedGroups ? one.place : listed;
  const borrowed = one.lender ? demography.findPopulation(one.lender) : undefined;
  if (!ownStructure && borrowed)
    warnIfEvenlySplit(borrowed, demography.openPopulations.get(borrowed), demography.populations.get(borrowed), intake);
  return {
    population: (stated.total ?? tabled) || null,
    ageStructure: ownStructure ?? borrowed ?? null,
    statedGroups,
  };
}

/** A wide group such as 20 to 59, or an open one such as 70+, is shared among the model's groups as its country's people are. */
function inNineGroups(
  { place, lender }: PlaceCounts,
  groups: AgeCount[],
  demography: Demography,
  intake: Intake,
): number[] {
  const ages = groups.map(({ age }) => age);
  const isOpen = lastOf(ages) < lastOf(AGE_GROUPS);
  const coarse = [...wideGroups(ages), ...(isOpen ? [`${lastOf(ages)}+`] : [])];
  const country = lender ?? place;
  const weights = demography.populations.get(demography.findPopulation(country) ?? "");
  if (isOpen && !weights)
    throw new UserError(
      `The population of ${place} ends with the ages ${lastOf(ages)}+, and no country's ages are known to split them by. Give the ages 80+ apart.`,
    );
  if (coarse.length === 0 || warnIfEvenlySplit(place, groups, weights, intake)) return regroup(groups);

  intake.flag(place, "oldest-ages-split", `the ages ${list(coarse)} were split like those of ${country}`);
  const only = (isCoarse: boolean): AgeCount[] =>
    groups.map(({ age, count }) => ({ age, count: coarse.includes(ageLabel(age, ages)) === isCoarse ? count : 0 }));
  const narrow = regroup(only(false));
  return regroup(only(true), weights).map((count, group) => count + itemAt(narrow, group));
}

/** Whether nothing finer is known to split wide groups by. */
function warnIfEvenlySplit(
  place: string,
  groups: AgeCount[] | undefined,
  weights: number[] | undefined,
  intake: Intake,
): boolean {
  if (!groups || (weights && !isSame(weights, regroup(groups)))) return false;
  const ages = list(wideGroups(groups.map(({ age }) => age)));
  const message = `The people of ${place} aged ${ages} were shared evenly among those years. If most of them are young, that makes the estimate much too low. Give the population in groups of ten years.`;
  intake.warn(warningOf("wide-population-groups", message, { places: [place] }));
  return true;
}

/** The place's name among the populations by age. A region that shares a country's name does not share its people. */
function listedName({ place, shortName, lender }: PlaceCounts, demography: Demography): string | undefined {
  const { findPopulation } = demography;
  const namesake =
    lender && !findPopulation(place) && demography.findNamesake("population", place.split(", ")[0] ?? "");
  if (namesake) return namesake;
  if (lender && findCountry(place)) return findPopulation(place) === place && !countryNamed(place) ? place : undefined;
  const byShortName = shortName && !findCountry(shortName) ? findPopulation(shortName) : undefined;
  return findPopulation(place) ?? byShortName;
}

/** The population that the file of deaths gives: a total, or one for each age group. */
function statedPopulation({ place, series }: PlaceCounts, intake: Intake): { total?: number; groups?: AgeCount[] } {
  const parts = partsOf(series).filter(({ age }) => age !== "unknown");
  const counts = parts.map(({ population }) => population).filter((count) => count !== null);
  if (!isNonEmpty(parts) || counts.length < parts.length) return {};
  const total = sum(counts);
  const areSexes = parts.every(({ regions }) => /^\w{1,7}$/.test(regions[0] ?? "") && sexNamed(regions[0] ?? ""));
  const [repeats, ...others] = unique([...groupBy(counts, Number).values()].map(({ length }) => length));
  if (parts[0].age === null) {
    if (repeats === 1 || others.length > 0) return { total };
    const [file, line, once] = [intake.pathOf("deaths"), parts[0].lines[0], sum(unique(counts))];
    const message = `each population of ${place} stands in ${repeats} of its parts, so it was counted once: ${whole(once)}, and not ${whole(total)}.`;
    if (!areSexes)
      intake.warn(warningOf("population-repeated", atLine(file, line, message), { places: [place], file, line }));
    return { total: once };
  }
  if (parts.length > 1 && unique(counts).length === 1) {
    const message = `${place}: every age group has the same population, so that was taken as the total of all ages.`;
    intake.warn(warningOf("population-of-all-ages", message, { places: [place], file: intake.pathOf("deaths") }));
    return { total: itemAt(counts, 0) };
  }

  const groups = parts.map(({ age }, index) => ({ age: Number(age), count: itemAt(counts, index) }));
  groups.sort((a, b) => a.age - b.age);
  const coversAllAges = itemAt(groups, 0).age === 0 && lastOf(groups).age >= lastOf(AGE_GROUPS);
  return coversAllAges && total > 0 ? { total, groups } : { total };
}

function warnOfSmallPopulations(places: readonly PlaceRow[], counts: readonly PlaceCounts[], intake: Intake): void {
  const [first, ...others] = places.filter(
    ({ population, deaths, confirmed }) => (population ?? Infinity) < Math.max(10 * deaths, (confirmed ?? 0) / 2),
  );
  if (!first) return;
  const line = counts.find(({ place }) => place === first.place)?.series[0]?.lines[0];
  const more = others.length > 0 ? ` So are ${plural(others.length, "other")}.` : "";
  const message = `${first.place} (line ${line} of the deaths): a population of ${whole(first.population)} is too small for its counts.${more} Is it in thousands?`;
  const about = { places: [first, ...others].map(({ place }) => place), file: intake.pathOf("deaths"), line };
  intake.warn(warningOf("population-too-small", message, about));
}
