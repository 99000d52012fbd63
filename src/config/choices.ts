// Which IFR sets, mappings and splits an analysis uses, and so which sources it needs beyond those that it names.

import { entryOf, type NonEmpty, nonEmpty } from "../common/collections.ts";
import type { AnyMethod } from "../model/types.ts";
import { type Choice, CORRECTED, corrects } from "../model/types.ts";
import { analysisUnder, methodIn, ownScenarios } from "./scenarios.ts";
import type { AnalysisConfig, Config, IfrChoice } from "./types.ts";
import { DEFAULT_IFR, type IfrInUse, type ScenarioChange } from "./types.ts";

/** Any project can name these. Their pins are in the package's own config. */
export const BUILT_IN_EXCESS = ["economist", "who"] as const;
export const BUILT_IN_IFR_SETS = ["odriscoll", "brazeau"] as const;

/**
 * Whether the analysis computes the method `corrected`: as its own, or to compare with. A world analysis compares it
 * only if asked, and so does one without the UN's life tables, which may have neither China, France nor a network.
 */
export function usesCorrection(analysis: AnalysisConfig): boolean {
  const { sources, validate, world } = analysis;
  const comparesAll = Boolean(validate && !world && sources?.wppLifeTables);
  return methodsIn(analysis).some(corrects) || sources?.excessDeaths !== undefined || comparesAll;
}

export const usesCalibration = (analysis: AnalysisConfig): boolean => methodsIn(analysis).includes("calibrated");

/** The analysis's own method, and those that its scenarios name. */
const methodsIn = (analysis: AnalysisConfig): AnyMethod[] => [
  methodIn(analysis),
  ...ownScenarios(analysis).flatMap(({ change }) => change.method ?? []),
];

/** The default excess deaths, if the analysis needs some and names none. */
export function defaultExcess(analysis: AnalysisConfig): { excessDeaths?: string } {
  const isNeeded = usesCorrection(analysis) && !analysis.seed && typeof analysis.recorded !== "number";
  return isNeeded ? { excessDeaths: BUILT_IN_EXCESS[0] } : {};
}

/** The choices that `corrected` pools. Whatever the analysis names narrows them to it. */
export function pooledChoices(analysis: AnalysisConfig): NonEmpty<Choice> {
  const named = corrects(methodIn(analysis)) ? analysis : {};
  const sets = analysis.ifr ? [analysis.ifr] : CORRECTED.sets;
  const mappings = named.mapping ? [named.mapping] : CORRECTED.mappings;
  const split = named.split ?? CORRECTED.split;
  const choices = sets.flatMap((ifr) => mappings.map((mapping) => ({ ifr, mapping, split })));
  return nonEmpty(choices, "a choice");
}

/** The IFR sets that an analysis and its scenarios use, each with the reference that it was given, if any. The main one comes first. */
export function ifrChoices(config: Config, analysis: AnalysisConfig): IfrInUse[] {
  const inUse = setsOf(config, analysis);
  for (const { change } of ownScenarios(analysis)) {
    for (const set of setsOfScenario(config, analysis, change)) {
      const name = nameAmong(inUse, set);
      if (inUse.some(({ ifr }) => ifr === name)) continue;
      inUse.push({ ...set, ofScenario: true, ...(name !== set.ifr && { ifr: name, copyOf: set.ifr }) });
    }
  }
  return inUse;
}

/** Only the sets that the scenario's estimate rests on. */
export function setsOfScenario(config: Config, analysis: AnalysisConfig, change: ScenarioChange): IfrInUse[] {
  const variant = analysisUnder(analysis, change);
  const sets = setsOf(config, variant);
  return corrects(variant.method) ? sets : sets.slice(0, 1);
}

/** A set's name, or that of its copy if the name is in use with another reference. */
export function nameAmong(inUse: readonly IfrInUse[], set: IfrInUse): string {
  const referenceOf = (choice: IfrInUse): string => choice.reference ?? choice.defaultReference ?? "own";
  const namesake = inUse.find(({ ifr }) => ifr === set.ifr);
  return !namesake || referenceOf(namesake) === referenceOf(set) ? set.ifr : `${set.ifr}@${referenceOf(set)}`;
}

function setsOf(config: Config, analysis: AnalysisConfig): IfrInUse[] {
  const { ifr = DEFAULT_IFR, reference, compareIfr = [] } = analysis;
  const withReference = (set: string): IfrChoice => (reference ? { ifr: set, reference } : { ifr: set });
  const named = [withReference(ifr), ...compareIfr];
  const pooled = usesCorrection(analysis) && !analysis.ifr ? CORRECTED.sets : [];
  const further = pooled.filter((set) => !named.some((choice) => choice.ifr === set)).map(withReference);

  const isMapped = analysis.mapping !== "none" || analysis.world || analysis.validate || usesCorrection(analysis);
  const takesFrance = (choice: IfrChoice): boolean => {
    const hasReference = choice.reference ?? entryOf(config.ifrSets, choice.ifr)?.reference;
    return Boolean(isMapped) && !hasReference && BUILT_IN_IFR_SETS.some((set) => set === choice.ifr);
  };
  return [...named, ...further].map((choice) =>
    takesFrance(choice) ? { ...choice, defaultReference: CORRECTED.reference } : choice,
  );
}

/** The name under which the config or the package defines a set. */
export const definedAs = ({ ifr, copyOf = ifr }: IfrInUse): string => copyOf;
