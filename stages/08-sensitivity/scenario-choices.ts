// Not in the paper. What the main estimate and each of the config's scenarios rest on, for the report to list.

import { unique } from "../../src/common/collections.ts";
import { defineStage } from "../../src/config/define.ts";
import { labelOfSettings, METHOD_PARAMS, mainSettings } from "../../src/config/method-settings.ts";
import type { Scenario } from "../../src/config/types.ts";
import type { Choice } from "../../src/model/types.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "List the settings of the config's scenarios",
  partOf: "08-sensitivity",
  splitFrom: "08-sensitivity/scenarios",
  usedIf: { scenario_choices: "hasScenarios" },
  inputs: [],
  outputs: [t.scenarioChoices],
  params: [...METHOD_PARAMS, "scenarios"],

  run({ params }) {
    const main: Scenario = { name: "main", change: {}, recipe: mainSettings(params) };
    const scenario_choices = (params.scenarios.length > 0 ? [main, ...params.scenarios] : []).map(
      ({ name, change, recipe: settings }) => {
        const listed = (part: keyof Choice): string =>
          unique(settings.choices.map((choice) => choice[part])).join(", ");
        return {
          scenario: name,
          method: labelOfSettings(settings),
          ifr_sets: listed("ifr"),
          mapping: listed("mapping"),
          split: listed("split"),
          recorded: change.recorded ?? null,
          lag: change.lag ?? 0,
        };
      },
    );
    return { tables: { scenario_choices } };
  },
});
