// Reasons to doubt an estimate. They flag it, and never change it.
import { groupBy } from "../common/collections.ts";
import { list, percent, plural, whole } from "../common/format.ts";
import { ageLabel } from "../model/ages.ts";
import type { Split } from "../model/types.ts";
import type { Row } from "../pipeline/table.ts";
import { NOTES } from "../places/aliases.ts";
import type { falls, places } from "../tables/inputs.ts";
import type { infectionsByAge } from "../tables/model.ts";
import type { flags } from "../tables/results.ts";

/** Below this, chance alone moves a count by more than a tenth. */
export const ENOUGH_DEATHS = 100;
const LAST_DAY_OF_THE_IFRS = "2020-12-31";

export interface Findings extends Row<typeof places> {
  infections: number;
  prevalence: number | null;
  byAge: Row<typeof infectionsByAge>[];
  falls: Row<typeof falls>[];
  unplaced: number;
  /** The split that was asked for, and the one that was used. */
  splits: [Split, string];
}

interface Check {
  /** How a warning and the report sum the flag up. */
  meaning: string;
  /** The flag marks a result that cannot be true. */
  impossible?: true;
  find(place: Findings): string | false | undefined;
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
    find: ({ date, until }) => date < until && `the last complete death count is of ${date}, not ${until}`,
  },
  borrowed: {
    meaning: "a borrowed life table or age structure",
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
    const detail = find(place);
    return detail ? [{ place: place.place, flag, detail }] : [];
  });

export const AFTER_2020 =
  "The data run past 2020. The built-in IFRs predate vaccines and variants, and the model ignores reinfection.";

/** A few lines that sum the flags up. */
export function flagWarnings(found: readonly Row<typeof flags>[], isRefined: boolean): string[] {
  if (found.length === 0) return [];
  const groups = groupBy(found, ({ flag }) => flag);
  const kinds = Object.entries(CHECKS).filter(([flag]) => groups.has(flag));
  const lines = kinds.map(([flag, { meaning }]) => {
    const group = groups.get(flag)!;
    return `  ${meaning}: ${list(
      group.map(({ place }) => place),
      3,
    )}${["borrowed", "ends-early"].includes(flag) ? ` (${group[0]!.place}: ${group[0]!.detail})` : ""}`;
  });
  return [
    ["Flagged, and listed in table flags:", ...lines].join("\n"),
    ...(groups.has("after-2020") ? [AFTER_2020] : []),
    ...(!isRefined && kinds.some(([, { impossible }]) => impossible)
      ? [
          'Some results cannot be true. The method "refined" (--method refined) suits more countries; see docs/method.md.',
        ]
      : []),
  ];
}
