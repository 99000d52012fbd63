import { fingerprintOf, outlineOf } from "../graph/graph.ts";
import type { StageNode } from "../graph/stage.ts";
import { canonicalJson, hashBytes, keyOf } from "../hash.ts";
import { KEY_FORMAT, type KeyParts } from "../store/record.ts";
import type { Job } from "./job.ts";
import type { Products } from "./products.ts";
import { noticesBefore } from "./products.ts";

export function keyParts(job: Job, stage: StageNode, products: Products): KeyParts {
  const { sources, documents, provenance, usedIf = {} } = stage.declaration;
  const params = [...stage.params, ...Object.values(usedIf)].filter((name) => name !== undefined);
  const yieldsTables = stage.declaration.outputs.some(({ name }) => !stage.outputs.includes(name));
  const files = [...(sources ? job.sources : []), ...((documents && job.documents) || [])];
  const figures = [...products.figures].filter(([maker]) => stage.after?.includes(maker));
  const ownStages = job.graph.stages.filter(({ name, isOwn }) => isOwn && stage.after?.includes(name));
  const ownPaths = ownStages.flatMap(({ name }) => products.paths.get(name) ?? []);
  const notices = noticesBefore(job, stage, products);
  return {
    keyFormat: KEY_FORMAT,
    stage: stage.name,
    ...fingerprintOf(job.graph, stage),
    params: Object.fromEntries(params.map((name) => [name, job.params[name] ?? null])),
    inputs: Object.fromEntries(stage.inputs.map((table) => [table, products.tables.get(table)?.hash ?? null])),
    sources: Object.fromEntries(files.map((source) => [source.role, source])),
    ...(figures.length > 0 && { figures: Object.fromEntries(figures) }),
    ...(ownPaths.length > 0 && { ownPaths }),
    ...(notices.length > 0 && { notices: keyOf(notices) }),
    order: orderOf(job, stage),
    graph: provenance || yieldsTables ? keyOf(outlineOf(job.graph.stages)) : null,
  };
}

/** A key is a hash of sorted JSON. Where a stage sees the order of an object's keys, that order is hashed too. */
export function orderOf({ params, orderedParams = [] }: Job, stage: StageNode): string | undefined {
  const values = orderedParams.filter((name) => stage.params.includes(name)).map((name) => params[name]);
  const written = JSON.stringify(values);
  return written === canonicalJson(values) ? undefined : hashBytes(written);
}
