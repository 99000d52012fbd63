// R: the deaths recorded by the day of some excess deaths.

import { dayOf } from "../../common/dates.ts";
import type { CitedCount } from "../../tables/correction.ts";
import { chain, equation } from "./arithmetic.ts";
import type { Line } from "./derivation.ts";

/** The recorded deaths of a day, from the count of that day or from the two around it. */
export function recordedLines(file: string, counts: readonly CitedCount[], date: string): Line[] {
  const cited = counts.map(({ date: day, deaths, lines }) => ({
    file,
    what: `recorded deaths by ${day}`,
    parts: [{ lines: lines ?? "", value: deaths }],
  }));
  const [before, after] = counts;
  if (!before || !after) return cited;
  const [passed, apart] = [date, after.date].map((day) => dayOf(day) - dayOf(before.date)) as [number, number];
  const rise = chain("/", chain("*", chain("-", after.deaths, before.deaths), passed), apart);
  return [...cited, equation(`R on ${date}`, chain("+", before.deaths, rise))];
}
