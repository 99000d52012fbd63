// How an estimate is made: from one choice of IFR set, mapping and split, or from several, pooled and corrected.

import { indexBy, type NonEmpty, nonEmpty } from "../common/collections.ts";
import {
  type Choice,
  corrects,
  MAPPINGS,
  type MappedSet,
  METHOD_NAMES,
  METHODS,
  type MethodSettings,
  methodLabel,
  SPLITS,
  type Split,
} from "../model/types.ts";
import { builtInScenarios } from "./scenarios.ts";
import type { IfrInUse, Scenario, StageParams } from "./types.ts";

export const METHOD_PARAMS = ["method", "ifr", "mapping", "split", "correction"] as const;

export type MethodParams = Pick<StageParams, (typeof METHOD_PARAMS)[number]>;

export function mainSettings({ method, ifr, mapping, split, correction }: MethodParams): MethodSettings {
  if (corrects(method) && correction)
    return { corrected: true, ...(method === "calibrated" && { calibrated: true }), choices: correction };
  return { corrected: false, choices: [{ ifr, mapping, split }] };
}

/** Each choice once, in the order of first appearance. */
function distinct<T extends Partial<Choice>>(choices: readonly T[]): NonEmpty<T> {
  const byKey = indexBy(choices, ({ ifr, mapping, split }) => `${ifr} ${mapping} ${split}`);
  return nonEmpty([...byKey.values()], "a choice");
}

/** The settings with one part of every choice changed. */
export function varied(methodSettings: MethodSettings, change: Partial<Choice>): MethodSettings {
  const changed = methodSettings.choices.map((choice) => ({ ...choice, ...change }));
  return { ...methodSettings, choices: distinct(changed) };
}

export function labelOfSettings({ corrected, calibrated, choices: [first] }: MethodSettings): string {
  if (calibrated) return "calibrated";
  return corrected ? "corrected" : methodLabel(first.mapping, first.split);
}

/** The named methods that the analysis can compute, by name. */
export function settingsByMethod(params: MethodParams): Map<string, MethodSettings> {
  const { ifr, correction } = params;
  const recipes = new Map<string, MethodSettings>(
    METHOD_NAMES.map((method) => [method, { corrected: false, choices: [{ ifr, ...METHODS[method] }] }]),
  );
  if (correction) recipes.set("corrected", { corrected: true, choices: correction });
  if (params.method === "calibrated") recipes.set("calibrated", mainSettings(params));
  return recipes;
}

/** `observed` is data and not an assumption, so it is not among the alternatives. */
export const ASSUMED_SPLITS = /* @__PURE__ */ SPLITS.filter((split) => split !== "observed");

/** Every row of table scenarios, in its order. A lag changes only the cases that an estimate is compared with. */
export function allScenarios(params: MethodParams & Pick<StageParams, "compareIfr" | "lag" | "scenarios">): Scenario[] {
  const appendices = builtInScenarios(params).map(({ name, change }) => {
    const { ifr, mapping } = change;
    return { name, change, recipe: varied(mainSettings(params), { ...(ifr && { ifr }), ...(mapping && { mapping }) }) };
  });
  return [...appendices, ...params.scenarios];
}

export const comparedSets = ({ ifrChoices }: Pick<StageParams, "ifrChoices">): string[] =>
  ifrChoices.filter(({ ofScenario }) => !ofScenario).map(({ ifr }) => ifr);

export function everyCombination(sets: readonly string[], splits: readonly Split[] = ASSUMED_SPLITS): Choice[] {
  return sets.flatMap((ifr) => MAPPINGS.flatMap((mapping) => splits.map((split) => ({ ifr, mapping, split }))));
}

/** Every choice that some table of the analysis rests on. The main one comes first. */
export function choicesToRun(
  params: MethodParams & Pick<StageParams, "compareIfr" | "ifrChoices" | "world" | "validate" | "scenarios" | "lag">,
): NonEmpty<Choice> {
  const { ifr, mapping, split, correction } = params;
  const sets = comparedSets(params);
  const ofScenarios = allScenarios(params).flatMap(({ recipe }) => recipe.choices);
  const combinations = params.world || params.validate ? everyCombination(sets) : [];
  const underOwnSplit = params.world ? everyCombination(sets, [split]) : [];

  return distinct([{ ifr, mapping, split }, ...(correction ?? []), ...ofScenarios, ...combinations, ...underOwnSplit]);
}

/** The IFR sets and mappings among these choices. A change of split leaves them as they are. */
export const mappedSetsOf = (choices: readonly Choice[]): NonEmpty<MappedSet> =>
  distinct(choices.map(({ ifr, mapping }) => ({ ifr, mapping })));

/** Each with the `reference` that the config gives its IFR set, if any. */
export function withReferences<T extends MappedSet>(
  choices: NonEmpty<T>,
  inUse: readonly IfrInUse[],
): NonEmpty<T & { reference: string | null }> {
  const referenceOf = ({ ifr }: T): string | null => inUse.find((set) => set.ifr === ifr)?.reference ?? null;
  return nonEmpty(
    choices.map((choice) => ({ ...choice, reference: referenceOf(choice) })),
    "a choice",
  );
}
