import { existsSync } from "node:fs";
import { join } from "node:path";
import { isRecord, mapValues, sortedRecord } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { switchesOf } from "../graph/switches.ts";
import { canonicalJson } from "../hash.ts";
import { FORMAT, readVersioned } from "../sealed.ts";
import type { RunRecord, SourceFile } from "../store/record.ts";
import type { Job } from "./job.ts";
import { changes, sourceChanges, valueChanges, verb } from "./reasons.ts";
import { filesOf } from "./report-paths.ts";

export const MANIFEST = "manifest.json";

/** What a report was made from and what it holds. It has no stage keys, times or commits. */
export interface Manifest {
  format: number;
  analysis: string;
  parameters: Record<string, unknown>;
  sources: Record<string, SourceFile>;
  tables: Record<string, { hash: string; rows: number; stage: string }>;
  files: Record<string, string>;
}

export function manifestOf(job: Job, records: readonly RunRecord[]): Manifest {
  // A parameter that no stage reads shapes no output.
  const read = job.graph.stages.flatMap((stage) => [...stage.params, ...switchesOf(stage)]);
  return {
    format: FORMAT,
    analysis: job.name,
    parameters: JSON.parse(canonicalJson(Object.fromEntries(read.map((name) => [name, job.params[name]])))),
    sources: sortedRecord([...job.sources, ...(job.documents ?? [])].map((source) => [source.role, source])),
    tables: sortedRecord(
      records.flatMap(({ tables, parts }) =>
        Object.entries(mapValues(tables, ({ hash, rows }) => ({ hash, rows, stage: parts.stage }))),
      ),
    ),
    files: sortedRecord(Object.entries(filesOf(job, records))),
  };
}

export const refuseNewerManifest = (reportDir: string): void => void readVersioned(join(reportDir, MANIFEST));

/** The manifest in a report folder, or undefined if it has none. A damaged or newer one is an error. */
export function readManifest(reportDir: string): Manifest | undefined {
  const path = join(reportDir, MANIFEST);
  if (!existsSync(path)) return undefined;
  const manifest = readVersioned(path);
  if (manifest && ["parameters", "sources", "tables", "files"].every((part) => isRecord(manifest[part]))) {
    return manifest as unknown as Manifest;
  }
  throw new UserError(`${path} is damaged. Restore it from git, or write a new one with "demoscale run".`);
}

/** The differences that can be told without building anything. */
export const inputDifferences = (before: Manifest, after: Manifest): string[] => [
  ...sourceChanges(before.sources, after.sources),
  ...valueChanges("parameter ", before.parameters, after.parameters),
];

export const outputDifferences = (before: Manifest, after: Manifest): string[] => [
  ...changes(before.tables, after.tables).map((table) => `table ${table.name} ${verb(table)}`),
  ...changes(before.files, after.files).map((file) => `file ${file.name} ${verb(file)}`),
];
