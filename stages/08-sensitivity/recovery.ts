// Not in the paper. With simulated deaths the true infections are known, so the estimate I can be compared with them:
//
//     error = I ÷ true infections − 1

import { defineStage } from "../../src/config/define.ts";
import { trueInfections } from "../../src/tables/inputs.ts";
import { summary } from "../../src/tables/results.ts";
import { recovery } from "../../src/tables/sensitivity.ts";
import { attach } from "../../src/tables/verbs.ts";

export default defineStage({
  description: "Compare the estimates with the simulated infections",
  partOf: "08-sensitivity",
  onlyIf: "seed",
  inputs: [summary, trueInfections],
  outputs: [recovery],

  run({ tables }) {
    const compared = attach(tables.summary, tables.true_infections, "place", "true_infections");
    return { tables: { recovery: compared.derive({ error: (d) => d.infections / d.true_infections - 1 }) } };
  },
});
