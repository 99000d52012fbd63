import { closest, distance } from "fastest-levenshtein";
import { unique } from "./collections.ts";
import { UserError } from "./errors.ts";

/** Up to three candidates that look like `name`, closest first. */
export function similar(name: string, candidates: Iterable<string>): string[] {
  const typed = name.toLowerCase();
  return unique(candidates)
    .map((candidate) => {
      const lower = candidate.toLowerCase();
      return { candidate, cost: typed.length > 3 && lower.includes(typed) ? 1 : distance(typed, lower) };
    })
    .filter(({ cost }) => cost <= Math.max(1, Math.round(typed.length / 3)))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, 3)
    .map(({ candidate }) => candidate);
}

/** What to try instead of `name`: the near misses, or else the whole list if it is short. */
export function hint(name: string, candidates: readonly string[]): string {
  const near = similar(name, candidates);
  if (near.length > 0) return `Did you mean ${near.map((candidate) => `"${candidate}"`).join(" or ")}?`;
  return candidates.length > 0 && candidates.length <= 50 ? `Choose from: ${candidates.join(", ")}.` : "";
}

export function unknownName(what: string, name: string, candidates: readonly string[], code = "usage"): UserError {
  return new UserError(`Unknown ${what} "${name}". ${hint(name, candidates)}`.trim(), code);
}

/** Like `hint`, but it names the closest candidate however far that is. */
export function nearest(name: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return "";
  const isNear = similar(name, candidates).length > 0;
  return isNear || candidates.length <= 12 ? hint(name, candidates) : `The nearest is "${closest(name, candidates)}".`;
}
