// The mapping (appendix 2, step 3): IFR(place, e) = IFR(reference, e), where e is remaining life expectancy.

import { from } from "arquero";
import { referenceTable } from "../src/analysis/inputs.ts";
import { indexBy } from "../src/common/collections.ts";
import { defineStage } from "../src/config/define.ts";
import { AGE_GROUPS } from "../src/model/ages.ts";
import { groupIfrs, ifrsAt, matchAges } from "../src/model/map-ifr.ts";
import { eachLimit, type LifeTable, type Mapping } from "../src/model/types.ts";
import { lifeExpectancyByChoice, scaledIfrByChoice, ungroupedIfrByChoice } from "../src/tables/by-choice.ts";
import { type IntervalColumns, intervalOf, toColumns } from "../src/tables/intervals.ts";
import { matchedAges, scaledIfr, smoothedLifeExpectancy, ungroupedIfr, unplacedAges } from "../src/tables/model.ts";
import { everyChoice, ifrsBy, lifeTablesBy, under } from "../src/tables/verbs.ts";

type Curve = IntervalColumns<"ifr", number[]> & { ifr_set: string; mapping: Mapping; reference: string | null };
type Target = LifeTable & { mapping: Mapping; place: string; iso3: string | null };

function mapTo(target: Target, reference: LifeTable, curve: Curve): object {
  const { ifr_set, mapping } = curve;
  const referenceIfr = intervalOf(curve, "ifr");

  // For each year of age in the place, the reference's age with the same remaining life expectancy.
  const { referenceAges, unplaced } = matchAges(mapping, reference, target);
  // That year takes the reference's IFR at that age.
  const byYear = eachLimit((limit) => ifrsAt(referenceAges, referenceIfr[limit], mapping));
  // An age group takes the mean of its ten years.
  const byGroup = groupIfrs(byYear);

  const groups = { age: AGE_GROUPS, ...toColumns("ifr", (limit) => byGroup[limit]) };
  const years = { reference_age: referenceAges, year_ifr: byYear.central };
  return { ifr_set, mapping, place: target.place, iso3: target.iso3, unplaced, ...groups, ...years };
}

export default defineStage({
  description: "Carry the IFRs to every place by remaining life expectancy",
  inputs: [ungroupedIfr, smoothedLifeExpectancy, ungroupedIfrByChoice, lifeExpectancyByChoice],
  outputs: [scaledIfr, matchedAges, unplacedAges, scaledIfrByChoice],
  params: ["mappedSets"],

  run({ tables, params }) {
    const [main] = params.mappedSets;
    const ungrouped = everyChoice(main, tables.ungrouped_ifr, tables.ungrouped_ifr_by_choice);
    const smoothed = everyChoice(main, tables.smoothed_life_expectancy, tables.life_expectancy_by_choice);
    const curves = ifrsBy(ungrouped, "ifr_set", "mapping", "reference").objects() as Curve[];
    const lifeTables = lifeTablesBy(smoothed, "mapping", "place", "iso3").objects() as Target[];

    const mapped = from(
      curves.flatMap((curve) => {
        const targets = lifeTables.filter(({ mapping }) => mapping === curve.mapping);
        const byName = indexBy(targets, ({ place }) => place);
        const reference = referenceTable(byName, curve.reference, curve.mapping);
        return targets.map((target) => mapTo(target, reference, curve));
      }),
    );

    const scaled = mapped.unroll(["age", "ifr", "ifr_lower", "ifr_upper"], { drop: ["reference_age", "year_ifr"] });
    const matched_ages = under(main, mapped)
      .select("place", "reference_age", { year_ifr: "ifr" })
      .unroll(["reference_age", "ifr"], { index: "age" });
    return {
      tables: {
        scaled_ifr: under(main, scaled),
        matched_ages,
        unplaced_ages: under(main, mapped).filter((d) => d.unplaced > 0),
        scaled_ifr_by_choice: scaled,
      },
    };
  },
});
