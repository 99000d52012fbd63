import { entryOf, itemAt, range, valueAt } from "../common/collections.ts";
import { findCountry } from "../inputs/places/countries.ts";
import { PLACE_COLOURS } from "./charts/palette.ts";

/** Positions in the palette, chosen so that no two of a built-in analysis's ten countries share one. */
const CHOSEN: Record<string, number> = {
  USA: 0,
  GBR: 1,
  ITA: 2,
  ESP: 3,
  RUS: 3,
  FRA: 4,
  BRA: 5,
  BEL: 6,
  MEX: 6,
  DEU: 7,
  IND: 7,
  IRN: 8,
  NLD: 9,
  PER: 9,
};

function positionOf(place: string): number | undefined {
  const iso3 = findCountry(place)?.iso3;
  return iso3 ? (entryOf(CHOSEN, iso3) ?? Number.parseInt(iso3, 36) % PLACE_COLOURS.length) : undefined;
}

/** A country has one colour in every analysis. Other places take the colours that are left, in order. */
export function coloursFor(places: readonly string[]): (place: string) => string {
  const all = range(PLACE_COLOURS.length);
  const taken = places.map(positionOf);
  const left = [...all.filter((at) => !taken.includes(at)), ...all.filter((at) => taken.includes(at))];
  let given = 0;
  const colours = new Map(
    places.map((place, index) => [place, itemAt(PLACE_COLOURS, taken[index] ?? itemAt(left, given++ % left.length))]),
  );
  return (place) => valueAt(colours, place);
}
