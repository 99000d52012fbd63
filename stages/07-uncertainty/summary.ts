// Each place on its last day, with the reasons to doubt its estimate. With C the confirmed cases:
//
//     ratio = I ÷ C,   and crude IFR = Σ D(x) ÷ I

import { escape as eachRow, op } from "arquero";
import { attach, defineStage, findFlags, methodName, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Sum up each place, and flag what is implausible",
  partOf: "07-uncertainty",
  inputs: [
    t.estimatedPlaces,
    t.lastEstimates,
    t.deathShares,
    t.infectionsByAge,
    t.falls,
    t.unplacedAges,
    t.placesWithin,
    t.inputFlags,
    t.methodFlags,
  ],
  outputs: [t.summary, t.flags],
  params: ["method", "mapping", "split"],

  run({ tables, params: { method, mapping, split } }) {
    const { estimated_places, last_estimates, death_shares, infections_by_age, falls, unplaced_ages } = tables;
    const lastDays = estimated_places.rename({ date: "last_day" });
    const byAge = attach(infections_by_age, lastDays, "place", "last_day").filter((d) => d.date === d.last_day);

    let places = attach(estimated_places, last_estimates, "place", "deaths", ...last_estimates.columnNames());
    places = attach(places, death_shares, "place", "split");
    places = attach(places, byAge.groupby("place").rollup({ all_deaths: op.sum("deaths") }), "place", "all_deaths");

    const raised = tables.input_flags.concat(tables.method_flags);
    const flags = findFlags(places, {
      byAge,
      falls,
      unplacedAges: unplaced_ages,
      raised,
      within: tables.places_within,
      split,
    });

    const summary = places
      .lookup(flags.groupby("place").rollup({ flags: "op.join(op.array_agg(d.flag), ' ')" }), "place", "flags")
      .derive({
        ratio: (d) => (d.confirmed ? d.infections / d.confirmed : null),
        crude_ifr: (d) => (d.infections ? d.all_deaths / d.infections : null),
        method: eachRow((d: { split: string }) => methodName(method, mapping, d.split)),
      });
    return { tables: { summary, flags } };
  },
});
