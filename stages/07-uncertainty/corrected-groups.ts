// Not in the paper. Under `corrected` and `calibrated`, places share only a part of their error, so the sum of their
// bounds would be far too wide. The ln(infections) of the places are jointly normal, and then each is truncated:
//
//     I = Σ I(place),   I(lower) = the 2.5th percentile of that sum,   and I(upper) = its 97.5th

import {
  DISTRIBUTION_INPUTS,
  defineStage,
  distributionsOf,
  groupTotals,
  sharedErrors,
  tables as t,
} from "demoscale/stage";

export default defineStage({
  description: "Add up the places of each group, with the errors that they share",
  partOf: "07-uncertainty",
  insteadOf: "07-uncertainty/groups",
  onlyIf: "correctsDeaths",
  inputs: [t.groupPlaces, t.summary, ...DISTRIBUTION_INPUTS],
  outputs: [t.groups],

  run: ({ tables }) => ({
    tables: { groups: groupTotals(tables.group_places, tables.summary, sharedErrors(distributionsOf(tables))) },
  }),
});
