// An IFR of a wide age group, such as 0 to 59, is an average over the people of some other place. The curve through it
// gives each year the same weight, so it can differ from a direct calculation on the group:
//
//     k(curve) ÷ k(the file's own groups),   where each k = Σ share(x) ÷ IFR(x)

import { list, signedPercent } from "../../src/common/format.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { AGE_GROUPS, groupMeans, wideGroups } from "../../src/model/ages.ts";
import { infectionsPerDeath } from "../../src/model/infections.ts";
import { splitDeaths } from "../../src/model/split-deaths.ts";
import { eachLimit } from "../../src/model/types.ts";
import { stepRates, ungroupIfr } from "../../src/model/ungroup-ifr.ts";
import * as t from "../../src/tables/index.ts";
import { ifrSetsOf, populationsOf } from "../../src/tables/views.ts";

const LARGEST_GAP = 0.25;

export default defineStage({
  description: "Warn if wide age groups of IFRs move an estimate by over a quarter",
  partOf: "02-clean",
  onlyIf: "usesIfrFiles",
  inputs: [t.ifrSets, t.estimatedPlaces, t.population],
  outputs: [],
  params: ["ifr", "split"],

  run({ tables, params, warn }) {
    const split = params.split === "observed" ? "equal-risk" : params.split;
    for (const { label, groups } of ifrSetsOf(rows(tables.ifr_sets), params.ifr)) {
      const wide = wideGroups(groups.map(({ age }) => age));
      if (wide.length === 0) continue;
      const people = populationsOf(rows(tables.population));
      const [curve, steps] = [groupMeans(ungroupIfr(groups, "none").central), stepRates(groups)];
      const gaps = rows(tables.estimated_places).flatMap(({ place, age_structure }) => {
        const population = people.get(age_structure ?? "") ?? AGE_GROUPS.map(() => 1);
        const perDeath = (rates: number[]): number =>
          infectionsPerDeath(splitDeaths({ split, ifr: eachLimit(() => rates), population }).central, rates);
        const gap = perDeath(curve) / perDeath(steps) - 1;
        return Math.abs(gap) > LARGEST_GAP ? { place, gap } : [];
      });
      const named = gaps.map(({ place, gap }) => `${place} (${signedPercent(gap)})`);
      const message = `The IFRs of ${label} have wide age groups (${list(wide)}). The curve through them, before any mapping, differs by over a quarter from a direct calculation on those groups for ${list(named, 3)}. Give groups of ten years or fewer.`;
      if (gaps.length > 0) warn({ code: "wide-ifr-groups", message, places: gaps.map(({ place }) => place) });
    }
    return {};
  },
});
