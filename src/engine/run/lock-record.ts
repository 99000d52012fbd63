// What code made a report. With the manifest, it tells whether the report is current without any data or cache.
// It lies outside the report's folder, which thus changes only when a result does.

import { join } from "node:path";
import { entryOf, isRecord, sortedRecord } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { hashOfFile, portablePath } from "../files.ts";
import { fingerprintOf } from "../graph/graph.ts";
import type { Fingerprint } from "../hash.ts";
import { type FileHash, hashBytes } from "../hash.ts";
import { FORMAT, readVersioned } from "../sealed.ts";
import { KEY_FORMAT, type RunRecord } from "../store/record.ts";
import type { Writer } from "../write/writer.ts";
import { orderOf } from "./assess.ts";
import type { Job } from "./job.ts";
import { changes, verb } from "./reasons.ts";
import { isOwn } from "./report-paths.ts";

/** By table hash. */
type RoundedHashes = Record<string, string>;

interface LockRecord {
  format: number;
  /** The hash of the manifest that this code gave. */
  manifest: string;
  /** For each stage, one hash of its code and packages. */
  stages: Record<string, string>;
  /** These two only serve to name what has changed. */
  code: Record<string, string>;
  packages: string[];
  rounded?: RoundedHashes;
}

export const lockRecordPath = ({ root, name }: Pick<Job, "root" | "name">): string =>
  join(root, "data/locks", `${name}.json`);

const releasesIn = ({ packages }: Fingerprint): string[] =>
  Object.entries(packages).map(([name, versions]) => `${name} ${versions}`);

function lockRecordOf(job: Job, manifest: string): LockRecord {
  const record: LockRecord = { format: FORMAT, manifest, stages: {}, code: {}, packages: [] };
  const releases = new Set<string>();
  for (const stage of job.graph.stages) {
    const fingerprint = fingerprintOf(job.graph, stage);
    record.stages[stage.name] = hashBytes(JSON.stringify([KEY_FORMAT, fingerprint, orderOf(job, stage)]));
    Object.assign(record.code, fingerprint.code);
    for (const release of releasesIn(fingerprint)) releases.add(release);
  }
  return { ...record, code: sortedRecord(Object.entries(record.code)), packages: [...releases].sort() };
}

const readLockRecord = (job: Job): Partial<LockRecord> | undefined => readVersioned(lockRecordPath(job));

export const lockedRoundedHashes = (job: Job): RoundedHashes => readLockRecord(job)?.rounded ?? {};

/** The hash of the manifest that the last run wrote, here or in another clone. */
export const lockedManifest = (job: Job): string | undefined => readLockRecord(job)?.manifest;

export async function writeLockRecord(
  job: Job,
  writer: Writer,
  manifest: FileHash,
  records: readonly RunRecord[],
): Promise<void> {
  const path = lockRecordPath(job);
  const hasOwnStages = job.graph.stages.some(({ isOwn }) => isOwn);
  const rounded = hasOwnStages ? await roundedHashes(job, records, lockedRoundedHashes(job)) : undefined;
  const text = `${JSON.stringify({ ...lockRecordOf(job, manifest), rounded }, null, 2)}\n`;
  const now = hashOfFile(path);
  // A record that this store did not write is that of another clone, or of an earlier release.
  if (now !== hashBytes(text)) writer.put(path, text, writer.hasWritten(path) ? [] : [now]);
}

/** Each stage that is no longer what made the report, with the cause. Undefined if there is no whole record. */
export function codeDifferences(job: Job, manifest: FileHash | undefined): string[] | undefined {
  const locked = readLockRecord(job);
  const { stages, code, packages } = locked ?? {};
  if (!isRecord(stages) || !isRecord(code) || !Array.isArray(packages)) return undefined;

  const differences = changes(stages, lockRecordOf(job, "").stages).map((change) => {
    const stage = job.graph.stages.find(({ name }) => name === change.name);
    if (!stage || change.before === undefined) return `stage ${stage?.label ?? change.name} ${verb(change)}`;
    const fingerprint = fingerprintOf(job.graph, stage);
    const files = Object.keys(fingerprint.code).filter((id) => fingerprint.code[id] !== entryOf(code, id));
    const releases = releasesIn(fingerprint).filter((release) => !packages.includes(release));
    const causes = [...files.map((id) => `code ${id} changed`), ...releases.map((release) => `it now uses ${release}`)];
    return `stage ${stage.label}: ${list(causes, 3) || "its imports, or the order of the keys in a parameter, changed"}`;
  });
  if (locked?.manifest !== manifest)
    differences.push(`${portablePath(job.root, lockRecordPath(job))} belongs to another manifest`);
  return differences;
}

export const DIGITS_COMPARED = 9;

const inFewerDigits = (_: string, value: unknown): unknown =>
  typeof value === "number" ? Number(value.toPrecision(DIGITS_COMPARED)) : value;

/**
 * A project's stage may call Math.exp, whose last bit depends on the processor. A hash of each of its tables in fewer
 * digits lets `verify` tell that from a real change, without the table itself. Those in `known` are not read again.
 */
export async function roundedHashes(
  job: Job,
  records: readonly RunRecord[],
  known: RoundedHashes = {},
): Promise<RoundedHashes> {
  const hashes: RoundedHashes = {};
  for (const { tables } of records.filter((record) => isOwn(job, record))) {
    for (const [name, stored] of Object.entries(tables))
      hashes[stored.hash] =
        known[stored.hash] ??
        hashBytes(JSON.stringify((await job.store.readTable(name, stored)).columns, inFewerDigits));
  }
  return hashes;
}
