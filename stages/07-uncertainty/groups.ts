// The total of each group of places. All places move with one set of IFR limits, so their bounds are added up too:
//
//     I = Σ I(place),   I(lower) = Σ I(place, lower),   and I(upper) = Σ I(place, upper)

import { defineStage, groupTotals, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Add up the places of each group",
  partOf: "07-uncertainty",
  inputs: [t.groupPlaces, t.summary],
  outputs: [t.groups],

  run({ tables: { group_places, summary } }) {
    return { tables: { groups: groupTotals(group_places, summary) } };
  },
});
