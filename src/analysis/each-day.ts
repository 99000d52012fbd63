import { indexBy } from "../common/collections.ts";
import { ratio } from "../common/statistics.ts";
import { column, type Row, type Table } from "../engine/table.ts";
import { correctedInfections } from "../model/corrected.ts";
import { infectionsFrom } from "../model/infections.ts";
import { eachLimit } from "../model/types.ts";
import type { places } from "../tables/inputs.ts";
import { type IntervalColumns, toColumns } from "../tables/intervals.ts";
import type { PlaceEvidence } from "./evidence.ts";

/**
 * Infections and prevalence for each row of `days`, as two columns. The model is linear in deaths, so each place's
 * infections per death serve all its days, and no table needs place, day and age together.
 */
export function estimateEachDay(
  days: Table<{ place: string; deaths: number | null }>,
  known: readonly Row<typeof places>[],
  perDeath: Map<string, number>,
): { infections: Float64Array; prevalence: (number | null)[] } {
  const [names, deaths] = [column(days, "place"), column(days, "deaths")];
  const byName = indexBy(known, ({ place }) => place);
  const infections = new Float64Array(names.length);
  const prevalence = new Array<number | null>(names.length);
  for (let row = 0; row < names.length; row++) {
    const { place, recorded, population } = byName.get(names[row]!)!;
    infections[row] = infectionsFrom(deaths[row]!, recorded, perDeath.get(place)!);
    prevalence[row] = ratio(infections[row]!, population);
  }
  return { infections, prevalence };
}

/** The same under the method `corrected`, with the bounds. The cut differs from day to day. */
export function correctEachDay(
  days: Table<{ place: string; deaths: number | null; confirmed: number | null }>,
  evidence: Map<string, PlaceEvidence>,
): IntervalColumns<"infections" | "prevalence", (number | null)[]> {
  const [names, deaths, confirmed] = [column(days, "place"), column(days, "deaths"), column(days, "confirmed")];
  const infections = eachLimit((): (number | null)[] => []);
  const prevalence = eachLimit((): (number | null)[] => []);
  for (let row = 0; row < names.length; row++) {
    const known = evidence.get(names[row]!)!;
    const bounds = correctedInfections({ ...known, deaths: deaths[row]!, confirmed: confirmed[row] ?? null });
    for (const bound of ["central", "lower", "upper"] as const) {
      infections[bound].push(bounds[bound]);
      prevalence[bound].push(ratio(bounds[bound], known.population));
    }
  }
  return {
    ...toColumns("infections", (bound) => infections[bound]),
    ...toColumns("prevalence", (bound) => prevalence[bound]),
  };
}
