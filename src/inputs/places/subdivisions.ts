import { groupBy, unique } from "../../common/collections.ts";
import { countryNamed, findCountry, isAggregate } from "./countries.ts";
import { simplify } from "./simplify.ts";

/**
 * The country that most of these places are regions of, by ISO 3166-2. Undefined if they are countries themselves or
 * name their own, and null if it cannot be told.
 */
export async function countryOfRegions(
  paths: readonly { place: string; regions: string[] }[],
): Promise<string | null | undefined> {
  const names = unique(paths.map(({ place, regions }) => place || (regions.at(-1) ?? ""))).filter(
    (name) => !isAggregate(name),
  );
  const isCountry = (name: string): unknown => countryNamed(name) ?? (name.length === 3 && findCountry(name));
  if (names.filter(isCountry).length > names.length / 2 || names[0] === "?") return undefined;

  const { iso31662 } = await import("iso-3166/2.js");
  const wanted = new Set(names.map(simplify));
  const hits = iso31662.filter(({ code, name }) => wanted.has(simplify(name)) || wanted.has(simplify(code.slice(3))));
  const [first, second] = [...groupBy(hits, ({ code }) => code.slice(0, 2))].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const isClear = first && first[1].length > Math.max(1, 0.6 * names.length, second?.[1].length ?? 0);
  if (isClear) return findCountry(first[0])?.name ?? null;
  return names.every(findCountry) && names.length > 3 ? undefined : null;
}
