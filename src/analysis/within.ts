import type { Row } from "../engine/table.ts";
import type * as t from "../tables/index.ts";

/** Without the places that lie inside another of them, which a total would count twice. */
export function outermost<Place extends { place: string }>(
  places: readonly Place[],
  within: readonly Row<typeof t.placesWithin>[],
): Place[] {
  const names = new Set(places.map(({ place }) => place));
  const inner = new Set(within.flatMap((row) => (names.has(row.within) ? row.place : [])));
  return places.filter(({ place }) => !inner.has(place));
}

/** A region of a country that has no code is known by the life table that it borrows. */
export const countryOf = ({ place, country, iso3, life_table }: Row<typeof t.estimatedPlaces>): string =>
  country ?? (iso3 === null ? life_table : place);
