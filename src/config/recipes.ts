// How an estimate is made: from one choice of IFR set, mapping and split, or from several, pooled and corrected.
import { indexBy } from "../common/collections.ts";
import type { StageParams } from "../config/types.ts";
import { ALL_METHODS, type Choice, METHODS, methodLabel } from "../model/types.ts";

export interface Recipe {
  /** Whether the method is `corrected`. If not, there is one choice. */
  corrected: boolean;
  choices: readonly Choice[];
}

export const RECIPE_PARAMS = ["method", "ifr", "mapping", "split", "correction"] as const;

export type RecipeParams = Pick<StageParams, (typeof RECIPE_PARAMS)[number]>;

export function mainRecipe({ method, ifr, mapping, split, correction }: RecipeParams): Recipe {
  if (method === "corrected" && correction) return { corrected: true, choices: correction };
  return { corrected: false, choices: [{ ifr, mapping, split }] };
}

export const choiceKey = ({ ifr, mapping, split }: Choice): string => `${ifr} ${mapping} ${split}`;

/** The recipe with one part of every choice changed. */
export function varied(recipe: Recipe, change: Partial<Choice>): Recipe {
  const changed = recipe.choices.map((choice) => ({ ...choice, ...change }));
  return { ...recipe, choices: [...indexBy(changed, choiceKey).values()] };
}

export function recipeLabel({ corrected, choices: [first] }: Recipe): string {
  return corrected || !first ? "corrected" : methodLabel(first.mapping, first.split);
}

/** The named methods that the analysis can compute, by name. */
export function methodRecipes({ ifr, correction }: RecipeParams): Map<string, Recipe> {
  const recipes = new Map<string, Recipe>();
  for (const method of ALL_METHODS) {
    if (method !== "corrected") recipes.set(method, { corrected: false, choices: [{ ifr, ...METHODS[method] }] });
    else if (correction) recipes.set(method, { corrected: true, choices: correction });
  }
  return recipes;
}
