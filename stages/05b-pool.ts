// The method `corrected`, step 1: k is the geometric mean of the infections for each death under several choices.
import { MODEL_TABLES, modelOf } from "../src/analysis/choices.ts";
import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { pooledPerDeath } from "../src/model/corrected.ts";
import { perDeath, pooledChoices } from "../src/tables/correction.ts";
import { places } from "../src/tables/inputs.ts";
import { byPlace } from "../src/tables/views.ts";

export default defineStage({
  description: "Pool the infections for each death over IFR sets and mappings",
  inputs: [places, ...MODEL_TABLES],
  outputs: [pooledChoices, perDeath],
  params: ["mapping", "correction"],
  onlyIf: "correction",

  run({ tables, params: { mapping, correction } }) {
    const model = modelOf(mapping, tables);
    const pooled_choices = rows(tables.places).flatMap((place) =>
      (correction ?? []).map((choice) => ({
        ...choice,
        place: place.place,
        ifr_set: choice.ifr,
        per_death: model.under(choice, place).perDeath.central,
      })),
    );
    const per_death = [...byPlace(pooled_choices)].map(([place, choices]) => ({
      place,
      per_death: pooledPerDeath(choices.map((choice) => choice.per_death)),
    }));
    return { tables: { pooled_choices, per_death } };
  },
});
