// Every number that the paper prints, beside the same number from these tables.

import { checkClaims } from "../../src/analysis/claims/check.ts";
import { defineStage } from "../../src/config/define.ts";
import { ifrRole } from "../../src/config/params.ts";
import { rows } from "../../src/engine/table.ts";
import * as t from "../../src/tables/index.ts";
import { ifrSets, places } from "../../src/tables/inputs.ts";
import { claims } from "../../src/tables/outputs.ts";
import { bias, scenarioPrevalence, scenarios } from "../../src/tables/sensitivity.ts";

export default defineStage({
  description: "Check the paper's printed numbers",
  partOf: "10-report",
  onlyIf: "checkClaims",
  inputs: [
    places,
    ifrSets,
    scenarios,
    t.scenarioGroups,
    scenarioPrevalence,
    bias,
    t.deathShares,
    t.crudeIfrs,
    t.sources,
  ],
  outputs: [claims],
  params: ["checkClaims"],

  run({ tables, params }) {
    const results = {
      featured: rows(tables.places.filter((d) => d.featured)),
      ifrSets: rows(tables.ifr_sets),
      scenarios: rows(tables.scenarios),
      prevalence: rows(tables.scenario_prevalence),
      groups: rows(tables.scenario_groups),
      bias: rows(tables.bias),
      shares: rows(tables.death_shares),
      crude: rows(tables.crude_ifrs),
      hasOwnIfrs: rows(tables.sources).some(({ role }) => role === ifrRole("salje")),
    };
    return { tables: { claims: checkClaims(results, params.checkClaims === "article") } };
  },
});
