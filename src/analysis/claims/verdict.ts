// Whether a recomputed value agrees with a printed one. The printed digits set the precision.

import { longDate } from "../../common/dates.ts";
import { MISSING } from "../../common/format.ts";
import { power } from "../../common/maths.ts";

const UNITS: Record<string, number> = { "": 1, "%": 0.01, k: 1e3, " million": 1e6 };

/** Each test gets the value and the printed number in the printed unit, and whether the one rounds to the other. */
const QUALIFIERS: Record<string, (value: number, printed: number, rounds: boolean) => boolean> = {
  "": (_, __, rounds) => rounds,
  about: (_, __, rounds) => rounds,
  almost: (value, printed, rounds) => rounds && value <= printed,
  "just over": (value, printed, rounds) => rounds && value >= printed,
  "more than": (value, printed) => value > printed,
  "less than": (value, printed) => value < printed,
  "at least": (value, printed, rounds) => rounds || value > printed,
  "at most": (value, printed, rounds) => rounds || value < printed,
};

const PRINTED = /^(?:([a-z ]+) )?(\d+(?:\.(\d+))?)(%|k| million|)$/;

/** `step` is the unit of the last digit that counts, where the digits do not show it (30 as "three tens"). */
export function verdict(
  printed: string,
  value: number | string | undefined,
  step?: number,
): { recomputed: string; agrees: boolean } {
  if (value === undefined || (typeof value === "number" && !Number.isFinite(value)))
    return { recomputed: MISSING, agrees: false };
  if (typeof value === "string") {
    const recomputed = /^\d{4}-\d\d-\d\d$/.test(value) ? longDate(value) : value;
    return { recomputed, agrees: recomputed === printed };
  }
  const [, qualifier = "", digits, decimals = "", unit = ""] = PRINTED.exec(printed)!;
  const [scaled, number] = [value / UNITS[unit]!, Number(digits)];
  const rounds = Math.abs(scaled - number) <= (step ?? power(10, -decimals.length)) / 2;
  const extraDigits = scaled >= 100 ? 1 : 2;
  return {
    recomputed: `${Math.abs(scaled - number) < 1e-9 ? digits : scaled.toFixed(decimals.length + extraDigits)}${unit}`,
    agrees: QUALIFIERS[qualifier]!(scaled, number, rounds),
  };
}
