import { keyOf, type TableHash } from "../hash.ts";
import { KEY_FORMAT, type KeyParts } from "../store/record.ts";
import { outlineOf, type StageNode } from "./graph.ts";
import type { Job } from "./job.ts";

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
