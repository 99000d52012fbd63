import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { UserError } from "../../common/errors.ts";
import type { Job } from "../run/job.ts";
import { alteredFiles, inputDifferences, manifestOf, outputDifferences, readManifest } from "../run/manifest.ts";
import { type RunOptions, runJob } from "../run/run.ts";
import { Store } from "../store/store.ts";

/** Builds in an empty scratch store and lists every way in which the manifest in `reportDir` differs from the result. */
export async function verify(
  reportDir: string,
  jobIn: (store: Store) => Promise<Job>,
  options: RunOptions = {},
): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), "demoscale-verify-"));
  try {
    const job = { ...(await jobIn(new Store(scratch, true))), reportDir: null };
    const committed = readManifest(reportDir);
    if (!committed)
      throw new UserError(`${reportDir} has no manifest to compare with. Write one with "demoscale run ${job.name}".`);
    const rebuilt = manifestOf(job, (await runJob(job, options)).records);
    return [
      ...inputDifferences(committed, rebuilt),
      ...outputDifferences(committed, rebuilt),
      ...alteredFiles(committed, reportDir),
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
