import type { Fingerprint } from "../code/program.ts";
import { keyOf, type TableHash } from "../hash.ts";
import { outlineOf, type StageNode } from "./graph.ts";
import type { Job } from "./job.ts";
import type { SourceFile } from "./stage.ts";

/** Raise this when the runner starts to make something else of the same parts. Every stage then reruns once. */
export const KEY_FORMAT = 1;

/** Everything that can make a stage stale. No clock, modification time, absolute path or locale belongs here. */
export interface KeyParts extends Fingerprint {
  keyFormat: number;
  stage: string;
  params: Record<string, unknown>;
  /** Null for a table whose stage is switched off. */
  inputs: Record<string, TableHash | null>;
  /** By role. Only for the stage that fetches them: the others see their hashes in its table. */
  sources: Record<string, SourceFile>;
  /** Only for a stage that reports on the graph. */
  graph: string | null;
}

export function keyParts(job: Job, stage: StageNode, hashOf: (table: string) => TableHash | undefined): KeyParts {
  const { params = [], sources, provenance } = stage.declaration;
  return {
    keyFormat: KEY_FORMAT,
    stage: stage.name,
    ...job.graph.program.fingerprint(stage.file),
    params: Object.fromEntries(params.map((name) => [name, job.params[name] ?? null])),
    inputs: Object.fromEntries(stage.inputs.map((table) => [table, hashOf(table) ?? null])),
    sources: Object.fromEntries((sources ? job.sources : []).map((source) => [source.role, source])),
    graph: provenance ? keyOf(outlineOf(job.graph.stages)) : null,
  };
}
