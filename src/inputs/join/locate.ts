// Decides which place each series of a file belongs to, or why it belongs to none.
import { groupBy, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hint, similar } from "../../common/suggest.ts";
import type { Params } from "../../config/types.ts";
import type { ListedRow } from "../kinds/lists.ts";
import type { CountsFile, Series } from "../kinds/series.ts";
import { CHANNEL_ISLANDS } from "../places/aliases.ts";
import { type Country, countryByNumber, findCountry, foldName, isAggregate, placeKey } from "../places/countries.ts";
import { pathLabel } from "../reader/levels.ts";
import { type Demography, lifeTableNamed } from "./demography.ts";
import { withoutDoubleCounts, withoutRepeats, withoutTowns } from "./double-counts.ts";
import type { Located, Omission, Place } from "./located.ts";
import { doubtsOf, type ResolvedPath, regionNamer, resolvePaths } from "./paths.ts";

export interface Atlas {
  demography: Demography;
  lookup: readonly ListedRow[];
  borrow: Params["borrow"];
}

type Destination = Place | Omission;

const overlap = (reason: string): Omission => ({ kind: "overlap", reason });
const unknownPlace = (more = ""): Omission => ({ kind: "unknown-place", reason: `unknown place${more}` });
const NO_LIFE_TABLE: Omission = { kind: "no-life-table", reason: "no life table" };

/** Files are located together, so that a region has the same name in all of them. */
export function locate(files: readonly CountsFile[], atlas: Atlas): Located[][] {
  const { demography, borrow } = atlas;
  const home = typeof borrow === "string" ? lifeTableNamed(demography, borrow, "borrow") : undefined;
  const hasLifeTable = ({ name }: Country): boolean => demography.lifeTables.has(name);
  // Counties carry their codes in their own file.
  const provinces = atlas.lookup.filter(({ label }) => !label("county"));
  const codes = new Map(provinces.map(({ place, label, value }) => [lookupKey(place, label("region")), value]));

  const paths = files.map((file) => {
    const countryOf = ({ code, regions }: Series, place: string): Country | null => {
      // A county's code is that of its territory (Guam), which says more than its country's name (US).
      if (file.layout === "jhu-us") return findCountry(code) ?? findCountry(place);
      // A sum over all regions is their country.
      if (place === "" && regions.length === 0) return findCountry(home ?? "");
      const listed = file.layout === "jhu-global" ? codes.get(lookupKey(place, "")) : null;
      return (listed ? countryByNumber(listed) : null) ?? findCountry(place) ?? findCountry(code);
    };
    return resolvePaths(file, { home, countryOf, hasLifeTable });
  });

  const namer = regionNamer(
    paths.filter((_, index) => !files[index]?.layout.startsWith("jhu") || files[index]?.series[0]?.group).flat(),
  );
  const lenderOf = home ? () => home : lendersByName(borrow as Record<string, string> | null, demography);
  const located = files.map((file, index) =>
    locateFile(file, paths[index] ?? [], { demography, codes, namer, lenderOf }),
  );
  nameApart(located.flat(), demography);
  return located;
}

const lookupKey = (country: string, province: string): string => `${foldName(country)}|${foldName(province)}`;

interface Guides {
  demography: Demography;
  /** From JHU's look-up table. */
  codes: Map<string, number | null>;
  namer: ReturnType<typeof regionNamer>;
  lenderOf(names: readonly string[]): string | undefined;
}

