// Not in the paper. How far each assumption, changed alone, moves a place's estimate:
//
//     factor = I(with one of the IFR set, its limits or the undercount, the mapping and the split changed) ÷ I

import { op } from "arquero";
import { asksFor, CASE_INPUTS, type Changes, estimator } from "../../src/analysis/what-if.ts";
import { defineStage } from "../../src/config/define.ts";
import { ASSUMED_SPLITS, comparedSets, METHOD_PARAMS, mainSettings, varied } from "../../src/config/method-settings.ts";
import { rows, type Table } from "../../src/engine/table.ts";
import { type Choice, MAPPINGS } from "../../src/model/types.ts";
import * as t from "../../src/tables/index.ts";
import { attach, labelled, stacked } from "../../src/tables/verbs.ts";
import { ifrSetsOf } from "../../src/tables/views.ts";

export default defineStage({
  description: "Change one assumption at a time, in every place",
  partOf: "08-sensitivity",
  onlyIf: "world",
  inputs: [t.ifrSets, ...CASE_INPUTS],
  outputs: [t.assumptions],
  params: [...METHOD_PARAMS, "ifrChoices"],
  whatIf: asksFor(t.lastEstimates, t.boundsPerDeath, t.perDeath),

  async run(context) {
    const { tables, params } = context;
    const main = mainSettings(params);
    const estimate = estimator(context);

    /** `scale` is the infections for each recorded death, before any truncation. */
    async function estimated(change: Partial<Choice>, changes: Changes = {}): Promise<Table> {
      const table = estimate(varied(main, change), changes);
      const places = (await table(t.lastEstimates)).derive({ rank: op.row_number() });
      if (!main.corrected) {
        const factors = (await table(t.boundsPerDeath)).rename({ per_death: "scale" });
        return attach(places, factors, "place", "scale", "per_death_lower", "per_death_upper");
      }
      const factors = attach(await table(t.perDeath), await table(t.undercount), "place", "undercount");
      return attach(places, factors.derive({ scale: "d.per_death * d.undercount" }), "place", "scale");
    }

    const base = await estimated({});
    const all: Table[] = [];
    const add = (assumption: string, choice: string, table: Table): number =>
      all.push(labelled(table, { assumption, choice }));

    for (const { name, label } of ifrSetsOf(rows(tables.ifr_sets), params.ifr))
      if (comparedSets(params).includes(name)) add("IFR set", label, await estimated({ ifr: name }));
    if (main.corrected) {
      const values = {
        None: "1",
        "At its lower limit": "d.undercount_lower",
        "At its upper limit": "d.undercount_upper",
      };
      for (const [choice, undercount] of Object.entries(values))
        add("Undercount", choice, await estimated({}, { undercount: tables.undercount.derive({ undercount }) }));
    } else {
      const atBound = (bound: string): Table =>
        base.derive({ infections: `d.infections_${bound}`, scale: `d.per_death_${bound}` });
      add("IFR limits", "IFRs at their upper limit", atBound("lower"));
      add("IFR limits", "IFRs at their lower limit", atBound("upper"));
    }
    for (const mapping of MAPPINGS) add("Mapping", mapping, await estimated({ mapping }));
    for (const split of ASSUMED_SPLITS) add("Split", split, await estimated({ split }));

    // Without deaths there are no estimates to compare, so the factor is that of the first death.
    const ofMain = base.select("place", { infections: "main_infections", scale: "main_scale" });
    const compared = attach(stacked(all), ofMain, "place", "main_infections", "main_scale").derive({
      factor: (d) =>
        d.deaths > 0 && d.main_infections > 0 ? d.infections / d.main_infections : d.scale / d.main_scale,
    });
    return { tables: { assumptions: compared.orderby("rank") } };
  },
});
