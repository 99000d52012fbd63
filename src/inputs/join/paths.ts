// Reads a series' path as a country and the regions within it, and names the regions so that no two share a name.
import { groupBy, unique } from "../../common/collections.ts";
import { isCountryHeader, isTotalName, rankOf } from "../cells/words.ts";
import type { CountsFile, Series } from "../kinds/series.ts";
import { NAMESAKE_REGIONS, TERRITORIES } from "../places/aliases.ts";
import { type Country, countryNamed, findCountry, foldName, isAggregate } from "../places/countries.ts";

export interface ResolvedPath {
  country: Country | null;
  /** The smallest first. Empty for a whole country. */
  regions: string[];
  /** Whether the series is only a part of this place, under `groupBy`. */
  isPart: boolean;
}

export interface PathContext {
  /** The country that `borrow` says all places lie in. */
  home: string | undefined;
  countryOf(series: Series, place: string): Country | null;
  hasLifeTable(country: Country): boolean;
}

export function resolvePaths(file: CountsFile, context: PathContext): ResolvedPath[] {
  const sharedCodes = codesOfSeveral(file);
  const paths = file.series.map((series) => pathOf(series, file, context, sharedCodes));

  // A lone region with its country's name is the country. Beside others it is too, unless the country has such a region.
  const homeOf = ({ country }: ResolvedPath): Country | null => country ?? findCountry(context.home ?? "");
  const regionsIn = groupBy(
    paths.filter(({ regions }) => regions.length > 0),
    homeOf,
  );
  return paths.map((path, index) => {
    const home = homeOf(path);
    const series = file.series[index] as Series;
    if (!home || (file.layout === "jhu-us" && !series.group)) return path;
    const others = (regionsIn.get(home) ?? []).some(({ regions }) => countryNamed(regions[0] as string) !== home);
    const hasNamesake = others && NAMESAKE_REGIONS.includes(home.iso3);
    const isOwnRow = path.regions.length === 0 && namesWithinGroup(series).every((name) => countryNamed(name) === home);
    if (path.isPart && series.group && isOwnRow && !NAMESAKE_REGIONS.includes(home.iso3))
      return { ...path, isPart: false };
    if (path.regions.length === 0 && hasNamesake && context.home) return { ...path, regions: [series.place] };
    const isHome = path.regions.length === 1 && countryNamed(path.regions[0] as string) === home;
    return isHome && !hasNamesake ? { ...path, country: home, regions: [] } : path;
  });
}

/** Under `groupBy`, the names that tell a series from the others of its group. */
function namesWithinGroup({ place, regions, group }: Series): string[] {
  if (!group) return [];
  if (place === group.place) return regions.slice(0, regions.length - group.regions.length);
  return [...regions.slice(0, -1), place].filter(Boolean);
}

/** An ISO code that stands beside several names is that of the country they lie in. */
function codesOfSeveral({ layout, series }: CountsFile): Set<string> {
  if (layout !== "plain" && layout !== "wide") return new Set();
  const byCode = groupBy(series, ({ code }) => code);
  const names = (own: Series[]): number =>
    unique(own.map(({ place }) => findCountry(place)?.iso3 ?? foldName(place))).length;
  return new Set([...byCode].filter(([code, own]) => code !== "" && names(own) > 1).map(([code]) => code));
}

function pathOf(series: Series, { layout }: CountsFile, context: PathContext, sharedCodes: Set<string>): ResolvedPath {
  const { place, regions } = series.group ?? series;
  const isPart = !namesWithinGroup(series).every(isTotalName);
  const coded = sharedCodes.has(series.code) ? findCountry(series.code) : null;
  if (coded && findCountry(place) !== coded) return { country: coded, regions: [...regions, place], isPart };

  const country = context.countryOf(series, place);
  const isAbroad = context.home !== undefined && layout !== "jhu-us" && country?.name !== context.home;
  if (!country || isAbroad) return { country: null, regions: place ? [...regions, place] : regions, isPart };

  const level =
    context.home || layout.startsWith("jhu")
      ? -1
      : series.regions.findIndex((name) => isTerritory(name, country, context));
  if (level < 0) return { country, regions, isPart };
  const inner = series.regions.slice(0, level).filter((name) => regions.includes(name));
  return { country: findCountry(series.regions[level] as string), regions: inner, isPart: inner.length < level };
}

function isTerritory(name: string, parent: Country, { hasLifeTable }: PathContext): boolean {
  const territory = countryNamed(name);
  return territory !== null && Boolean(TERRITORIES[parent.iso3]?.includes(territory.iso3)) && hasLifeTable(territory);
}

/** Regions go by their own names if that tells all of a country's apart, and otherwise all by their whole paths. */
export function regionNamer(paths: readonly ResolvedPath[]): {
  nameOf(path: ResolvedPath): string;
  isUnique(path: ResolvedPath): boolean;
} {
  const keyOf = ({ country, regions }: ResolvedPath): string => `${country?.iso3}|${foldName(regions[0] ?? "")}`;
  const wholePaths = (own: ResolvedPath[]): number =>
    unique(own.map(({ regions }) => foldName(regions.join("|")))).length;
  const shared = new Set([...groupBy(paths, keyOf)].filter(([, own]) => wholePaths(own) > 1).map(([key]) => key));
  return {
    nameOf: ({ regions }) => (shared.size > 0 ? regions.join(", ") : (regions[0] ?? "")),
    isUnique: (path) => !shared.has(keyOf(path)),
  };
}

interface Doubts {
  /** Whether the file's places look like regions, so that no country should be suggested for an unknown name. */
  looksRegional: boolean;
  isDoubted(name: string): boolean;
}

/** Names and codes that were taken for countries may be regions: Georgia among US states, or GE among Swiss cantons. */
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
