// Appendix 2, steps 1 and 2. The IFR of each age group becomes a curve through single years x:
//
//     the mean of IFR(x) over a group's years = the group's IFR
//
// Remaining life expectancy e(x) is known only at every fifth age, and becomes a smooth curve too.
//
// The pipeline repeats this stage for each choice of IFR set and mapping.

import { defineStage, smoothLifeTables, tables as t, ungroupIfrs } from "demoscale/stage";

export default defineStage({
  description: "Ungroup the IFRs into single years and smooth life expectancy",
  inputs: [t.ifrSets, t.lifeExpectancy],
  outputs: [t.ungroupedIfr, t.smoothedLifeExpectancy],
  params: ["ifr", "mapping"],

  run({ tables: { ifr_sets, life_expectancy }, params: { ifr, mapping }, warn }) {
    const ungrouped_ifr = ungroupIfrs(ifr_sets, ifr, mapping);
    if (mapping === "grid" && ungrouped_ifr.get("shape") === "positive") {
      const label = ungrouped_ifr.get("label");
      const message = `The paper's spline cannot split the IFRs of ${label} into single years, so a curve that stays positive was used.`;
      warn({ code: "positive-curve", message });
    }

    // The paper's mapping reads a smoothing spline. The others read the life table as it is.
    const smoothed_life_expectancy = mapping === "grid" ? smoothLifeTables(life_expectancy) : life_expectancy;
    return { tables: { ungrouped_ifr, smoothed_life_expectancy } };
  },
});
