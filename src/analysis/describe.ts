// The analysis's choices in words, for titles, captions and prose.
import { entryOf, unique } from "../common/collections.ts";
import { capital, inWords, percent } from "../common/format.ts";
import { type Mapping, type MethodSettings, methodOf, type Split } from "../model/types.ts";
import type { IfrSet } from "../tables/views.ts";

export const describeIfr = ({ label, reference }: IfrSet, mapping: Mapping): string =>
  `IFRs of ${label}, ${mapping === "none" ? "not mapped" : `mapped from ${reference} by remaining life expectancy`}`;

export const SPLIT_WORDS: Record<Split, string> = {
  pattern: "the authors’ global age pattern",
  rates: "one pattern of death rates, applied to each place's own age structure",
  "equal-risk": "the shares that follow if infection is equally likely at all ages",
  observed: "the reported deaths by age",
};

export function describeModel(sets: readonly IfrSet[], { corrected, calibrated, choices }: MethodSettings): string {
  const { ifr, mapping, split } = choices[0];
  if (corrected) return `${calibrated ? "Calibrated" : "Corrected"} method; ${describePool(sets, choices)}`;
  const method = methodOf(mapping, split);
  const name = method ? `${capital(method)} method` : `Deaths split by ${split}`;
  return `${name}; ${describeIfr(sets.find((set) => set.name === ifr)!, mapping)}`;
}

/** The choices that the method `corrected` pools. */
export function describePool(sets: readonly IfrSet[], choices: MethodSettings["choices"]): string {
  const used = sets.filter(({ name }) => choices.some(({ ifr }) => ifr === name));
  const mappings = unique(choices.map(({ mapping }) => mapping));
  const rates = used.length === 1 ? `IFRs of ${used[0]?.label}` : `${inWords(used.length)} sets of IFRs`;
  if (mappings.length > 1) return `${rates}, with and without mapping`;
  return `${rates}, ${mappings[0] === "none" ? "not mapped" : "mapped by remaining life expectancy"}`;
}

interface Traits {
  /** What it calls its interval. */
  interval: string;
  /** A sentence on what the interval allows for. */
  allowsFor: string;
  isTruncated: boolean;
  /** A sentence on the bounds of a total. */
  total: string;
  /** Whether the paper's appendices bear on its result. */
  hasAppendices: boolean;
}

const LINEAR: Traits = {
  interval: "interval",
  allowsFor: "The bounds take the upper or the lower IFR limit at all ages, and ignore errors in the death counts.",
  isTruncated: false,
  total: "All places move with one set of IFR limits, so the bounds of a total are the sums of theirs.",
  hasAppendices: true,
};

const correcting = (survey: string): Traits => ({
  interval: "95% interval",
  allowsFor: `The 95% interval allows for error in the model, ${survey}in the undercount and in the count of deaths.`,
  isTruncated: true,
  total:
    "The places share only a part of their error, so the bounds of a total of several are percentiles of their sum.",
  hasAppendices: false,
});

/** What a method does. Every caption and sentence that depends on the method takes it from here. */
export const traitsOf = ({ corrected, calibrated }: MethodSettings): Traits =>
  corrected ? correcting(calibrated ? "in the survey, " : "") : LINEAR;

/** It speaks of truncation only as far as these places have something to be truncated at. */
export function describeInterval(
  settings: MethodSettings,
  places: readonly Record<"confirmed" | "population", number | null>[],
): string {
  const { allowsFor, isTruncated } = traitsOf(settings);
  const ends = (["confirmed", "population"] as const).filter((end) => places.some((place) => place[end] !== null));
  if (!isTruncated || ends.length === 0) return allowsFor;
  const words = ends.map((end) => (end === "confirmed" ? "below the confirmed cases" : "above the population"));
  const isPartial = ends.some((end) => places.some((place) => place[end] === null));
  return `${allowsFor} It never goes ${words.join(" or ")}${isPartial ? ", where known" : ""}.`;
}

/** For each source of table uncertainty: what it is, and what would narrow it. */
const SOURCES: Record<string, [string, string]> = {
  model: ["the model’s own error", "an antibody survey"],
  undercount: ["the uncertain number of unrecorded deaths", "a count of all deaths"],
  "few-deaths": ["chance in so few deaths", "estimating a larger area"],
  region: ["how the region may differ from those that were surveyed", "a survey round in the region itself"],
  "survey-bias": ["a bias that all rounds of the survey may share", "a check of the survey’s test and sample"],
  "survey-noise": ["the noise of the survey’s rounds", "more or larger rounds"],
};

/** One sentence from a place's rows of table uncertainty, or none if it has none. */
export function describeWidth(parts: readonly { source: string; share: number }[]): string[] {
  const [largest] = parts.toSorted((a, b) => b.share - a.share);
  const [cause, remedy] = entryOf(SOURCES, largest?.source ?? "") ?? [];
  if (!largest || !cause) return [];
  return [
    `What widens the interval most is ${cause}, with ${percent(largest.share)} of the variance; ${remedy} would narrow it.`,
  ];
}
