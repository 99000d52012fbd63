import { own } from "../common/collections.ts";
import { METHODS } from "../model/types.ts";
import { type AnalysisConfig, type Config, FIGURE_FORMATS, type Params, type StageParams } from "./types.ts";

const DEFAULTS: Omit<Params, "mapping" | "split"> = {
  title: "COVID-19 infections estimated from deaths",
  ifr: "verity",
  reference: null,
  compareIfr: [],
  lag: 18,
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
  return { ...DEFAULTS, ...METHODS[method], ...choices };
}

/** The IFR sets that an analysis uses, the main one first. */
export const ifrChoices = ({
  ifr,
  reference,
  compareIfr,
}: Pick<Params, "ifr" | "reference" | "compareIfr">): Params["compareIfr"] => [
  { ifr, ...(reference ? { reference } : {}) },
  ...compareIfr,
];

export const ifrRole = (set: string): string => `ifr:${set}`;

/** The name of the source in each role of an analysis. */
export function sourcesByRole(config: Config, analysis: AnalysisConfig): Record<string, string> {
  const ifrSources = ifrChoices(withDefaults(analysis)).flatMap(({ ifr }) => {
    const set = own(config.ifrSets, ifr);
    return set ? [[ifrRole(ifr), set.source]] : [];
  });
  const extra = (analysis.extraSources ?? []).map((name) => [name, name]);
  return { ...analysis.sources, ...Object.fromEntries([...ifrSources, ...extra]) };
}

export function stageParams(config: Config, name: string): StageParams {
  const analysis = config.analyses[name]!;
  const params = withDefaults(analysis);
  const ifrSets = ifrChoices(params).flatMap(({ ifr }) => {
    const { source, ...set } = own(config.ifrSets, ifr) ?? {};
    return source ? [[ifr, set]] : [];
  });
  const readOptions = Object.entries(sourcesByRole(config, analysis)).flatMap(([role, source]) => {
    const { columns, counts, dateOrder, decimal, encoding, sheet, unit } = config.sources![source]!;
    const given = Object.entries({ columns, counts, dateOrder, decimal, encoding, sheet, unit }).filter(
      ([, value]) => value,
    );
    return given.length > 0 ? [[role, Object.fromEntries(given)]] : [];
  });
  return {
    ...params,
    analysis: name,
    ifrSets: Object.fromEntries(ifrSets),
    readOptions: Object.fromEntries(readOptions),
  };
}
