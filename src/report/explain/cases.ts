// The workings of the main estimate, from the stored tables, and of a scenario, by running its last steps again.
import { type Context, estimator } from "../../analysis/what-if.ts";
import { mustExist } from "../../common/collections.ts";
import type { Scenario } from "../../config/types.ts";
import { type Row, rows, type TableSpec } from "../../engine/table.ts";
import type { MethodSettings } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { type Workings, workingsOf } from "./workings.ts";

export interface Case {
  methodSettings: MethodSettings;
  workings: Workings;
  places: Row<typeof t.estimatedPlaces>[];
}

const OF_LINEAR = [t.deathShares, t.flags];
const OF_CORRECTED = [t.pooledChoices, t.perDeath, t.undercount, t.flags];
const OF_CALIBRATED = [...OF_CORRECTED, t.calibration, t.calibrationRounds, t.countryPerDeath];

/** A stage that calls `caseFinder` declares `whatIf: asksFor(...CASE_TABLES)`. */
export const CASE_TABLES = [t.deathShares, ...OF_CALIBRATED];

export function caseFinder(
  context: Context,
  scenarios: readonly Scenario[],
  stored: (spec: TableSpec) => unknown[],
): (name: string) => Promise<Case> {
  const main = { workings: workingsOf(stored), places: rows(context.tables.estimated_places) };
  return async (name) => {
    const { recipe: methodSettings, change } = mustExist(
      scenarios.find((one) => one.name === name),
      `scenario ${name}`,
    );
    if (name === "main" || name === "time-to-death") return { ...main, methodSettings };

    const table = estimator(context)(methodSettings, change);
    const remade = new Map<TableSpec, unknown[]>([[t.matchedAges, []]]);
    for (const spec of methodSettings.calibrated ? OF_CALIBRATED : methodSettings.corrected ? OF_CORRECTED : OF_LINEAR)
      remade.set(spec, (await table(spec)).objects());
    return {
      methodSettings,
      workings: workingsOf((spec) => remade.get(spec) ?? stored(spec)),
      places: rows(await table(t.estimatedPlaces)),
    };
  };
}
