import { UserError } from "../common/errors.ts";
import { hint } from "../common/suggest.ts";
import { placeFinder } from "./countries.ts";

/** Finds the place that a setting names, or explains that there is none. */
export function placeNamed(names: readonly string[], typed: string, setting: string): string {
  const place = placeFinder(names)(typed);
  if (place) return place;
  throw new UserError(
    `${setting} names "${typed}", which is not among the places with an estimate. ${hint(typed, names)}`.trim(),
  );
}
