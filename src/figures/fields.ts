// Vega-Lite draws an empty figure for a misspelt field, and says little. So the fields are checked first.

import { isRecord } from "../common/collections.ts";

/** The fields that transforms and generators make when they have no `as`. */
const DEFAULT_NAMES: Record<string, string[]> = {
  fold: ["key", "value"],
  density: ["value", "density"],
  quantile: ["prob", "value"],
  regression: ["coef", "rSquared"],
  sequence: ["data"],
};
/** With one of these, the fields cannot be told from the specification. */
const OPAQUE = ["format", "graticule", "sphere", "url"];
const NAMING_KEYS = [
  "field",
  "groupby",
  "fold",
  "flatten",
  "pivot",
  "density",
  "quantile",
  "regression",
  "loess",
  "impute",
  "stack",
  "lookup",
  "on",
  "fields",
  "repeat",
];
const EXPRESSION_KEYS = ["calculate", "filter", "test"];
const IN_EXPRESSION = /\bdatum(?:\.(\w+)|\[["']([^"']+)["']\])/g;

const textsIn = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

/** A field that the specification names, and that neither its data nor its transforms have. `known` are those that they have. */
export function unknownField(spec: object): { field: string; known: string[] } | undefined {
  const known = new Set<string>();
  const named: string[] = [];
  const rows: Record<string, unknown>[] = [];
  const pivots: string[] = [];
  let isOpaque = false;

  function addRows(values: unknown): void {
    if (!Array.isArray(values) || values.length === 0) isOpaque = true;
    else for (const row of values) rows.push(isRecord(row) ? row : { data: row });
  }
  function visit(value: unknown, parent: string): void {
    if (Array.isArray(value)) for (const item of value) visit(item, parent);
    if (!isRecord(value)) return;
    for (const [key, item] of Object.entries(value)) {
      if (parent === "data" && OPAQUE.includes(key)) isOpaque = true;
      if ((parent === "data" && key === "values") || parent === "datasets") addRows(item);
      else if (key !== "params" && key !== "config" && key !== "usermeta") visit(item, key);
      if (key === "as") for (const name of textsIn(item)) known.add(name).add(`${name}_end`);
      if (key === "pivot") pivots.push(...textsIn(item));
      for (const name of DEFAULT_NAMES[key] ?? []) known.add(name);
      // In an encoding, `stack` and `repeat` name a mode and not a field.
      if (key === "field" || (NAMING_KEYS.includes(key) && (parent === "transform" || parent === "from")))
        named.push(...textsIn(item));
      if (parent === "repeat" || (key === "repeat" && Array.isArray(item))) named.push(...textsIn(item));
      if (EXPRESSION_KEYS.includes(key))
        for (const text of textsIn(item))
          for (const [, dotted, quoted] of text.matchAll(IN_EXPRESSION)) named.push(dotted ?? quoted ?? "");
    }
  }
  visit(spec, "");

  for (const row of rows) {
    for (const name of Object.keys(row)) known.add(name);
    for (const pivot of pivots) known.add(String(row[pivot]));
  }
  // A dot or a bracket leads into a nested value, unless a backslash comes before it.
  const isKnown = (field: string): boolean =>
    known.has(field) ||
    known.has(field.replaceAll("\\", "")) ||
    known.has(field.split(/[.[]/)[0] ?? "") ||
    /^\[|^\*$/.test(field);
  const field = isOpaque || rows.length === 0 ? undefined : named.find((name) => !isKnown(name));
  return field === undefined ? undefined : { field, known: Object.keys(rows[0] ?? {}) };
}
