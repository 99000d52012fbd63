// Reasons to doubt an estimate. They flag it, and never change it.

import { addDays } from "../common/dates.ts";
import { list, percent, plural, significant, whole } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { NOTES } from "../inputs/places/aliases.ts";
import { ageLabel } from "../model/ages.ts";
import { isLargeCut } from "../model/corrected.ts";
import type { Split } from "../model/types.ts";
import type { undercount } from "../tables/correction.ts";
import type { falls, inputFlags } from "../tables/inputs.ts";
import type { infectionsByAge } from "../tables/model.ts";
import type { flags } from "../tables/results.ts";
import type { estimatedPlaces } from "../tables/steps.ts";

/** Below this, chance alone moves a count by more than a tenth. */
export const ENOUGH_DEATHS = 100;
const LAST_DAY_OF_THE_IFRS = "2020-12-31";
/** Excess deaths come by week or by month. */
const LONGEST_EXCESS_STEP = 31;

export interface Findings extends Row<typeof estimatedPlaces> {
  infections: number;
  prevalence: number | null;
  byAge: Row<typeof infectionsByAge>[];
  falls: Row<typeof falls>[];
  assumed: Row<typeof inputFlags>[];
  unplaced: number;
  /** The split that was asked for, and the one that was used. */
  splits: [Split, string];
  /** Under the method `corrected`: the undercount, and the median before the cut. */
  correction: (Row<typeof undercount> & { uncut: number }) | undefined;
}

interface Check {
  /** How a warning and the report sum the flag up. */
  meaning: string;
  /** The flag marks a result that cannot be true. */
  impossible?: true;
  /** The warning gives the first place's detail too. */
  showsDetail?: true;
  /** Without it, the flag is set while the sources are read. */
  find?(place: Findings): string | false | undefined;
}

export const CHECKS: Record<string, Check> = {
  "below-confirmed": {
    meaning: "fewer infections than confirmed cases",
    impossible: true,
    find: ({ infections, confirmed }) =>
      infections < (confirmed ?? 0) && `${whole(infections)} infections, but ${whole(confirmed)} confirmed cases`,
  },
  "prevalence-above-100": {
    meaning: "prevalence above 100%",
    impossible: true,
    find: ({ prevalence }) => (prevalence ?? 0) > 1 && `prevalence is ${percent(prevalence, 3)}`,
  },
  "age-prevalence-above-100": {
    meaning: "prevalence above 100% in an age group",
    impossible: true,
    find: ({ byAge }) =>
      list(
        byAge
          .filter(({ prevalence }) => (prevalence ?? 0) > 1)
          .map(({ age, prevalence }) => `${percent(prevalence, 3)} at ages ${ageLabel(age)}`),
      ),
  },
  "no-undercount": {
    meaning: "no excess deaths, so no correction for unrecorded deaths",
    showsDetail: true,
    find: ({ correction }) => correction?.problem ?? false,
  },
  "doubtful-undercount": {
    meaning: "a large undercount whose limits allow for none",
    find: ({ correction }) =>
      correction?.doubtful &&
      `${significant(correction.undercount, 3)} deaths for each one recorded, with limits of 1 and ${significant(correction.undercount_upper, 3)}`,
  },
  "no-excess-limits": {
    meaning: "excess deaths without limits, so the interval takes them as certain",
    find: ({ correction }) =>
      correction?.basis === "excess" &&
      correction.excess_lower === null &&
      `line ${correction.excess_line} has no limits`,
  },
  "excess-ends-early": {
    meaning: "excess deaths that end over a month before the deaths",
    showsDetail: true,
    find: ({ correction, date }) =>
      (correction?.date ?? date) < addDays(date, -LONGEST_EXCESS_STEP) &&
      `the undercount is that of ${correction?.date}`,
  },
  "large-cut": {
    meaning: "an estimate that confirmed cases or the population move by over a quarter",
    find: ({ correction, infections }) =>
      isLargeCut(correction?.uncut ?? 0, infections) &&
      `the cut moves it from ${whole(correction?.uncut ?? 0)} to ${whole(infections)}`,
  },
  "taken-for-country": { meaning: "a name or code that was taken for a country, and may be a region's" },
  "missing-as-zero": { meaning: "empty or suppressed counts that were taken as zero" },
  "carried-forward": {
    meaning: "regions without a row on the last day, whose last totals were added",
    showsDetail: true,
  },
  "no-oldest-ages": { meaning: "deaths by age that lack the oldest", showsDetail: true },
  "few-deaths": {
    meaning: `fewer than ${ENOUGH_DEATHS} deaths, too few to say much`,
    find: ({ deaths }) => deaths < ENOUGH_DEATHS && plural(deaths, "death"),
  },
  "falling-counts": {
    meaning: "a cumulative count that falls",
    find: ({ falls }) =>
      list(
        falls.map(({ measure, fall, date }) => `${measure} by ${whole(fall)} on ${date}`),
        3,
      ),
  },
  "unplaced-ages": {
    meaning: "reference ages that the grid mapping could not place",
    find: ({ unplaced }) => unplaced > 0 && `${plural(unplaced, "reference age")} found no match`,
  },
  "after-2020": {
    meaning: "a date after 2020",
    find: ({ date }) => date > LAST_DAY_OF_THE_IFRS && `the counts run to ${date}`,
  },
  "ends-early": {
    meaning: "no death count on the last day",
    showsDetail: true,
    find: ({ date, until }) => date < until && `the last complete death count is of ${date}, not ${until}`,
  },
  borrowed: {
    meaning: "a borrowed life table or age structure",
    showsDetail: true,
    find: ({ place, life_table, age_structure }) =>
      list([
        ...(life_table !== place ? [`the life table of ${life_table}`] : []),
        ...(age_structure && age_structure !== place ? [`the age structure of ${age_structure}`] : []),
      ]),
  },
  "no-population": {
    meaning: "no population, so no prevalence",
    find: ({ population }) => population === null && "the population is zero or unknown",
  },
  "no-observed-ages": {
    meaning: "no deaths by age",
    find: ({ splits: [wanted, used] }) => wanted !== used && `the split ${used} was used`,
  },
  note: {
    meaning: "a note on the data",
    find: ({ place, life_table, iso3 }) => place === life_table && NOTES[iso3 ?? ""],
  },
};

export const flagsOf = (place: Findings): Row<typeof flags>[] =>
  Object.entries(CHECKS).flatMap(([flag, { find }]) => {
    const detail = find ? find(place) : place.assumed.find((row) => row.flag === flag)?.detail;
    return detail ? [{ place: place.place, flag, detail }] : [];
  });

export const AFTER_2020 =
  "The data run past 2020. The built-in IFRs predate vaccines and variants, and the model ignores reinfection.";
