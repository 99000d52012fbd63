import { entryOf, mustExist, nonEmpty, valueAt } from "../common/collections.ts";
import { DELAY } from "../model/by-day/delay.ts";
import { corrects, METHODS, type MethodSettings } from "../model/types.ts";
import {
  defaultExcess,
  definedAs,
  ifrChoices,
  nameAmong,
  pooledChoices,
  setsOfScenario,
  usesCalibration,
  usesCorrection,
} from "./choices.ts";
import { choicesToRun, mainSettings, mappedSetsOf, withReferences } from "./method-settings.ts";
import { READ_OPTIONS, type ReadOptions } from "./read-options.ts";
import { analysisUnder, methodIn, ownScenarios } from "./scenarios.ts";
import {
  type AnalysisConfig,
  type Config,
  DEFAULT_IFR,
  DEFAULT_LAG,
  EVIDENCE_ROLES,
  FIGURE_FORMATS,
  type IfrInUse,
  type Params,
  type ScenarioChange,
  type StageParams,
} from "./types.ts";

const DEFAULTS: Omit<Params, "mapping" | "split"> = {
  title: "COVID-19 infections estimated from deaths",
  ifr: DEFAULT_IFR,
  reference: null,
  compareIfr: [],
  lag: DEFAULT_LAG,
  delay: DELAY,
  date: null,
  daily: true,
  top: 10,
  places: null,
  groups: {},
  headline: "all",
  recorded: 1,
  borrow: null,
  lifeTablePeriod: "2015-2020",
  populationYear: 2019,
  profilePlaces: {},
  localSurveys: [],
  formats: FIGURE_FORMATS,
  world: false,
  placeFigures: true,
  validate: false,
  checkClaims: false,
  seed: null,
  manuscript: null,
  numbering: "sequential",
  custom: {},
};

/** The parameters that a user sets. The others follow from these. */
export const SETTINGS = ["method", "mapping", "split", ...Object.keys(DEFAULTS), "scenarios", "ifrSets", "readOptions"];

export function withDefaults(analysis: AnalysisConfig): Params {
  const { sources: _, extraSources: __, scenarios: ___, method: ____, ...choices } = analysis;
  // The first of the choices that `corrected` averages is that of `refined`.
  return { ...DEFAULTS, ...METHODS[methodIn(analysis) === "published" ? "published" : "refined"], ...choices };
}

export const ifrRole = (set: string): string => `ifr:${set}`;

/** The name of the source in each role of an analysis. */
export function sourcesByRole(config: Config, analysis: AnalysisConfig): Record<string, string> {
  const ifrSources = ifrChoices(config, analysis)
    .map(definedAs)
    .flatMap((ifr) => {
      const set = entryOf(config.ifrSets, ifr);
      return set ? [[ifrRole(ifr), set.source]] : [];
    });
  const extra = (analysis.extraSources ?? []).map((name) => [name, name]);
  return { ...defaultExcess(analysis), ...analysis.sources, ...Object.fromEntries([...ifrSources, ...extra]) };
}

export function stageParams(config: Config, name: string): StageParams {
  const analysis = mustExist(config.analyses[name], `analysis ${name}`);
  const params = withDefaults(analysis);
  const roles = sourcesByRole(config, analysis);
  const inUse = ifrChoices(config, analysis);
  const scenarios = ownScenarios(analysis).map(({ name, change }) => ({
    name,
    change,
    recipe: settingsOf(config, analysis, change, inUse),
  }));
  const model = { ...params, ...methodOf(analysis), ifrChoices: inUse, scenarios };
  const choices = choicesToRun(model);
  const ifrSets = fileBasedSets(config, model.ifrChoices);
  return {
    ...model,
    analysis: name,
    hasScenarios: scenarios.length > 0,
    choices: withReferences(choices, inUse),
    mappedSets: withReferences(mappedSetsOf(choices), inUse),
    isCorrected: model.method === "corrected",
    isCalibrated: model.method === "calibrated",
    correctsDeaths: corrects(model.method),
    usesCalibration: usesCalibration(analysis),
    keepsFalls: false,
    usesCorrection: model.correction !== null,
    usesObserved: choices.some(({ split }) => split === "observed"),
    usesIfrFiles: Object.keys(ifrSets).length > 0,
    hasOwnIfrs: mainSettings(model).choices.some(({ ifr }) => {
      const name = definedAs(inUse.find((set) => set.ifr === ifr) ?? { ifr });
      return (entryOf(config.ifrSets, name)?.source ?? `ifr-${name}`) !== `ifr-${name}`;
    }),
    usesVariants: params.world || params.validate,
    hasOwnDemography: params.seed !== null || "lifeTable" in roles || "population" in roles,
    hasEvidence: params.seed !== null || EVIDENCE_ROLES.some((role) => role in roles),
    hasProfiles: "deathProfiles" in roles,
    hasSurveys: "surveys" in roles,
    hasNationalAges: "nationalAges" in roles,
    hasLocalSurveys: params.localSurveys.length > 0,
    isRecordedGiven: typeof analysis.recorded === "number",
    ifrSets,
    readOptions: readOptionsByRole(config, roles),
  };
}

const methodOf = (analysis: AnalysisConfig): Pick<StageParams, "method" | "correction"> => ({
  method: methodIn(analysis),
  correction: usesCorrection(analysis) ? pooledChoices(analysis) : null,
});

/** A scenario's settings, with its sets under the names that they have among those `inUse`. */
function settingsOf(
  config: Config,
  analysis: AnalysisConfig,
  change: ScenarioChange,
  inUse: readonly IfrInUse[],
): MethodSettings {
  const variant = analysisUnder(analysis, change);
  const { choices, ...kind } = mainSettings({ ...withDefaults(variant), ...methodOf(variant) });
  const names = new Map(setsOfScenario(config, analysis, change).map((set) => [set.ifr, nameAmong(inUse, set)]));
  const renamed = choices.map((choice) => ({ ...choice, ifr: valueAt(names, choice.ifr) }));
  return { ...kind, choices: nonEmpty(renamed, "a choice") };
}

function fileBasedSets(config: Config, choices: readonly IfrInUse[]): StageParams["ifrSets"] {
  const sets: StageParams["ifrSets"] = {};
  for (const ifr of choices.map(definedAs)) {
    const { source, ...set } = entryOf(config.ifrSets, ifr) ?? {};
    if (source) sets[ifr] = set;
  }
  return sets;
}

function readOptionsByRole(config: Config, roles: Record<string, string>): StageParams["readOptions"] {
  const byRole: StageParams["readOptions"] = {};
  for (const [role, name] of Object.entries(roles)) {
    const source: ReadOptions = entryOf(config.sources, name) ?? {};
    const given = READ_OPTIONS.filter((option) => source[option]);
    if (given.length > 0) byRole[role] = Object.fromEntries(given.map((option) => [option, source[option]]));
  }
  return byRole;
}
