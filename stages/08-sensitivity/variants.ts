// Not in the paper. Equation 3 on each place's last day, under every combination of IFR set, mapping and split:
//
//     I = D × k,   where k = Σ share(x) ÷ IFR(x)

import { op } from "arquero";
import { YOUNG_UNTIL } from "../../src/analysis/scores.ts";
import { asksFor, CASE_INPUTS, estimator } from "../../src/analysis/what-if.ts";
import { defineStage } from "../../src/config/define.ts";
import { comparedSets, everyCombination } from "../../src/config/method-settings.ts";
import type { Table } from "../../src/engine/table.ts";
import { boundsPerDeath, deathShares, infections } from "../../src/tables/model.ts";
import { variants } from "../../src/tables/sensitivity.ts";
import { attach, labelled, stacked } from "../../src/tables/verbs.ts";

export default defineStage({
  description: "Try every combination of IFR set, mapping and split",
  partOf: "08-sensitivity",
  onlyIf: "usesVariants",
  inputs: [...CASE_INPUTS],
  outputs: [variants],
  params: ["ifrChoices"],
  whatIf: asksFor(infections, boundsPerDeath, deathShares),

  async run(context) {
    const estimate = estimator(context);
    const places = context.tables.estimated_places.select("place", "date").derive({ rank: op.row_number() });
    const all: Table[] = [];
    for (const choice of everyCombination(comparedSets(context.params))) {
      const table = estimate({ corrected: false, choices: [choice] });
      const young = (await table(deathShares))
        .params({ until: YOUNG_UNTIL })
        .filter("(d, $) => d.age < $.until")
        .groupby("place")
        .rollup({ share_under_60: op.sum("share") });
      let rows = attach(places, await table(infections), ["place", "date"], "infections");
      rows = attach(rows, await table(boundsPerDeath), "place", "per_death", "per_death_lower", "per_death_upper");
      rows = attach(rows, young, "place", "share_under_60");
      all.push(labelled(rows, { ifr_set: choice.ifr, mapping: choice.mapping, split: choice.split }));
    }
    return { tables: { variants: stacked(all).orderby("rank") } };
  },
});
