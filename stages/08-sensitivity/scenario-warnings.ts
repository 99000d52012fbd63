// Not in the paper. A warning for each flag that a scenario has, and the main estimate of the same place has not.

import { furtherFlags, scenarioFlagNotice } from "../../src/analysis/flag-warnings.ts";
import { groupBy } from "../../src/common/collections.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Warn about the estimates that only a scenario flags",
  partOf: "08-sensitivity",
  inputs: [t.scenarioFlags, t.places],
  outputs: [],
  params: ["world"],

  run({ tables: { scenario_flags, places }, params: { world }, warn }) {
    const featured = rows(places.filter((d) => d.featured)).map(({ place }) => place);
    // The report lists those of the places outside the figures.
    const further = furtherFlags(rows(scenario_flags)).filter(({ place }) => world || featured.includes(place));
    for (const found of groupBy(further, ({ flag }) => flag).values()) warn(scenarioFlagNotice(found, featured));
    return {};
  },
});
