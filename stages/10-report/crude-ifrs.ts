// The last column of Tables S2 and S3, which is the IFR of all ages together:
//
//     crude IFR = 1 ÷ Σ share(x) ÷ IFR(x)

import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { infectionsPerDeathInterval } from "../../src/model/infections.ts";
import * as t from "../../src/tables/index.ts";
import { intervalsOf } from "../../src/tables/intervals.ts";
import { byPlace } from "../../src/tables/views.ts";

export default defineStage({
  description: "Work out each place's IFR over all ages",
  partOf: "10-report",
  inputs: [t.deathShares],
  outputs: [t.crudeIfrs],

  run({ tables: { death_shares } }) {
    const crude_ifrs = [...byPlace(rows(death_shares))].map(([place, groups]) => {
      const perDeath = infectionsPerDeathInterval(intervalsOf(groups, "share"), intervalsOf(groups, "ifr"));
      return { place, ifr: 1 / perDeath.central, ifr_lower: 1 / perDeath.upper };
    });
    return { tables: { crude_ifrs } };
  },
});