function locateFile(file: CountsFile, paths: readonly ResolvedPath[], guides: Guides): Located[] {
  const { demography, codes, namer, lenderOf } = guides;
  const doubts = doubtsOf(file);
  const withOwnRow = new Set(file.series.filter(({ region }) => !region).map(({ place }) => placeKey(place)));

  /** `others` are further names whose life table it may take: its own without its path, and what it lies in. */
  function asRegion(name: string, others: string[], country: Country | null, lent: string | undefined): Destination {
    const lender = lent ?? (country && demography.lifeTables.has(country.name) ? country.name : null);
    // A region may share its name with a country (Georgia), whose life table is not its own.
    const [own, qualified, ...outer] = [name, `${name}, ${lender}`, ...others].map((one) =>
      findCountry(one) ? undefined : demography.findLifeTable(one),
    );
    const namesake = lender ? demography.findNamesake("lifeTable", name) : undefined;
    const lifeTable = own ?? qualified ?? namesake ?? outer.find(Boolean) ?? lender;
    const iso3 = country?.iso3 ?? demography.lifeTables.get(lender ?? "")?.iso3 ?? null;
    if (lifeTable) return { place: own ?? name, iso3, lifeTable, lender };
    // The look-up table knows the ships, and gives them no code.
    if (country || codes.has(lookupKey(name, ""))) return NO_LIFE_TABLE;
    const near = doubts.looksRegional ? [] : similar(name, demography.lifeTables.keys());
    return unknownPlace(near.length > 0 ? ` (did you mean ${near.join(" or ")}?)` : "");
  }

  function jhuProvince(one: Series, parent: Country | null): Destination[] {
    // The look-up table gives the Channel Islands the United Kingdom's code.
    const named = findCountry(one.region);
    const isChannel = named && [CHANNEL_ISLANDS.iso3, ...CHANNEL_ISLANDS.parts].includes(named.iso3);
    const territory = isChannel ? named : countryByNumber(codes.get(lookupKey(one.place, one.region)) ?? 0);
    const lender = lenderOf([one.region]);
    const apart = lender ? [asRegion(one.region, [], parent, lender)] : [];
    if (territory && territory !== parent) return [asCountry(territory, demography), ...apart];
    if (withOwnRow.has(placeKey(one.place))) return [overlap("its country has a row of its own"), ...apart];
    return [parent ? asCountry(parent, demography) : asRegion(one.place, [], null, undefined), ...apart];
  }

  function destinations(one: Series, path: ResolvedPath): Destination[] {
    const { country, regions } = path;
    const [smallest = one.place, ...outer] = regions;
    if (isAggregate(smallest) || (!country && one.code.startsWith("OWID_")))
      return [overlap("an aggregate of other rows")];
    if (one.isTotal && (regions.length > 0 || path.isPart)) return [overlap("a total of other rows")];
    if (!country && smallest === "") return [unknownPlace()];
    if (file.layout === "jhu-global" && one.region) return jhuProvince(one, country ?? findCountry(one.place));

    const isCounty = file.layout === "jhu-us" && !one.group;
    const name = isCounty ? pathLabel(one) : namer.nameOf(path) || one.place;
    const lender = lenderOf([name, ...regions, ...(isCounty ? [] : [one.place])]);
    if (country && regions.length === 0 && (lender ?? country.name) === country.name)
      return [asCountry(country, demography)];

    const shortName = !isCounty && name !== smallest && namer.isUnique(path) ? smallest : undefined;
    const found = asRegion(name, [...(shortName ? [shortName] : []), ...outer], country, lender);
    return ["reason" in found ? found : { ...found, shortName }];
  }

  const located = file.series.map((series, index): Located => {
    const path = paths[index] as ResolvedPath;
    const found = destinations(series, path);
    const places = found.filter((item) => "place" in item);
    const isTakenForCountry = path.country !== null && places.length > 0 && !lenderOf([series.place]);
    const isByCode = path.regions.length === 0 && !findCountry(series.place) && file.layout === "plain";
    const mayBeRegion = isByCode || (findCountry(series.place) && doubts.isDoubted(series.place));
    return {
      series,
      places,
      omission: found.find((item) => "reason" in item),
      isPart: path.isPart || file.layout === "jhu-global" || places[0]?.iso3 === CHANNEL_ISLANDS.iso3,
      doubted: isTakenForCountry && series.place !== "" && mayBeRegion ? series.place : undefined,
    };
  });
  return withoutTowns(file.layout === "jhu-global" ? withoutRepeats(located) : withoutDoubleCounts(located));
}

function asCountry(country: Country, { lifeTables }: Demography): Destination {
  const isChannelIsland = CHANNEL_ISLANDS.parts.includes(country.iso3) && !lifeTables.has(country.name);
  const { iso3, name } = isChannelIsland ? CHANNEL_ISLANDS : country;
  return lifeTables.has(name) ? { place: name, iso3, lifeTable: name, lender: null } : NO_LIFE_TABLE;
}

export function refuseUnusedBorrowing(borrow: Params["borrow"], { series }: CountsFile, file: string): void {
  if (typeof borrow === "string" || !borrow) return;
  const names = unique(series.flatMap((one) => [one.place, ...one.regions, one.region, pathLabel(one)]));
  const keys = new Set(names.map(placeKey));
  const stray = Object.keys(borrow).find((typed) => !keys.has(placeKey(typed)));
  if (stray)
    throw new UserError(
      `"borrow" names "${stray}", which is not in ${file}. ${hint(stray, names.filter(Boolean))}`.trim(),
      "bad-file",
      { file },
    );
}

function lendersByName(borrow: Record<string, string> | null, demography: Demography): Guides["lenderOf"] {
  const lenders = new Map<string, string>();
  for (const [name, lender] of Object.entries(borrow ?? {}))
    lenders.set(placeKey(name), lifeTableNamed(demography, lender, "borrow"));
  return (names) => names.map((name) => lenders.get(placeKey(name))).find(Boolean);
}

/** Regions that share a name with each other or with a country get their country's name added, and are not summed. */
function nameApart(located: Located[], { lifeTables, findLifeTable }: Demography): void {
  const regions = located.flatMap(({ places }) => places).filter(({ lender }) => lender);
  for (const [name, group] of groupBy(regions, ({ place }) => foldName(place))) {
    const twin = findLifeTable(name) ?? "";
    // "Virgin Islands, US" is told apart by its path already.
    const isLendersAlias = group[0]?.lender === twin && !group[0].place.includes(", ");
    const isCountry = lifeTables.get(twin)?.iso3 != null && (foldName(twin) === name || isLendersAlias);
    if (!isCountry && unique(group.map(({ lender }) => lender)).length === 1) continue;
    for (const region of group) region.place = `${region.place}, ${region.lender}`;
  }
}
