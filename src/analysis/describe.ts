// The analysis's choices in words, for titles, captions and prose.
import { unique } from "../common/collections.ts";
import { capital, inWords } from "../common/format.ts";
import type { MethodSettings } from "../model/types.ts";
import { type Mapping, methodOf, type Split } from "../model/types.ts";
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

export const describeInterval = ({ corrected, calibrated }: MethodSettings): string =>
  corrected
    ? `The 95% interval allows for error in the model, ${calibrated ? "in the survey, " : ""}in the undercount and in the count of deaths, and lies between the confirmed cases and the population.`
    : "The bounds take the upper or the lower IFR limit at all ages, and ignore errors in the death counts.";
