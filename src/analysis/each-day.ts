import { indexBy } from "../common/collections.ts";
import { ratio } from "../common/statistics.ts";
import { infectionsFrom } from "../model/infections.ts";
import { column, type Row, type Table } from "../pipeline/table.ts";
import type { places } from "../tables/inputs.ts";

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
