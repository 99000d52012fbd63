import { groupBy, unique } from "../../common/collections.ts";
import { findCountry, foldName } from "./countries.ts";

export interface KnownPlace {
  place: string;
  /** Of the place, or of the country that it lies in. */
  iso3: string | null;
}

export const isCountry = ({ place, iso3 }: KnownPlace): boolean => {
  const country = findCountry(place);
  return country?.name === place && country.iso3 === iso3;
};

/** A region's own name may have a comma, so any part of its path up to a comma can be that name. */
const startsOf = (path: string): string[] => path.split(", ").map((_, at, parts) => parts.slice(0, at + 1).join(", "));

/**
 * Finds which estimated place a row of another file means, given its name and what it lies `within`, if anything.
 * A region answers to the first part of its name (Georgia for "Georgia, US") unless another could be meant.
 */
function placeMatcher(places: readonly KnownPlace[]): (name: string, within: string) => string | undefined {
  const names = new Map(places.map(({ place }) => [foldName(place), place]));
  const countries = new Map(places.filter(isCountry).map(({ place, iso3 }) => [iso3, place]));
  const regions = groupBy(
    places
      .filter((known) => !isCountry(known))
      .flatMap((known) => startsOf(known.place).map((start) => ({ ...known, start }))),
    ({ start }) => foldName(start),
  );

  const liesIn = ({ place, iso3 }: KnownPlace, within: string): boolean =>
    findCountry(within)?.iso3 === iso3 || foldName(place).split(", ").slice(1).includes(foldName(within));

  return (name, within) => {
    const whole = within
      ? names.get(foldName(`${name}, ${within}`))
      : (names.get(foldName(name)) ?? countries.get(findCountry(name)?.iso3 ?? ""));
    if (whole) return whole;
    const candidates = (regions.get(foldName(name)) ?? []).filter((region) => !within || liesIn(region, within));
    return candidates.length === 1 ? candidates[0]?.place : undefined;
  };
}

/** Whether a file with these places is mostly of countries. */
export function areOfCountries(names: readonly string[]): boolean {
  const countries = names.filter((name) => findCountry(name)).length;
  return countries > 2 && countries > names.length / 2;
}

/** A matcher for a file with these rows. If it is mostly of countries, its Georgia is the country, and never a region. */
export function fileMatcher(
  places: readonly KnownPlace[],
  rows: readonly { name: string; within: string }[],
): ReturnType<typeof placeMatcher> {
  const names = unique(rows.filter(({ within }) => !within).map(({ name }) => name));
  const isOfCountries = areOfCountries(names);
  const [any, onlyCountries] = [placeMatcher(places), placeMatcher(places.filter(isCountry))];
  return (name, within) => (isOfCountries && !within && findCountry(name) ? onlyCountries : any)(name, within);
}
