// Every number that the paper prints, beside the same number from these tables.

import { checkClaims } from "../../src/analysis/claims/check.ts";
import { finderOf } from "../../src/analysis/terms.ts";
import { defineStage } from "../../src/config/define.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Check the paper's printed numbers",
  partOf: "10-report",
  onlyIf: "checkClaims",
  inputs: [
    t.places,
    t.summary,
    t.groups,
    t.ifrSets,
    t.scenarios,
    t.scenarioGroups,
    t.scenarioPrevalence,
    t.bias,
    t.deathShares,
    t.crudeIfrs,
    t.sources,
  ],
  outputs: [t.claims],
  params: ["checkClaims"],

  run: ({ tables, params }) => ({
    tables: { claims: checkClaims(finderOf(tables), params.checkClaims === "article") },
  }),
});
