// Why a stage is stale. The same list drives `run`, `status` and `log`.
import { entryOf, isRecord, unique } from "../../common/collections.ts";
import { shortHash } from "../../common/format.ts";
import { canonicalJson } from "../hash.ts";
import type { KeyParts } from "../store/record.ts";

export interface Change<T> {
  name: string;
  before: T | undefined;
  after: T | undefined;
}

export const changes = <T>(before: Record<string, T>, after: Record<string, T>): Change<T>[] =>
  unique([...Object.keys(before), ...Object.keys(after)])
    .map((name) => ({ name, before: entryOf(before, name), after: entryOf(after, name) }))
    .filter((change) => canonicalJson(change.before) !== canonicalJson(change.after));

export const verb = ({ before, after }: Change<unknown>): string =>
  before === undefined ? "was added" : after === undefined ? "was removed" : "changed";

const LONGEST_VALUE = 80;

function shown(value: unknown): string {
  const text = canonicalJson(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

const isNamed = (item: unknown): item is { name: string } => isRecord(item) && typeof item.name === "string";

/** A record's values by key, or a list's items by their names; undefined for anything else. */
function partsOf(value: unknown): Record<string, unknown> | undefined {
  if (isRecord(value)) return value;
  return Array.isArray(value) && value.every(isNamed)
    ? Object.fromEntries(value.map((item) => [item.name, item]))
    : undefined;
}

/** Names the innermost values that differ, each with its old and new value. */
export function valueChanges(label: string, before: Record<string, unknown>, after: Record<string, unknown>): string[] {
  return changes(before, after).flatMap((change) => {
    const name = `${label}${change.name}`;
    const [old, now] = [partsOf(change.before), partsOf(change.after)];
    // A list whose items only changed places has no part that differs.
    const inner = old && now ? valueChanges(`${name}.`, old, now) : [];
    if (inner.length > 0) return inner;
    if (isNamed(change.before ?? change.after) && !(old && now)) return `${name} ${verb(change)}`;
    return `${name} changed from ${shown(change.before)} to ${shown(change.after)}`;
  });
}

/** Those reasons whose cause lies in an earlier stage. */
export const inputReasons = (before: KeyParts | undefined, after: KeyParts): string[] =>
  before ? changes(before.inputs, after.inputs).map((table) => `input table ${table.name} ${verb(table)}`) : [];

export const sourceChanges = (before: KeyParts["sources"], after: KeyParts["sources"]): string[] =>
  changes(before, after).flatMap((source) => {
    const [old, now] = [source.before, source.after];
    const label = `source ${source.name} (${(now ?? old)!.path})`;
    if (!old || !now) return [`${label} ${verb(source)}`];
    if (old.sha256 === now.sha256) return valueChanges(`${label}: `, { ...old }, { ...now });
    return [`${label} changed from ${shortHash(old.sha256)} to ${shortHash(now.sha256)}`];
  });

export function reasonsBetween(before: KeyParts | undefined, after: KeyParts): string[] {
  if (!before) return ["not built before"];
  const ifChanged = (part: "keyFormat" | "order" | "ownPaths" | "notices" | "graph", reason: string): string[] =>
    String(before[part]) === String(after[part]) ? [] : [reason];
  const params = valueChanges("parameter ", before.params, after.params);
  return [
    ...ifChanged("keyFormat", "the key format changed"),
    ...changes(before.code, after.code).map((file) => `code ${file.name} ${verb(file)}`),
    ...changes(before.packages, after.packages).map(
      (item) => `package ${item.name} changed from ${item.before ?? "none"} to ${item.after ?? "none"}`,
    ),
    ...(params.length > 0 ? params : ifChanged("order", "the order of the keys in a parameter changed")),
    ...sourceChanges(before.sources, after.sources),
    ...inputReasons(before, after),
    ...changes(before.figures ?? {}, after.figures ?? {}).map(({ name }) => `the figures of ${name} changed`),
    ...ifChanged("ownPaths", "the project's stages write other files"),
    ...ifChanged("notices", "the run's warnings changed"),
    ...ifChanged("graph", "the stage graph changed"),
  ];
}
