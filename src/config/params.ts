import { own } from "../common/collections.ts";
import { DELAY } from "../model/delay.ts";
import { METHODS } from "../model/types.ts";
import { DEFAULT_IFR, defaultExcess, ifrChoices, pooledChoices, usesCorrection } from "./choices.ts";
import { READ_OPTIONS, type ReadOptions } from "./read-options.ts";
import { type AnalysisConfig, type Config, FIGURE_FORMATS, type Params, type StageParams } from "./types.ts";

const DEFAULTS: Omit<Params, "mapping" | "split"> = {
  title: "COVID-19 infections estimated from deaths",
  ifr: DEFAULT_IFR,
  reference: null,
  compareIfr: [],
  lag: 18,
  delay: DELAY,
  date: null,
  daily: true,
  top: 10,
  places: null,
  recorded: 1,
  borrow: null,
  lifeTablePeriod: "2015-2020",
  populationYear: 2019,
  profilePlaces: {},
  localSurveys: [],
  formats: FIGURE_FORMATS,
  world: false,
  validate: false,
  checkClaims: false,
  seed: null,
  custom: {},
};

export function withDefaults({
  sources: _,
  extraSources: __,
  method = "published",
  ...choices
}: AnalysisConfig): Params {
  // The first of the choices that `corrected` pools is that of `refined`.
  return { ...DEFAULTS, ...METHODS[method === "corrected" ? "refined" : method], ...choices };
}

export const ifrRole = (set: string): string => `ifr:${set}`;

/** The name of the source in each role of an analysis. */
export function sourcesByRole(config: Config, analysis: AnalysisConfig): Record<string, string> {
  const ifrSources = ifrChoices(config, analysis).flatMap(({ ifr }) => {
    const set = own(config.ifrSets, ifr);
    return set ? [[ifrRole(ifr), set.source]] : [];
  });
  const extra = (analysis.extraSources ?? []).map((name) => [name, name]);
  return { ...defaultExcess(analysis), ...analysis.sources, ...Object.fromEntries([...ifrSources, ...extra]) };
}

export function stageParams(config: Config, name: string): StageParams {
  const analysis = config.analyses[name]!;
  const params = withDefaults(analysis);
  const ifrSets = ifrChoices(config, analysis).flatMap(({ ifr }) => {
    const { source, ...set } = own(config.ifrSets, ifr) ?? {};
    return source ? [[ifr, set]] : [];
  });
  const readOptions = Object.entries(sourcesByRole(config, analysis)).flatMap(([role, source]) => {
    const all: ReadOptions = config.sources![source]!;
    const given = READ_OPTIONS.flatMap((option) => (all[option] ? [[option, all[option]]] : []));
    return given.length > 0 ? [[role, Object.fromEntries(given)]] : [];
  });
  return {
    ...params,
    analysis: name,
    method: analysis.method ?? "published",
    correction: usesCorrection(analysis) ? pooledChoices(analysis) : null,
    ifrChoices: ifrChoices(config, analysis),
    isRecordedGiven: typeof analysis.recorded === "number",
    ifrSets: Object.fromEntries(ifrSets),
    readOptions: Object.fromEntries(readOptions),
  };
}
