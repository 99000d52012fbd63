import { groupBy } from "../common/collections.ts";
import { mean } from "../common/statistics.ts";
import type { Row } from "../engine/table.ts";
import { AGE_GROUPS } from "../model/ages.ts";
import { DEATH_PATTERN } from "../model/constants.ts";
import { deathProfile } from "../model/split-deaths.ts";
import type { profileDeaths } from "../tables/inputs.ts";
import type { deathPattern } from "../tables/sensitivity.ts";

/** Appendix 3: each profile as death rates that sum to one, their mean, and the authors' pattern. */
export function reestimatePattern(
  observed: readonly Row<typeof profileDeaths>[],
  populations: Map<string, number[]>,
): Row<typeof deathPattern>[] {
  if (observed.length === 0) return [];
  const profiles = [...groupBy(observed, (row) => row.profile)].map(([name, rows]) => ({
    name,
    shares: deathProfile(
      rows.map((row) => row.deaths),
      populations.get(rows[0]!.place)!,
    ),
  }));
  const average = AGE_GROUPS.map((_, group) => mean(profiles.map(({ shares }) => shares[group]!)));
  return [{ name: "authors", shares: DEATH_PATTERN }, { name: "mean", shares: average }, ...profiles].flatMap(
    ({ name, shares }) => AGE_GROUPS.map((age, group) => ({ profile: name, age, share: shares[group]! })),
  );
}
