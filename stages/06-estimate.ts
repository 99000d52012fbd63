// Equation 3, I = Σ D(x) ÷ IFR(x), with the deaths divided by the share recorded (equation 4).
// Under the method `corrected`, I is the median of a distribution around D U k, cut to what is possible.

import { correctEachDay, estimateEachDay } from "../src/analysis/each-day.ts";
import { evidenceByPlace } from "../src/analysis/evidence.ts";
import { mapEntries } from "../src/common/collections.ts";
import { ratio, sum } from "../src/common/statistics.ts";
import { defineStage } from "../src/config/define.ts";
import { type Row, rows, type Table } from "../src/engine/table.ts";
import { scaledByAge, infectionsByAge as termsOfEquation3 } from "../src/model/estimate.ts";
import { infectionsPerDeath } from "../src/model/infections.ts";
import { perDeath, undercount } from "../src/tables/correction.ts";
import { daily } from "../src/tables/daily.ts";
import { counts, places, population } from "../src/tables/inputs.ts";
import { deathShares, infections, infectionsByAge } from "../src/tables/model.ts";
import { byPlace, populationsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Divide deaths by IFRs, by age and in total, for every day",
  inputs: [places, counts, population, deathShares, undercount, perDeath],
  outputs: [infections, infectionsByAge],
  params: ["method"],

  run({ tables, params }) {
    const isCorrected = params.method === "corrected";
    const evidence = evidenceByPlace(rows(tables.places), rows(tables.undercount), rows(tables.per_death));
    const byAge = mapEntries(byPlace(rows(tables.death_shares)), (groups) => ({
      shares: groups.map((group) => group.share),
      ifr: groups.map((group) => group.ifr),
    }));
    const known = tables.counts.filter("d => d.deaths !== null").reify();
    const total = known.assign(
      isCorrected
        ? correctEachDay(known, evidence)
        : estimateEachDay(
            known,
            rows(tables.places),
            mapEntries(byAge, ({ shares, ifr }) => infectionsPerDeath(shares, ifr)),
          ),
    );

    const days = daily(total as Table<Row<typeof infections>>);
    const populations = populationsOf(rows(tables.population));
    const infections_by_age = rows(tables.places.orderby("place")).flatMap((last) => {
      const { place, population } = last;
      const recorded = isCorrected ? 1 / evidence.get(place)!.undercount.factor : last.recorded;
      const { shares, ifr } = byAge.get(place)!;
      const structure = populations.get(last.age_structure ?? "");
      const people = shares.map(
        (_, group) => structure && population && (structure[group]! / sum(structure)) * population,
      );
      const shown = last.featured ? days.of(place) : [days.on(place, last.date)!];
      return shown.flatMap(({ date, deaths, infections }) => {
        const terms = isCorrected
          ? scaledByAge(infections!, deaths! / recorded, shares, ifr)
          : termsOfEquation3(deaths!, recorded, shares, ifr);
        return terms.map((term, group) => ({
          place,
          date,
          ...term,
          prevalence: ratio(term.infections, people[group] ?? null),
        }));
      });
    });
    return { tables: { infections: total, infections_by_age } };
  },
});
