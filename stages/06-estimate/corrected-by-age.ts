// Not in the paper. Under `corrected` and `calibrated`, the age groups keep the proportions of equation 3, and add up to the
// estimate I. So all of a place's IFRs are scaled by one factor. With U the undercount of deaths:
//
//     I(x) = I × (share(x) ÷ IFR(x)) ÷ Σ (share(x) ÷ IFR(x)),   and D(x) = D × U × share(x)

import { op } from "arquero";
import { ageGroups, attach, defineStage, tables as t, withPeople, withUndercount } from "demoscale/stage";

export default defineStage({
  description: "Share the corrected infections among the age groups",
  partOf: "06-estimate",
  insteadOf: "06-estimate/by-age",
  onlyIf: "correctsDeaths",
  inputs: [t.places, t.infections, t.deathShares, t.population, t.undercount, t.earlierUndercount],
  outputs: [t.infectionsByAge],

  run({ tables: { places, infections, death_shares, population, undercount, earlier_undercount } }) {
    const dated = attach(infections, places.rename({ date: "last_day" }), "place", "featured", "last_day");
    const shown = dated.filter((d) => d.featured || d.date === d.last_day);
    const days = attach(shown, places, "place", "population", "age_structure");
    const groups = withPeople(withUndercount(days, undercount, earlier_undercount).cross(ageGroups), population);

    const terms = death_shares.groupby("place").derive({ part: (d) => d.share / d.ifr / op.sum(d.share / d.ifr) });
    const infections_by_age = attach(groups, terms, ["place", "age"], "share", "ifr", "part")
      .derive({ deaths: (d) => d.deaths * d.undercount * d.share, infections: (d) => d.infections * d.part })
      .derive({
        ifr: (d) => (d.deaths > 0 && d.infections > 0 ? d.deaths / d.infections : d.ifr),
        people: (d) => d.fraction * d.population,
      })
      .derive({ prevalence: (d) => (d.people ? d.infections / d.people : null) });
    return { tables: { infections_by_age } };
  },
});
