// Decides which place each series of a file belongs to, or why it belongs to none.
import { groupBy, unique } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { hint, similar } from "../common/suggest.ts";
import type { Params } from "../config/types.ts";
import { CHANNEL_ISLANDS } from "../places/aliases.ts";
import { type Country, countryByNumber, findCountry, foldName, isAggregate, placeKey } from "../places/countries.ts";
import type { LookupRow } from "../readers/jhu-lookup.ts";
import { type CountsFile, type Series, seriesLabel } from "../readers/series.ts";
import { type Demography, lifeTableNamed } from "./demography.ts";

export interface Place {
  place: string;
  iso3: string | null;
  lifeTable: string;
  /** The country that lends a region what it lacks. */
  lender: string | null;
}

export interface Located {
  series: Series;
  /** Empty if the series is left out. A province that is estimated apart also counts toward its country. */
  places: Place[];
  reason: string;
}

export interface Atlas {
  demography: Demography;
  lookup: readonly LookupRow[];
  borrow: Params["borrow"];
}

export function locate({ layout, series }: CountsFile, { demography, lookup, borrow }: Atlas): Located[] {
  const codes = new Map(
    lookup.map(({ country, province, m49 }) => [`${foldName(country)}|${foldName(province)}`, m49]),
  );
  const lookedUp = (country: string, province: string): Country | null => {
    const m49 = layout === "jhu-global" ? codes.get(`${foldName(country)}|${foldName(province)}`) : null;
    return m49 ? countryByNumber(m49) : null;
  };
  // A county's code is that of its territory (Guam), which says more than its country's name (US).
  const countryOf = ({ place, code }: Series): Country | null =>
    (layout === "jhu-us" ? findCountry(code) : null) ?? lookedUp(place, "") ?? findCountry(place) ?? findCountry(code);
  const withOwnRow = new Set(series.filter(({ region }) => !region).map(({ place }) => placeKey(place)));
  const lenderOf = lenders(borrow, demography);

  function asCountry(country: Country): Place | string {
    const { iso3, name } =
      CHANNEL_ISLANDS.parts.includes(country.iso3) && !demography.lifeTables.has(country.name)
        ? CHANNEL_ISLANDS
        : country;
    return demography.lifeTables.has(name) ? { place: name, iso3, lifeTable: name, lender: null } : "no life table";
  }

  function asRegion(name: string, country: Country | null, lent: string | undefined): Place | string {
    const lender = lent ?? (country && demography.lifeTables.has(country.name) ? country.name : null);
    // A region may share its name with a country (Georgia), whose life table is not its own.
    const own = findCountry(name) ? undefined : demography.findLifeTable(name);
    const iso3 = country?.iso3 ?? (lender && demography.lifeTables.get(lender)!.iso3);
    if (own ?? lender) return { place: own ?? name, iso3, lifeTable: (own ?? lender)!, lender };
    // The look-up table knows the ships, and gives them no code.
    if (country || codes.has(`${foldName(name)}|`)) return "no life table";
    const near = similar(name, demography.lifeTables.keys());
    return `unknown place${near.length > 0 ? ` (did you mean ${near.join(" or ")}?)` : ""}`;
  }

  function asJhuProvince(one: Series, parent: Country | null): Place | string {
    // The look-up table gives the Channel Islands the United Kingdom's code.
    const named = findCountry(one.region);
    const isChannel = named && [CHANNEL_ISLANDS.iso3, ...CHANNEL_ISLANDS.parts].includes(named.iso3);
    const territory = isChannel ? named : lookedUp(one.place, one.region);
    if (territory && territory !== parent) return asCountry(territory);
    if (withOwnRow.has(placeKey(one.place))) return "its country has a row of its own";
    return parent ? asCountry(parent) : asRegion(one.place, null, undefined);
  }

  function destinations(one: Series): (Place | string)[] {
    const country = countryOf(one);
    const name = nameOf(one, layout);
    if (isAggregate(name) || (!country && one.code.startsWith("OWID_"))) return ["an aggregate of other rows"];
    const lender = lenderOf(name);
    if (one.region && layout === "jhu-global")
      return [asJhuProvince(one, country), ...(lender ? [asRegion(name, country, lender)] : [])];
    if (one.region) return [asRegion(name, country, lender)];
    if (country && (lender ?? country.name) === country.name) return [asCountry(country)];
    return [asRegion(name, typeof borrow === "string" ? null : country, lender)];
  }

  const located = series.map((one): Located => {
    const found = destinations(one);
    return {
      series: one,
      places: found.filter((item) => typeof item !== "string"),
      reason: found.find((item) => typeof item === "string") ?? "",
    };
  });
  nameApart(
    located.flatMap(({ places }) => places),
    demography,
  );
  return located;
}

const nameOf = (series: Series, layout: CountsFile["layout"]): string =>
  layout === "jhu-us" ? seriesLabel(series) : series.region || series.place;

export function refuseUnusedBorrowing(borrow: Params["borrow"], { layout, series }: CountsFile, file: string): void {
  const names = series.map((one) => nameOf(one, layout));
  const stray = Object.keys(typeof borrow === "string" ? {} : (borrow ?? {})).find(
    (typed) => !names.some((name) => placeKey(name) === placeKey(typed)),
  );
  if (stray)
    throw new UserError(`"borrow" names "${stray}", which is not in ${file}. ${hint(stray, unique(names))}`.trim());
}

function lenders(borrow: Params["borrow"], demography: Demography): (name: string) => string | undefined {
  if (typeof borrow === "string") {
    const lender = lifeTableNamed(demography, borrow, "borrow");
    return () => lender;
  }
  const byName = new Map(
    Object.entries(borrow ?? {}).map(([name, lender]) => [
      placeKey(name),
      lifeTableNamed(demography, lender, "borrow"),
    ]),
  );
  return (name) => byName.get(placeKey(name));
}

/** Regions that share a name with each other or with a country get their country's name added, and are not summed. */
function nameApart(places: Place[], { lifeTables, findLifeTable }: Demography): void {
  for (const group of groupBy(
    places.filter(({ lender }) => lender),
    ({ place }) => foldName(place),
  ).values()) {
    const twin = findLifeTable(group[0]!.place);
    const isCountry =
      twin !== undefined && lifeTables.get(twin)!.iso3 !== null && foldName(twin) === foldName(group[0]!.place);
    if (!isCountry && unique(group.map(({ lender }) => lender)).length === 1) continue;
    for (const region of group) region.place = `${region.place}, ${region.lender}`;
  }
}
