// Equation 3, I = Σ D(x) ÷ IFR(x), with the deaths divided by the share recorded (equation 4).
import { estimateEachDay } from "../src/analysis/each-day.ts";
import { mapEntries } from "../src/common/collections.ts";
import { ratio, sum } from "../src/common/statistics.ts";
import { defineStage } from "../src/config/define.ts";
import { infectionsByAge as termsOfEquation3 } from "../src/model/estimate.ts";
import { infectionsPerDeath } from "../src/model/infections.ts";
import { rows } from "../src/pipeline/table.ts";
import { daily } from "../src/tables/daily.ts";
import { counts, places, population } from "../src/tables/inputs.ts";
import { deathShares, infections, infectionsByAge } from "../src/tables/model.ts";
import { byPlace, populationsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Divide deaths by IFRs, by age and in total, for every day",
  inputs: [places, counts, population, deathShares],
  outputs: [infections, infectionsByAge],

  run({ tables }) {
    const byAge = mapEntries(byPlace(rows(tables.death_shares)), (groups) => ({
      shares: groups.map((group) => group.share),
      ifr: groups.map((group) => group.ifr),
    }));
    const known = tables.counts.filter("d => d.deaths !== null").reify();
    const total = known.assign(
      estimateEachDay(
        known,
        rows(tables.places),
        mapEntries(byAge, ({ shares, ifr }) => infectionsPerDeath(shares, ifr)),
      ),
    );

    const days = daily(total);
    const populations = populationsOf(rows(tables.population));
    const infections_by_age = rows(tables.places.orderby("place")).flatMap((last) => {
      const { place, recorded, population } = last;
      const { shares, ifr } = byAge.get(place)!;
      const structure = populations.get(last.age_structure ?? "");
      const people = shares.map(
        (_, group) => structure && population && (structure[group]! / sum(structure)) * population,
      );
      return (last.featured ? days.of(place) : [last]).flatMap(({ date, deaths }) =>
        termsOfEquation3(deaths!, recorded, shares, ifr).map((term, group) => ({
          place,
          date,
          ...term,
          prevalence: ratio(term.infections, people[group] ?? null),
        })),
      );
    });
    return { tables: { infections: total, infections_by_age } };
  },
});
