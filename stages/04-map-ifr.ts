// Appendix 2, step 3. People with the same remaining life expectancy e get the same IFR:
//
//     IFR(place, x) = IFR(reference, y),   where e(reference, y) = e(place, x)
//
// The pipeline repeats this stage for each choice of IFR set and mapping.

import { op } from "arquero";
import { defineStage, eachLifeTable, ifrsAt, matchAges, referenceLifeTable, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Carry the IFRs to every place by remaining life expectancy",
  inputs: [t.ungroupedIfr, t.smoothedLifeExpectancy],
  outputs: [t.scaledIfr, t.matchedAges, t.unplacedAges],
  params: ["mapping"],

  run({ tables: { ungrouped_ifr, smoothed_life_expectancy }, params: { mapping } }) {
    const reference = referenceLifeTable(smoothed_life_expectancy, ungrouped_ifr, mapping);

    // For each single year x, find y, and take the reference's IFR and its limits at y.
    const matched_ages = eachLifeTable(smoothed_life_expectancy, (lifeTable) => {
      const { referenceAges, matchedAt, ex, referenceEx, unplaced } = matchAges(mapping, reference, lifeTable);
      const atY = (column: string): number[] => ifrsAt(referenceAges, ungrouped_ifr.array(column) as number[], mapping);
      const match = { reference_age: referenceAges, matched_at: matchedAt, ex, reference_ex: referenceEx };
      return { ...match, ifr: atY("ifr"), low: atY("ifr_lower"), high: atY("ifr_upper"), unplaced };
    });

    // An age group takes the mean of its ten years. Mapped limits can cross the central value, so they are sorted.
    const scaled_ifr = matched_ages
      .groupby("place", { age: (d) => 10 * op.floor(d.age / 10) })
      .rollup({
        iso3: op.any("iso3"),
        ifr: (d) => op.sum(d.ifr) / 10,
        low: (d) => op.sum(d.low) / 10,
        high: (d) => op.sum(d.high) / 10,
      })
      .derive({
        ifr_lower: (d) => op.least(d.ifr, d.low, d.high),
        ifr_upper: (d) => op.greatest(d.ifr, d.low, d.high),
      });

    const unplaced_ages = matched_ages.filter((d) => d.age === 0 && d.unplaced > 0);
    return { tables: { scaled_ifr, matched_ages, unplaced_ages } };
  },
});
