// Not in the paper. What makes an interval wide. Under `corrected`, the variance of ln(infections) has three parts:
//
//     variance = τ² for the model + s² for the undercount + 1 ÷ D for few deaths
//
// A survey shrinks the first two, and adds the region's own error and the survey's bias and noise.

import { DISTRIBUTION_INPUTS, defineStage, distributionsOf, tables as t, uncertaintyOf } from "demoscale/stage";

export default defineStage({
  description: "Take each place's error apart",
  partOf: "07-uncertainty",
  onlyIf: "correctsDeaths",
  inputs: [...DISTRIBUTION_INPUTS],
  outputs: [t.uncertainty],

  run: ({ tables }) => ({ tables: { uncertainty: uncertaintyOf(distributionsOf(tables)) } }),
});
