// Appendix 2, steps 1 and 2: IFRs from age groups to single years, and life expectancy to a smooth curve.
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { prepareLifeTable } from "../src/model/map-ifr.ts";
import { ungroupIfr } from "../src/model/ungroup-ifr.ts";
import { ifrSets, lifeExpectancy } from "../src/tables/inputs.ts";
import { toColumns } from "../src/tables/intervals.ts";
import { smoothedLifeExpectancy, ungroupedIfr } from "../src/tables/model.ts";
import { ifrSetsOf, lifeTablesOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Ungroup the IFRs into single years and smooth life expectancy",
  inputs: [ifrSets, lifeExpectancy],
  outputs: [ungroupedIfr, smoothedLifeExpectancy],
  params: ["mapping"],

  run({ tables, params: { mapping }, warn }) {
    const { label, reference, groups } = ifrSetsOf(rows(tables.ifr_sets))[0]!;
    const { shape, ...curves } = ungroupIfr(groups, mapping);
    if (mapping === "grid" && shape === "positive") {
      warn(`The IFRs of ${label} were ungrouped with the positive curve: the paper's spline does not suit them.`);
    }

    const lifeTables = [...lifeTablesOf(rows(tables.life_expectancy)).values()];
    const ex = lifeTables.flatMap((table) => prepareLifeTable(table, mapping).ex);
    return {
      tables: {
        ungrouped_ifr: curves.central.map((_, age) => ({
          age,
          shape,
          reference,
          ...toColumns("ifr", (limit) => curves[limit][age]!),
        })),
        smoothed_life_expectancy: tables.life_expectancy.assign({ ex }),
      },
    };
  },
});
