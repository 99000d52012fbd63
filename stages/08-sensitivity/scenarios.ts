// Appendices 4 to 6. Each is equation 3 again, with one setting changed:
//
//     appendix   scenario        setting             what it shows
//                main            none
//     4          unadjusted      mapping: "none"     The reference IFRs as they are
//     5          ifr-salje       ifr: "salje"        Other IFRs, from another country: one for each of compareIfr
//     6          time-to-death   lag: 18             The same estimate against the cases of that many days before
//
// The config's own scenarios follow these. With C the confirmed cases, each has a ratio = I(t) ÷ C(t − lag).

import { from } from "arquero";
import { asksFor, CASE_INPUTS, estimator } from "../../src/analysis/what-if.ts";
import { addDays } from "../../src/common/dates.ts";
import { defineStage } from "../../src/config/define.ts";
import { allScenarios, METHOD_PARAMS } from "../../src/config/method-settings.ts";
import { rows, type Table } from "../../src/engine/table.ts";
import { type Day, daily } from "../../src/tables/daily.ts";
import * as t from "../../src/tables/index.ts";
import { byRow, labelled, stacked } from "../../src/tables/verbs.ts";

export default defineStage({
  description: "Try no mapping, other IFRs, a time to death and the config's scenarios",
  inputs: [...CASE_INPUTS],
  outputs: [t.scenarios, t.scenarioPrevalence, t.scenarioFlags, t.scenarioGroups],
  params: [...METHOD_PARAMS, "ifrChoices", "compareIfr", "lag", "scenarios"],
  whatIf: asksFor(t.summary, t.flags, t.estimates, t.groups),

  async run(context) {
    const { tables, params } = context;
    const reported = daily(tables.counts);
    const featured = rows(tables.places.filter((d) => d.featured)).map(({ place }) => place);
    const estimate = estimator(context, featured.flatMap(reported.of));

    const withCases = (lastDays: Table, lag: number): Table =>
      lastDays
        .derive({
          confirmed_date: byRow((d: Day) => addDays(d.date, -lag)),
          confirmed: byRow((d: Day) => reported.cell(d.place, addDays(d.date, -lag), "confirmed")),
        })
        .derive({
          ratio: (d) => (d.confirmed ? d.infections / d.confirmed : null),
          ratio_lower: (d) => (d.confirmed ? d.infections_lower / d.confirmed : null),
          ratio_upper: (d) => (d.confirmed && d.infections_upper !== null ? d.infections_upper / d.confirmed : null),
        });

    const [lastDays, flagged, everyDay, totals]: [Table[], Table[], Table[], Table[]] = [[], [], [], []];
    for (const { name: scenario, recipe: settings, change } of allScenarios(params)) {
      const table = estimate(settings, change);
      const summary = withCases(await table(t.summary), change.lag ?? 0);
      lastDays.push(labelled(summary, { scenario }));
      const lagged = change.lag ? estimate(settings, { ...change, given: { summary } }) : table;
      totals.push(labelled(await lagged(t.groups), { scenario }));
      flagged.push(labelled(await table(t.flags), { scenario }));
      // Its prevalence is that of the main estimate.
      if (scenario === "time-to-death") continue;
      const days = featured.flatMap(daily(await table(t.estimates)).of);
      everyDay.push(labelled(from(days, Object.keys(t.estimates.columns)), { scenario }));
    }
    return {
      tables: {
        scenarios: stacked(lastDays),
        scenario_prevalence: stacked(everyDay),
        scenario_flags: stacked(flagged),
        scenario_groups: stacked(totals),
      },
    };
  },
});
