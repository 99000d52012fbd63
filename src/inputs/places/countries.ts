import codes from "i18n-iso-countries/codes.json" with { type: "json" };
import english from "i18n-iso-countries/langs/en.json" with { type: "json" };
import { itemAt, memoize } from "../../common/collections.ts";
import { AGGREGATES, ALIASES, CHANNEL_ISLANDS } from "./aliases.ts";
import { simplify } from "./simplify.ts";

export interface Country {
  iso3: string;
  /** The UN's numeric code. */
  m49: number;
  name: string;
}

const index = memoize((): Map<string, Country> => {
  const byName = new Map<string, Country>();
  const add = (country: Country, names: readonly string[]): void => {
    for (const name of names) byName.set(simplify(name), country);
  };
  const isoNames = english.countries as Record<string, string | string[]>;
  const countries = codes.map(([iso2, iso3, m49]) => {
    const names = [isoNames[iso2!] ?? []].flat();
    const country = { iso3: iso3!, m49: Number(m49), name: ALIASES[iso3!]?.[0] ?? itemAt(names, 0) };
    add(country, [...names, iso2!, iso3!, m49!]);
    return country;
  });
  // Aliases come last: the package gives "Congo" to two countries.
  for (const country of countries) add(country, ALIASES[country.iso3] ?? []);
  const { iso3, m49, name } = CHANNEL_ISLANDS;
  add({ iso3, m49, name }, [iso3, String(m49), name]);
  return byName;
});

/** A country by name, common alias or ISO code, in any letter case. */
export const findCountry = /* @__PURE__ */ memoize(
  (name: string): Country | null => index(0).get(simplify(name)) ?? null,
);

/** For a page: the spellings that lead to these places. A number is no spelling that a reader would type. */
export function aliasesOf(places: readonly string[]): Record<string, string> {
  const names = new Set(places);
  return Object.fromEntries(
    [...index(0)].flatMap(([alias, { name }]) => (names.has(name) && !/^\d/.test(alias) ? [[alias, name]] : [])),
  );
}

/** A short code could be anything, so among names that may be regions' only a name makes a country. */
export function countryNamed(name: string): Country | null {
  const country = findCountry(name);
  return name.length > 3 || country?.name === name ? country : null;
}

export const countryByNumber = (m49: number): Country | null => findCountry(String(m49).padStart(3, "0"));

const spellingsOf = (name: string): string[] => [name, `${name} countries`, `${name} (total)`];
const aggregates = memoize(() => new Set([...AGGREGATES.flatMap(spellingsOf), "America (total)"].map(simplify)));

export const isAggregate = (name: string): boolean => aggregates(0).has(simplify(name));

/** A name without regard to case or spacing. */
export const foldName = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();

/** Equal for all spellings of one place. */
export const placeKey = (name: string): string => findCountry(name)?.iso3 ?? foldName(name);

/** A country's standard name; any other place's own. */
export const placeName = (name: string): string => findCountry(name)?.name ?? name;

/** Finds which of `places` a typed name means. */
export function placeFinder(places: readonly string[]): (typed: string) => string | undefined {
  const byName = new Map(places.map((place) => [foldName(place), place]));
  return (typed) => byName.get(foldName(typed)) ?? byName.get(foldName(placeName(typed)));
}
