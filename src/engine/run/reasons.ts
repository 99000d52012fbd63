// Why a stage is stale. The same list drives `run`, `status` and `log`.
import { own, unique } from "../../common/collections.ts";
import { shortHash } from "../../common/format.ts";
import { canonicalJson, isRecord } from "../hash.ts";
import type { KeyParts } from "../store/record.ts";

export interface Change<T> {
  name: string;
  before: T | undefined;
  after: T | undefined;
}

export const changes = <T>(before: Record<string, T>, after: Record<string, T>): Change<T>[] =>
  unique([...Object.keys(before), ...Object.keys(after)])
    .map((name) => ({ name, before: own(before, name), after: own(after, name) }))
    .filter((change) => canonicalJson(change.before) !== canonicalJson(change.after));

export const verb = ({ before, after }: Change<unknown>): string =>
  before === undefined ? "was added" : after === undefined ? "was removed" : "changed";

/** Names the innermost values that differ, each with its old and new value. */
export function valueChanges(label: string, before: Record<string, unknown>, after: Record<string, unknown>): string[] {
  return changes(before, after).flatMap((change) =>
    isRecord(change.before) && isRecord(change.after)
      ? valueChanges(`${label}${change.name}.`, change.before, change.after)
      : [`${label}${change.name} changed from ${canonicalJson(change.before)} to ${canonicalJson(change.after)}`],
  );
}

type Cue = (before: KeyParts, after: KeyParts) => string[];

const keyFormat: Cue = (before, after) => (before.keyFormat === after.keyFormat ? [] : ["the key format changed"]);

const code: Cue = (before, after) => changes(before.code, after.code).map((file) => `code ${file.name} ${verb(file)}`);

const packages: Cue = (before, after) =>
  changes(before.packages, after.packages).map(
    (item) => `package ${item.name} changed from ${item.before ?? "none"} to ${item.after ?? "none"}`,
  );

const params: Cue = (before, after) => valueChanges("parameter ", before.params, after.params);

const order: Cue = (before, after) =>
  before.order === after.order || params(before, after).length > 0
    ? []
    : ["the order of the keys in a parameter changed"];

const inputs: Cue = (before, after) =>
  changes(before.inputs, after.inputs).map((table) => `input table ${table.name} ${verb(table)}`);

export const isInputChange = (reason: string): boolean => reason.startsWith("input table ");

export const sourceChanges = (before: KeyParts["sources"], after: KeyParts["sources"]): string[] =>
  changes(before, after).flatMap((source) => {
    const [old, now] = [source.before, source.after];
    const label = `source ${source.name} (${(now ?? old)!.path})`;
    if (!old || !now) return [`${label} ${verb(source)}`];
    if (old.sha256 === now.sha256) return valueChanges(`${label}: `, { ...old }, { ...now });
    return [`${label} changed from ${shortHash(old.sha256)} to ${shortHash(now.sha256)}`];
  });

const sources: Cue = (before, after) => sourceChanges(before.sources, after.sources);

const figures: Cue = (before, after) =>
  changes(before.figures ?? {}, after.figures ?? {}).map(({ name }) => `the figures of ${name} changed`);

const graph: Cue = (before, after) => (before.graph === after.graph ? [] : ["the stage graph changed"]);

export const reasonsBetween = (before: KeyParts | undefined, after: KeyParts): string[] =>
  before
    ? [keyFormat, code, packages, params, order, sources, inputs, figures, graph].flatMap((cue) => cue(before, after))
    : ["not built before"];
