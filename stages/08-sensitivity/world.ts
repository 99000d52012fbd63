// Not in the paper. Every place on its last day, and the total of all places, under each named method.

import { op } from "arquero";
import { asksFor, CASE_INPUTS, estimator } from "../../src/analysis/what-if.ts";
import { defineStage } from "../../src/config/define.ts";
import { METHOD_PARAMS, settingsByMethod } from "../../src/config/method-settings.ts";
import type { Table } from "../../src/engine/table.ts";
import * as t from "../../src/tables/index.ts";
import { labelled, stacked } from "../../src/tables/verbs.ts";

export default defineStage({
  description: "Compare the methods in every place, and in all together",
  partOf: "08-sensitivity",
  onlyIf: "world",
  inputs: [t.groupPlaces, ...CASE_INPUTS],
  outputs: [t.methods, t.totals],
  params: [...METHOD_PARAMS, "ifrChoices"],
  whatIf: asksFor(t.summary, t.groups),

  async run(context) {
    const estimate = estimator(context);
    const group_places = context.tables.group_places.filter((d) => d.group === "all");
    const [places, totals]: [Table[], Table[]] = [[], []];
    for (const [method, settings] of settingsByMethod(context.params)) {
      const table = estimate(settings, { given: { group_places } });
      places.push(labelled(await table(t.summary), { method }).derive({ rank: op.row_number() }));
      totals.push(labelled(await table(t.groups), { method }));
    }
    const bounded = stacked(totals).derive({ infections_upper: (d) => d.infections_upper ?? d.infections });
    return { tables: { methods: stacked(places).orderby("rank"), totals: bounded } };
  },
});
