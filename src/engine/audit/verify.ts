import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "../../common/errors.ts";
import { hashOfFile } from "../files.ts";
import type { Job } from "../run/job.ts";
import { codeDifferences } from "../run/lock-record.ts";
import {
  inputDifferences,
  MANIFEST,
  type Manifest,
  manifestOf,
  outputDifferences,
  readManifest,
} from "../run/manifest.ts";
import { type RunOptions, runJob } from "../run/run.ts";
import { Store } from "../store/store.ts";
import { fileDifferences } from "./report-files.ts";

/** Builds in an empty scratch store and lists every way in which the manifest in `reportDir` differs from the result. */
export async function verify(
  reportDir: string,
  jobIn: (store: Store) => Promise<Job>,
  options: RunOptions = {},
): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), "demoscale-verify-"));
  try {
    const job = { ...(await jobIn(new Store(scratch, true))), reportDir: null };
    const committed = manifestIn(reportDir, job);
    const rebuilt = manifestOf(job, (await runJob(job, options)).records);
    return [
      ...inputDifferences(committed, rebuilt),
      ...outputDifferences(committed, rebuilt),
      ...fileDifferences(committed, reportDir),
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function manifestIn(reportDir: string, { name }: Job): Manifest {
  const manifest = readManifest(reportDir);
  if (manifest) return manifest;
  throw new UserError(`${reportDir} has no manifest to compare with. Write one with "demoscale run ${name}".`);
}

/** What can be told without data or a build. The code is compared only if there is a lock record. */
export function verifyQuickly(job: Job, reportDir: string): { differences: string[]; hasLockRecord: boolean } {
  const manifest = manifestIn(reportDir, job);
  const code = codeDifferences(job, hashOfFile(join(reportDir, MANIFEST)));
  const differences = [
    ...(code ?? []),
    ...inputDifferences(manifest, manifestOf(job, [])),
    ...fileDifferences(manifest, reportDir),
  ];
  return { differences, hasLockRecord: code !== undefined };
}
