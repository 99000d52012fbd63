// Reasons to doubt an estimate. They flag it, and never change it.

import { entryOf } from "../common/collections.ts";
import { hintFor, type Message, say } from "../common/message.ts";

/** Below this, chance alone moves a count by more than a tenth. */
export const ENOUGH_DEATHS = 100;

export interface FlagKind {
  /** Ends a sentence that begins like "For Italy, ". */
  meaning: string;
  /** The flag marks a result that cannot be true. */
  impossible?: true;
  /** The result may be true, but means something else than it seems to. */
  isSerious?: true;
  /** The warning gives the first place's detail too. */
  showsDetail?: true;
}

const KINDS = {
  "below-confirmed": { meaning: "the estimate has fewer infections than confirmed cases", impossible: true },
  "prevalence-above-100": { meaning: "the prevalence is above 100%", impossible: true },
  "age-prevalence-above-100": { meaning: "the prevalence is above 100% in an age group", impossible: true },
  "exceeds-country": { meaning: "there are more infections than the whole country has people", impossible: true },
  "outside-bounds": { meaning: "the estimate lies outside its own bounds", impossible: true },
  "no-undercount": {
    meaning: "we have no excess deaths, so the estimate does not allow for unrecorded deaths",
    isSerious: true,
    showsDetail: true,
  },
  "doubtful-undercount": {
    meaning: "we cannot tell how many deaths went unrecorded: it may be none, or most of them",
    isSerious: true,
  },
  "uncertain-undercount": {
    meaning: "the true number of deaths is very uncertain: its upper limit is over five times its lower",
    isSerious: true,
  },
  "partial-deaths": {
    meaning: "the file of deaths contains only part of the recorded deaths",
    isSerious: true,
    showsDetail: true,
  },
  "not-calibrated": { meaning: "the country has no survey round, so the method corrected was used", isSerious: true },
  "surveys-disagree": {
    meaning: "the survey rounds disagree with the model or with each other",
    isSerious: true,
    showsDetail: true,
  },
  "mostly-unrecorded": { meaning: "the estimate rests mostly on a share of the country's unrecorded deaths" },
  "no-excess-limits": { meaning: "the excess deaths have no limits, so the interval takes them as certain" },
  "excess-ends-early": { meaning: "the excess deaths end over a month before the recorded deaths", showsDetail: true },
  "large-cut": { meaning: "truncation at the confirmed cases or the population moved the estimate by over a quarter" },
  "taken-for-country": { meaning: "the name or code was taken for a country, but may be a region's" },
  "missing-as-zero": { meaning: "empty or suppressed counts were taken as zero" },
  "carried-forward": {
    meaning: "some regions have no row on the last day, so their last totals were used",
    showsDetail: true,
  },
  "no-oldest-ages": { meaning: "the deaths by age lack the oldest ages", showsDetail: true },
  "few-deaths": { meaning: `there are fewer than ${ENOUGH_DEATHS} deaths, which is too few to say much` },
  "falling-counts": { meaning: "a cumulative count falls at some point" },
  "unplaced-ages": { meaning: "the grid mapping could not match some ages of the reference country" },
  "after-2020": { meaning: "the date is after 2020" },
  "model-does-not-apply": { meaning: "the date is after 15 December 2021" },
  "ends-early": { meaning: "there is no count of deaths on the last day", showsDetail: true },
  borrowed: { meaning: "the life table or age structure is borrowed", showsDetail: true },
  "oldest-ages-split": { meaning: "a wide or open age group was split like that of the whole country" },
  "no-population": { meaning: "the population is unknown, so there is no prevalence" },
  "no-observed-ages": { meaning: "there are no deaths by age, so another split was used", isSerious: true },
  note: { meaning: "table flags has a note on the data" },
} satisfies Record<string, FlagKind>;

/** Every flag, in the order in which they are listed. */
export const FLAGS: Record<string, FlagKind> = KINDS;

/** Whether the flag marks a result that is impossible, or that means something else than it seems to. */
export const isGrave = (flag: string): boolean =>
  Boolean(entryOf(FLAGS, flag)?.impossible || entryOf(FLAGS, flag)?.isSerious);

export function flagClause(flag: string): string {
  const { meaning, impossible } = entryOf(FLAGS, flag) ?? { meaning: `the flag ${flag} applies` };
  return `${meaning}${impossible ? ", which cannot be true" : ""}`;
}

/** By flag: a function that gives the detail if the flag applies. */
export type Checks<Findings> = {
  [Flag in keyof typeof KINDS]?: (place: Findings) => string | false | null | undefined;
};

export interface Flag {
  place: string;
  flag: string;
  detail: string;
}

export const flagsOf = <Findings extends { place: string }>(checks: Checks<Findings>, findings: Findings): Flag[] =>
  Object.entries(checks).flatMap(([flag, check]) => {
    const detail = check(findings);
    return detail ? [{ place: findings.place, flag, detail }] : [];
  });

export const LAST_DAY_OF_THE_MODEL = "2021-12-15";

/** The warnings of the flags that are about the date. They speak of the built-in IFRs, and so not of a user's own. */
export const TOO_LATE: Record<string, Message> = {
  "after-2020":
    "The data run past 2020. The built-in IFRs predate vaccines and variants, and the model ignores reinfection.",
  "model-does-not-apply": say`The model does not apply after 15 December 2021, because of vaccines, Omicron and reinfection: use ${hintFor(`--date ${LAST_DAY_OF_THE_MODEL}`, `date: "${LAST_DAY_OF_THE_MODEL}"`)} to stop there.`,
};
