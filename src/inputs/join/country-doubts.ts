// Names and codes that were taken for countries, and may be regions: Georgia among US states, or GE among Swiss cantons.
import { unique } from "../../common/collections.ts";
import { isCountryHeader, rankOf } from "../cells/words.ts";
import type { CountsFile } from "../kinds/series.ts";
import { findCountry, foldName, isAggregate } from "../places/countries.ts";

export interface Doubts {
  /** Whether the file's places look like regions, so that no country should be suggested for an unknown name. */
  looksRegional: boolean;
  isDoubted(name: string): boolean;
}

export function doubtsOf({ layout, placeHeader, series }: CountsFile): Doubts {
  const isOwnLayout = layout === "plain" || layout === "wide";
  if (!isOwnLayout || placeHeader === null) return { looksRegional: false, isDoubted: () => false };

  const names = unique(series.map(({ place }) => place)).filter((name) => !isAggregate(name));
  const others = names.filter((name) => !findCountry(name)).length;
  const countries = names.length - others;
  const holdsRegions = placeHeader === "" || (rankOf(placeHeader) ?? 2) < 2;
  const isCode = (name: string): boolean => /^([a-z]{2}|\d+)$/i.test(name) && !["us", "uk"].includes(foldName(name));
  return {
    looksRegional: holdsRegions || (others >= 3 && others > countries),
    isDoubted: (name) => !isCountryHeader(placeHeader) && (holdsRegions || others >= countries || isCode(name)),
  };
}
