import { resolve } from "node:path";
import { entryOf } from "../../common/collections.ts";
import type { Notice } from "../../common/notice.ts";
import { hashOfFile } from "../files.ts";
import { fingerprintOf, outlineOf } from "../graph/graph.ts";
import type { StageNode } from "../graph/stage.ts";
import { canonicalJson, hashBytes, type Key, keyOf } from "../hash.ts";
import type { KeyParts, RunRecord } from "../store/record.ts";
import { KEY_FORMAT, noticesIn, tableIn } from "../store/record.ts";
import type { State } from "../store/state.ts";
import type { Job } from "./job.ts";
import { reasonsBetween } from "./reasons.ts";
import { ownPathsIn } from "./report-paths.ts";

export interface Assessment {
  key: Key;
  parts: KeyParts;
  /** How the stage differs from its current result; empty if it is up to date. */
  reasons: string[];
  /** A whole stored result for this key. With one, the stage need not run. */
  reusable: RunRecord | undefined;
}

/** Decides whether a stage must run, given the records of the stages before it. When in doubt, it must. */
export function assess(job: Job, stage: StageNode, state: State, earlier: readonly RunRecord[]): Assessment {
  const parts = keyParts(job, stage, earlier);
  const key = keyOf(parts);
  const current = entryOf(state.stages, stage.name);
  const record = current?.key === key ? current : job.store.readRecord(key);
  const faults = record ? [...job.store.faults(record), ...sourceFaults(job, parts)] : [];
  return {
    key,
    parts,
    reasons: [...(record && record === current ? [] : reasonsBetween(current?.parts, parts)), ...faults],
    reusable: faults.length === 0 ? record : undefined,
  };
}

const sourceFaults = (job: Job, parts: KeyParts): string[] =>
  Object.values(parts.sources).flatMap(({ path, sha256 }) => {
    const found = hashOfFile(resolve(job.root, path));
    return found === sha256 ? [] : [`source file ${path} ${found ? "does not match its hash" : "is missing"}`];
  });

function keyParts(job: Job, stage: StageNode, earlier: readonly RunRecord[]): KeyParts {
  const { sources, documents, provenance, usedIf = {} } = stage.declaration;
  const params = [...stage.params, ...Object.values(usedIf)].filter((name) => name !== undefined);
  const yieldsTables = stage.declaration.outputs.some(({ name }) => !stage.outputs.includes(name));
  const files = [...(sources ? job.sources : []), ...((documents && job.documents) || [])];
  const reported = earlier.filter(({ parts }) => stage.after?.includes(parts.stage));
  const figures = reported.flatMap(({ parts, figures }) => (figures ? [[parts.stage, figures]] : []));
  const ownPaths = ownPathsIn(job, reported);
  const notices = noticesBefore(job, stage, earlier);
  return {
    keyFormat: KEY_FORMAT,
    stage: stage.name,
    ...fingerprintOf(job.graph, stage),
    params: Object.fromEntries(params.map((name) => [name, job.params[name] ?? null])),
    inputs: Object.fromEntries(stage.inputs.map((table) => [table, tableIn(earlier, table)?.hash ?? null])),
    sources: Object.fromEntries(files.map((source) => [source.role, source])),
    ...(figures.length > 0 && { figures: Object.fromEntries(figures) }),
    ...(ownPaths.length > 0 && { ownPaths }),
    ...(notices.length > 0 && { notices: keyOf(notices) }),
    order: orderOf(job, stage),
    graph: provenance || yieldsTables ? keyOf(outlineOf(job.graph.stages)) : null,
  };
}

/** The warnings of the stages that a stage reports on. */
export function noticesBefore({ graph }: Job, { after }: StageNode, earlier: readonly RunRecord[]): Notice[] {
  const reported = after?.flatMap((name) => earlier.filter(({ parts }) => parts.stage === name));
  return reported ? [...graph.notices, ...noticesIn(reported)] : [];
}

/** A key is a hash of sorted JSON. Where a stage sees the order of an object's keys, that order is hashed too. */
export function orderOf({ params, orderedParams = [] }: Job, stage: StageNode): string | undefined {
  const values = orderedParams.filter((name) => stage.params.includes(name)).map((name) => params[name]);
  const written = JSON.stringify(values);
  return written === canonicalJson(values) ? undefined : hashBytes(written);
}
