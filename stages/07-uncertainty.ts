// The bounds: equation 3 again with every age at its upper IFR limit, then at its lower. Then the summary, and its flags.
// Under the method `corrected`, they are the 2.5th and 97.5th percentiles of its distribution.

import { from } from "arquero";
import { correctEachDay, estimateEachDay } from "../src/analysis/each-day.ts";
import { evidenceByPlace } from "../src/analysis/evidence.ts";
import { flagsOf, flagWarnings } from "../src/analysis/flags.ts";
import { indexBy, mapEntries } from "../src/common/collections.ts";
import { ratio } from "../src/common/statistics.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { uncutMedian } from "../src/model/corrected.ts";
import { infectionsPerDeathInterval } from "../src/model/infections.ts";
import { methodLabel } from "../src/model/types.ts";
import { perDeath as pooled, undercount } from "../src/tables/correction.ts";
import { daily } from "../src/tables/daily.ts";
import { counts, falls, inputFlags, places } from "../src/tables/inputs.ts";
import { intervalsOf } from "../src/tables/intervals.ts";
import { deathShares, infections, infectionsByAge, unplacedAges } from "../src/tables/model.ts";
import { estimates, flags, summary } from "../src/tables/results.ts";
import { byPlace } from "../src/tables/views.ts";

export default defineStage({
  description: "Add the bounds, sum up each place and flag what is implausible",
  inputs: [
    places,
    deathShares,
    infections,
    infectionsByAge,
    falls,
    inputFlags,
    unplacedAges,
    counts,
    undercount,
    pooled,
  ],
  outputs: [estimates, summary, flags],
  params: ["method", "mapping", "split"],

  run({ tables, params: { method, mapping, split }, warn }) {
    const isCorrected = method === "corrected";
    const known = rows(tables.places);
    const shares = byPlace(rows(tables.death_shares));
    const perDeath = mapEntries(shares, (groups) =>
      infectionsPerDeathInterval(intervalsOf(groups, "share"), intervalsOf(groups, "ifr")),
    );
    const lower = estimateEachDay(
      tables.infections,
      known,
      mapEntries(perDeath, (bounds) => bounds.lower),
    );
    const upper = estimateEachDay(
      tables.infections,
      known,
      mapEntries(perDeath, (bounds) => bounds.upper),
    );
    const evidence = evidenceByPlace(known, rows(tables.undercount), rows(tables.per_death));
    const undercounts = indexBy(rows(tables.undercount), ({ place }) => place);
    const bounded = tables.infections.assign(
      isCorrected
        ? correctEachDay(tables.counts.filter("d => d.deaths !== null").reify(), evidence)
        : {
            infections_lower: lower.infections,
            infections_upper: upper.infections,
            prevalence_lower: lower.prevalence,
            prevalence_upper: upper.prevalence,
          },
    );

    const days = daily(bounded);
    const byAge = byPlace(rows(tables.infections_by_age.semijoin(tables.places, [["place", "date"]])));
    const assumed = byPlace(rows(tables.input_flags));
    const fallen = byPlace(rows(tables.falls));
    const unplaced = indexBy(rows(tables.unplaced_ages), ({ place }) => place);

    const results = known.map((place) => {
      const result = { ...place, ...days.on(place.place, place.date)! };
      const used = shares.get(place.place)![0]!.split;
      const correction = isCorrected
        ? { ...undercounts.get(place.place)!, uncut: uncutMedian({ ...evidence.get(place.place)!, ...place }) }
        : undefined;
      const allDeaths = correction ? place.deaths * correction.undercount : place.deaths / place.recorded;
      const found = flagsOf({
        correction,
        ...result,
        byAge: byAge.get(place.place)!,
        assumed: assumed.get(place.place) ?? [],
        falls: fallen.get(place.place) ?? [],
        unplaced: unplaced.get(place.life_table)?.unplaced ?? 0,
        splits: [split, used],
      });
      return {
        ...result,
        ratio: ratio(result.infections, place.confirmed),
        crude_ifr: ratio(allDeaths, result.infections),
        method: isCorrected ? method : methodLabel(mapping, used),
        flags: found.map(({ flag }) => flag).join(" ") || null,
        found,
      };
    });

    const all = results.flatMap(({ found }) => found);
    flagWarnings(all, isCorrected).forEach(warn);
    return { tables: { estimates: bounded, summary: from(results), flags: all } };
  },
});
