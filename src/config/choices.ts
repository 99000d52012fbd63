// Which IFR sets, mappings and splits an analysis uses, and so which sources it needs beyond those that it names.
import { nonEmpty, own, type Some } from "../common/collections.ts";
import { PRINTED_IFR_SETS } from "../model/constants.ts";
import { type Choice, CORRECTED } from "../model/types.ts";
import type { AnalysisConfig, Config, IfrChoice, StageParams } from "./types.ts";

export const DEFAULT_IFR = "verity";

/** Any project can name these. Their pins are in the package's own config. */
export const BUILT_IN_EXCESS = ["economist", "who"] as const;
export const BUILT_IN_IFR_SETS = ["odriscoll", "brazeau"] as const;

/**
 * Whether the analysis computes the method `corrected`: as its own, or to compare with. A world analysis compares it
 * only if asked, and so does one without the UN's life tables, which may have neither China, France nor a network.
 */
export function usesCorrection({ method, sources, validate, world }: AnalysisConfig): boolean {
  const comparesAll = Boolean(validate && !world && sources?.wppLifeTables);
  return method === "corrected" || sources?.excessDeaths !== undefined || comparesAll;
}

/** The default excess deaths, if the analysis needs some and names none. */
export function defaultExcess(analysis: AnalysisConfig): { excessDeaths?: string } {
  const isNeeded = usesCorrection(analysis) && !analysis.seed && typeof analysis.recorded !== "number";
  return isNeeded ? { excessDeaths: BUILT_IN_EXCESS[0] } : {};
}

/** The choices that `corrected` pools. Whatever the analysis names narrows them to it. */
export function pooledChoices(analysis: AnalysisConfig): Some<Choice> {
  const named = analysis.method === "corrected" ? analysis : {};
  const sets = analysis.ifr ? [analysis.ifr] : CORRECTED.sets;
  const mappings = named.mapping ? [named.mapping] : CORRECTED.mappings;
  const split = named.split ?? CORRECTED.split;
  const choices = sets.flatMap((ifr) => mappings.map((mapping) => ({ ifr, mapping, split })));
  return nonEmpty(choices, "a choice");
}

/** The IFR sets that an analysis uses, each with the reference that it was given, if any. The main one comes first. */
export function ifrChoices(config: Config, analysis: AnalysisConfig): StageParams["ifrChoices"] {
  const { ifr = DEFAULT_IFR, reference, compareIfr = [] } = analysis;
  const named: IfrChoice[] = [{ ifr, ...(reference ? { reference } : {}) }, ...compareIfr];
  if (!usesCorrection(analysis)) return named;

  const further = (analysis.ifr ? [] : CORRECTED.sets)
    .filter((set) => !named.some((choice) => choice.ifr === set))
    .map((set): IfrChoice => ({ ifr: set, ...(reference ? { reference } : {}) }));
  const hasReference = (choice: IfrChoice): boolean =>
    Boolean(choice.reference ?? own({ ...PRINTED_IFR_SETS, ...config.ifrSets }, choice.ifr)?.reference);
  const takesFrance = (choice: IfrChoice): boolean =>
    !hasReference(choice) && BUILT_IN_IFR_SETS.some((set) => set === choice.ifr);
  return [...named, ...further].map((choice) =>
    takesFrance(choice) ? { ...choice, defaultReference: CORRECTED.reference } : choice,
  );
}
