// Which places lie inside others, so that no total counts a death twice.
import { compareText, indexBy, itemAt, unique } from "../../common/collections.ts";
import type { Params } from "../../config/types.ts";
import type { Row } from "../../engine/table.ts";
import type * as t from "../../tables/index.ts";
import { foldName } from "../places/countries.ts";
import { isCountry } from "../places/match.ts";
import type { PlaceCounts } from "./counts.ts";

/** The largest place first. */
function levelsOf({ series }: PlaceCounts): string[] {
  const first = itemAt(series, 0);
  const { place, regions } = first.group ?? first;
  return [place, ...regions.toReversed()].filter(Boolean).flatMap((name) => foldName(name).split(", ").reverse());
}

/** Each region with every other place that it lies in. A territory that is a place of its own counts as a country. */
export function nestedPlaces(places: readonly PlaceCounts[], borrow: Params["borrow"]): Row<typeof t.placesWithin>[] {
  const keyOf = ({ iso3 }: PlaceCounts, levels: string[]): string => JSON.stringify([iso3, ...levels]);
  const byPath = indexBy(places, (one) => keyOf(one, levelsOf(one)));
  const countries = indexBy(places.filter(isCountry), ({ iso3 }) => iso3);
  const byName = indexBy(places, ({ place }) => place);
  return places
    .filter((one) => !isCountry(one))
    .sort((a, b) => compareText(a.place, b.place))
    .flatMap((one) => {
      const levels = levelsOf(one);
      const outer = levels.map((_, depth) => byPath.get(keyOf(one, levels.slice(0, depth))));
      // A country without a code is known only by "borrow", which says that all places lie in it.
      const country =
        countries.get(one.iso3) ?? (typeof borrow === "string" ? byName.get(one.lender ?? "") : undefined);
      return unique([country, ...outer]).flatMap((other) =>
        other && other !== one ? { place: one.place, within: other.place } : [],
      );
    });
}
