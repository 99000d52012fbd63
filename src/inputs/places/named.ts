import { UserError } from "../../common/errors.ts";
import { hint } from "../../common/suggest.ts";
import { foldName, placeFinder } from "./countries.ts";

/** Finds the place that a setting names, perhaps by the first part of its name, or explains that there is none. */
export function placeNamed(names: readonly string[], typed: string, setting: string): string {
  const starting = names.filter((name) => foldName(name).startsWith(`${foldName(typed)}, `));
  const place = placeFinder(names)(typed) ?? (starting.length === 1 ? starting[0] : undefined);
  if (place) return place;
  throw new UserError(
    `${setting} names "${typed}", which is not among the places with an estimate. ${hint(typed, names)}`.trim(),
  );
}
