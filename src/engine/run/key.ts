import { keyOf, type TableHash } from "../hash.ts";
import { KEY_FORMAT, type KeyParts } from "../store/record.ts";
import { outlineOf } from "./graph.ts";
import type { Job } from "./job.ts";
import type { StageNode } from "./stage.ts";

export function keyParts(job: Job, stage: StageNode, hashOf: (table: string) => TableHash | undefined): KeyParts {
  const { sources, provenance, usedIf = {} } = stage.declaration;
  const params = [...(stage.declaration.params ?? []), ...Object.values(usedIf)].filter((name) => name !== undefined);
  const yieldsTables = stage.outputs.length < stage.declaration.outputs.length;
  return {
    keyFormat: KEY_FORMAT,
    stage: stage.name,
    ...job.graph.program.fingerprint(stage.file),
    params: Object.fromEntries(params.map((name) => [name, job.params[name] ?? null])),
    inputs: Object.fromEntries(stage.inputs.map((table) => [table, hashOf(table) ?? null])),
    sources: Object.fromEntries((sources ? job.sources : []).map((source) => [source.role, source])),
    graph: provenance || yieldsTables ? keyOf(outlineOf(job.graph.stages)) : null,
  };
}
