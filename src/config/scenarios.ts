// A scenario is the analysis with some of its choices changed.

import { type AnyMethod, corrects } from "../model/types.ts";
import type { AnalysisConfig, ScenarioChange, ScenarioConfig } from "./types.ts";
import { DEFAULT_IFR, DEFAULT_LAG } from "./types.ts";

const SCENARIO_KEYS = ["method", "mapping", "split", "ifr", "reference", "recorded", "lag"] as const;

export interface NamedChange {
  name: string;
  change: ScenarioChange;
}

/** Each value from a list is added to the name: `{ grid: { ifr: ["verity", "salje"] } }` gives `grid-verity` and `grid-salje`. */
function expanded(name: string, config: ScenarioConfig): NamedChange[] {
  let all: NamedChange[] = [{ name, change: {} }];
  // The order is fixed, since the order of a config's keys must not shape a result.
  for (const key of SCENARIO_KEYS) {
    const given = config[key];
    if (given === undefined) continue;
    const values: unknown[] = [given].flat();
    all = all.flatMap((scenario) =>
      values.map((value) => ({
        name: Array.isArray(given) ? `${scenario.name}-${value}` : scenario.name,
        change: { ...scenario.change, [key]: value },
      })),
    );
  }
  return all;
}

export const methodIn = ({ method, sources }: AnalysisConfig): AnyMethod =>
  method ?? (sources?.calibration ? "calibrated" : "published");

export const ownScenarios = ({ scenarios = {} }: AnalysisConfig): NamedChange[] =>
  Object.entries(scenarios).flatMap(([name, config]) => expanded(name, config));

/** Those of the paper's appendices, which every analysis has. stages/08-sensitivity/scenarios.ts describes them. */
export function builtInScenarios({
  compareIfr = [],
  lag = DEFAULT_LAG,
}: Pick<AnalysisConfig, "compareIfr" | "lag">): NamedChange[] {
  return [
    { name: "main", change: {} },
    { name: "unadjusted", change: { mapping: "none" } },
    ...compareIfr.map((choice) => ({ name: `ifr-${choice.ifr}`, change: choice })),
    { name: "time-to-death", change: { lag } },
  ];
}

/** The scenario as an analysis of its own. Another method brings its own mapping and split, and another set its own reference. */
export function analysisUnder(analysis: AnalysisConfig, change: ScenarioChange): AnalysisConfig {
  const { scenarios: _, ...changed } = {
    ...analysis,
    sources: { ...analysis.sources },
    method: methodIn(analysis),
    compareIfr: [],
    world: false,
    validate: false,
    manuscript: null,
  };
  if (change.method) {
    delete changed.mapping;
    delete changed.split;
  }
  // The reference of an analysis that pools all sets holds for each of them.
  const poolsAll = corrects(methodIn(analysis)) && !analysis.ifr;
  if (!poolsAll && change.ifr && change.ifr !== (analysis.ifr ?? DEFAULT_IFR)) delete changed.reference;
  if (change.method && change.method !== "calibrated") delete changed.sources.calibration;
  if (change.recorded !== undefined) delete changed.sources.recorded;
  return { ...changed, ...change };
}
