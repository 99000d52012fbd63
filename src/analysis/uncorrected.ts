import { list } from "../common/format.ts";
import type { Scenario } from "../config/types.ts";
import type { Row } from "../engine/table.ts";
import type { Recipe } from "../model/types.ts";
import type { undercount } from "../tables/correction.ts";

/** What to say if a scenario is `corrected` while the main estimate is not, and some places have no undercount. */
export function uncorrectedInScenarios(
  main: Recipe,
  scenarios: readonly Scenario[],
  undercounts: readonly Row<typeof undercount>[],
): string | undefined {
  const corrected = scenarios.filter(({ recipe, change }) => recipe.corrected && change.recorded === undefined);
  const lacking = undercounts.filter(({ problem }) => problem !== null);
  const [first] = lacking;
  if (main.corrected || corrected.length === 0 || !first) return undefined;
  const names = list(
    corrected.map(({ name }) => name),
    3,
  );
  const places = list(
    lacking.map(({ place }) => place),
    3,
  );
  return `Under ${names}, nothing is added for unrecorded deaths in ${places} (${first.place}: ${first.problem}).`;
}
