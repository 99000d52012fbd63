// Appendix 4: the reference IFRs as they are. Appendix 5: other IFRs, from another country.
// Appendix 6: the same estimate against the cases of `lag` days before.

import { from } from "arquero";
import { addDays } from "../src/common/dates.ts";
import { defineStage } from "../src/config/define.ts";
import { RECIPE_PARAMS, scenarioRecipes } from "../src/config/recipes.ts";
import { rows } from "../src/engine/table.ts";
import { type Day, daily } from "../src/tables/daily.ts";
import { counts, places } from "../src/tables/inputs.ts";
import { scenarioPrevalence, scenarios } from "../src/tables/sensitivity.ts";
import { byRow } from "../src/tables/verbs.ts";
import { estimateUnder, RECIPE_TABLES, withRatios } from "./_recipes.ts";

export default defineStage({
  description: "Try no mapping, other IFRs and a time to death",
  inputs: [places, counts, ...RECIPE_TABLES],
  outputs: [scenarios, scenarioPrevalence],
  params: [...RECIPE_PARAMS, "compareIfr", "lag"],

  run({ tables, params }) {
    const recipes = scenarioRecipes(params);
    const reported = daily(tables.counts);

    const lastDays = tables.estimated_places.derive({ confirmed_date: (d) => d.date });
    const onLastDay = estimateUnder(recipes, lastDays, tables);

    const earlierCases = onLastDay
      .filter((d) => d.recipe === "main")
      .derive({ recipe: () => "time-to-death", confirmed_date: byRow((d: Day) => addDays(d.date, -params.lag)) })
      .derive({
        confirmed: byRow((d: Day & { confirmed_date: string }) =>
          reported.cell(d.place, d.confirmed_date, "confirmed"),
        ),
      });

    const featured = rows(tables.places.filter((d) => d.featured));
    const everyDay = featured.flatMap(({ place }) => reported.of(place)).filter(({ deaths }) => deaths !== null);
    const byDay = estimateUnder(recipes, from(everyDay, tables.counts.columnNames()), tables);

    return {
      tables: {
        scenarios: onLastDay.concat(withRatios(earlierCases)).rename({ recipe: "scenario" }),
        scenario_prevalence: byDay.rename({ recipe: "scenario" }),
      },
    };
  },
});
