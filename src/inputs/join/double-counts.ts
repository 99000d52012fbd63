// Rows that lead to one place, and would count its deaths twice.

import { groupBy } from "../../common/collections.ts";
import { findCountry, foldName } from "../places/countries.ts";
import type { Located } from "./located.ts";

const keyOf = ({ places: [first] }: Located): string => `${first?.place}|${first?.lender}`;

/** It stays a place of its own, if it is one beside the one that it adds to. */
const leftOut = (one: Located, reason: string): Located => ({
  ...one,
  places: one.places.slice(1),
  omission: { kind: "overlap", reason },
});

/** Where a place has a row of its own beside its parts, that row counts and the parts do not. */
export function withoutDoubleCounts(located: Located[]): Located[] {
  const withOwnRow = new Set(located.filter(({ places, isPart }) => places.length > 0 && !isPart).map(keyOf));
  return located.map((one) =>
    one.isPart && withOwnRow.has(keyOf(one)) ? leftOut(one, "its group has a row of its own") : one,
  );
}

/** A town such as "Ashby, Kestrel" is not added to a total that its province is added to. */
export function withoutTowns(located: Located[]): Located[] {
  const nameOf = ({ series }: Located): string => foldName(series.regions[0] ?? series.place);
  const parts = new Map(
    located.filter((one) => one.isPart && one.places[0]).map((one) => [`${keyOf(one)}|${nameOf(one)}`, one]),
  );
  return located.map((one) => {
    const province = one.isPart && parts.get(`${keyOf(one)}|${nameOf(one).split(", ").slice(1).join(", ") || "?"}`);
    return province ? leftOut(one, `its province has a row of its own, on line ${province.series.lines[0]}`) : one;
  });
}

/**
 * JHU has listed a territory both under its country and alone. If one row takes over from the other, they add up to its
 * series. If both have counts on one day, the one that ends higher is used.
 */
export function withoutRepeats(located: Located[]): Located[] {
  const isWhole = ({ series, places: [place] }: Located): boolean =>
    place !== undefined && findCountry(series.region || series.place)?.iso3 === place.iso3;
  const lastCount = ({ series }: Located): number => series.counts.findLast((count) => count !== null) ?? 0;
  const wholes = groupBy(
    located.filter(isWhole).sort((a, b) => lastCount(b) - lastCount(a)),
    keyOf,
  );
  return located.map((one) => {
    const [used = one] = (isWhole(one) && wholes.get(keyOf(one))) || [];
    const isRepeat = used !== one && one.series.counts.some((count, day) => count && used.series.counts[day]);
    return isRepeat ? leftOut(one, `also listed on line ${used.series.lines[0]}`) : one;
  });
}
