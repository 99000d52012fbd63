// Appendix 3: total deaths are shared among the age groups, D(x) = D × share(x).
import { splitFor } from "../src/analysis/inputs.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { splitDeaths } from "../src/model/split-deaths.ts";
import { observedDeaths, places, population } from "../src/tables/inputs.ts";
import { intervalsOf, toColumns } from "../src/tables/intervals.ts";
import { deathShares, scaledIfr } from "../src/tables/model.ts";
import { byPlace, deathsByAgeOf, populationsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Share each place's deaths among the age groups",
  inputs: [places, scaledIfr, population, observedDeaths],
  outputs: [deathShares],
  params: ["split"],

  run({ tables, params, warn }) {
    const ifrs = byPlace(rows(tables.scaled_ifr));
    const populations = populationsOf(rows(tables.population));
    const observed = deathsByAgeOf(rows(tables.observed_deaths));
    if (observed.size > 0 && params.split !== "observed") {
      warn(
        `The deaths come by age, but the split "${params.split}" uses only their total. To use the ages, choose the split "observed".`,
      );
    }

    const death_shares = rows(tables.places.orderby("place")).flatMap((row) => {
      const groups = ifrs.get(row.life_table)!;
      const input = splitFor(row, params.split, populations, observed);
      const shares = splitDeaths({ ...input, ifr: intervalsOf(groups, "ifr") });
      return groups.map((ifr, group) => ({
        ...ifr,
        place: row.place,
        split: input.split,
        ...toColumns("share", (bound) => shares[bound][group]!),
      }));
    });
    return { tables: { death_shares } };
  },
});
