import { UserError } from "../common/errors.ts";

/** What a value is, if JSON would not keep it as it is. */
function oddity(value: unknown): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : String(value);
  if (["function", "symbol", "bigint"].includes(typeof value)) return `a ${typeof value}`;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype ? undefined : `a ${prototype.constructor?.name}`;
}

/** A config reaches its stages as JSON, in which Infinity would become null and a Set would be empty. */
export function refuseUnlessPlain(value: unknown, file: string, path: string[] = [], parents: unknown[] = []): void {
  const isGap = value === undefined && Array.isArray(parents.at(-1));
  const problem = parents.includes(value) ? "a circular reference" : isGap ? "undefined" : oddity(value);
  if (problem) {
    throw new UserError(
      `${file}: ${path.join(".") || "the config"} is ${problem}, which is not plain data. Use text, finite numbers, true, false, null, lists and objects.`,
    );
  }
  if (typeof value !== "object" || value === null) return;
  const entries = Array.isArray(value) ? value.entries() : Object.entries(value);
  for (const [key, item] of entries) refuseUnlessPlain(item, file, [...path, String(key)], [...parents, value]);
}
