// Appendix 2, step 3: IFR(target, e) = IFR(reference, e), where e is remaining life expectancy.
import { referenceTable } from "../src/analysis/inputs.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { AGE_GROUPS } from "../src/model/ages.ts";
import { mapIfr } from "../src/model/map-ifr.ts";
import { intervalsOf, toColumns } from "../src/tables/intervals.ts";
import { matchedAges, scaledIfr, smoothedLifeExpectancy, ungroupedIfr, unplacedAges } from "../src/tables/model.ts";
import { lifeTablesOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Carry the IFRs to every place by remaining life expectancy",
  inputs: [ungroupedIfr, smoothedLifeExpectancy],
  outputs: [scaledIfr, matchedAges, unplacedAges],
  params: ["mapping"],

  run({ tables, params: { mapping } }) {
    const ungrouped = rows(tables.ungrouped_ifr);
    const curves = intervalsOf(ungrouped, "ifr");
    const lifeTables = lifeTablesOf(rows(tables.smoothed_life_expectancy));
    const reference = referenceTable(lifeTables, ungrouped[0]!.reference, mapping);

    const mapped = rows(tables.smoothed_life_expectancy.dedupe("place")).map(({ place, iso3 }) => ({
      place,
      iso3,
      ...mapIfr(curves, mapping, reference, lifeTables.get(place)!),
    }));
    return {
      tables: {
        scaled_ifr: mapped.flatMap(({ place, iso3, groups }) =>
          AGE_GROUPS.map((age, group) => ({ place, iso3, age, ...toColumns("ifr", (limit) => groups[limit][group]!) })),
        ),
        matched_ages: mapped.flatMap(({ place, years, referenceAges }) =>
          years.map((ifr, age) => ({ place, age, reference_age: referenceAges[age] ?? null, ifr })),
        ),
        unplaced_ages: mapped.filter(({ unplaced }) => unplaced > 0),
      },
    };
  },
});
