// Appendix 2, steps 1 and 2: IFRs from age groups to single years, and life expectancy to a smooth curve.
// A choice is an IFR set, a mapping and a split. This stage and the next four run all of the analysis's choices at once:
// its own, and those of its scenarios.

import { from } from "arquero";
import { indexBy, range, valueAt } from "../src/common/collections.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { prepareLifeTable } from "../src/model/map-ifr.ts";
import type { LifeTable, MappedSet } from "../src/model/types.ts";
import { ungroupIfr } from "../src/model/ungroup-ifr.ts";
import { lifeExpectancyByChoice, ungroupedIfrByChoice } from "../src/tables/by-choice.ts";
import { ifrSets, lifeExpectancy } from "../src/tables/inputs.ts";
import { toColumns } from "../src/tables/intervals.ts";
import { smoothedLifeExpectancy, ungroupedIfr } from "../src/tables/model.ts";
import { byRow, lifeTablesBy, under } from "../src/tables/verbs.ts";
import { ifrSetsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Ungroup the IFRs into single years and smooth life expectancy",
  inputs: [ifrSets, lifeExpectancy],
  outputs: [ungroupedIfr, smoothedLifeExpectancy, ungroupedIfrByChoice, lifeExpectancyByChoice],
  params: ["mappedSets"],

  run({ tables, params: { mappedSets }, warn }) {
    const [main] = mappedSets;

    // Step 1: a curve through single years, whose mean in each group is the group's IFR.
    const sets = indexBy(ifrSetsOf(rows(tables.ifr_sets)), ({ name }) => name);
    const curves = mappedSets.map(({ ifr: ifr_set, mapping }) => {
      const { groups, reference } = valueAt(sets, ifr_set);
      const curve = ungroupIfr(groups, mapping);
      const age = range(curve.central.length);
      return { ifr_set, mapping, reference, shape: curve.shape, age, ...toColumns("ifr", (limit) => curve[limit]) };
    });
    const ungrouped = from(curves).unroll(["age", "ifr", "ifr_lower", "ifr_upper"]);
    if (main.mapping === "grid" && curves[0]?.shape === "positive") {
      const { label } = valueAt(sets, main.ifr);
      warn(`The IFRs of ${label} were ungrouped with the positive curve: the paper's spline does not suit them.`);
    }

    // Step 2: the grid mapping reads a smoothing spline, and the others read the life table as it is.
    const mappings = from(mappedSets, ["mapping"]).dedupe();
    const smoothed = mappings
      .cross(lifeTablesBy(tables.life_expectancy, "place", "iso3"))
      .derive({ ex: byRow((d: LifeTable & MappedSet) => prepareLifeTable(d, d.mapping).ex) })
      .rename({ ages: "age" })
      .unroll(["age", "ex"]);

    return {
      tables: {
        ungrouped_ifr: under(main, ungrouped),
        smoothed_life_expectancy: under(main, smoothed),
        ungrouped_ifr_by_choice: ungrouped,
        life_expectancy_by_choice: smoothed,
      },
    };
  },
});
