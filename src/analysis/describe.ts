// The analysis's choices in words, for titles, captions and prose.
import { capital } from "../common/format.ts";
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

export function describeModel(set: IfrSet, mapping: Mapping, split: Split): string {
  const method = methodOf(mapping, split);
  const choices = method ? `${capital(method)} method` : `Deaths split by ${split}`;
  return `${choices}; ${describeIfr(set, mapping)}`;
}
