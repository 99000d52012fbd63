import { join } from "node:path";
import { entryOf } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hashOfFile, inScratch } from "../files.ts";
import type { Job } from "../run/job.ts";
import { DIGITS_COMPARED, roundedHashes } from "../run/last-bits.ts";
import { codeDifferences, lockedRoundedHashes } from "../run/lock-record.ts";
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
export function verify(
  reportDir: string,
  jobIn: (store: Store) => Promise<Job>,
  options: RunOptions = {},
): Promise<string[]> {
  return inScratch(async (scratch) => {
    const job = { ...(await jobIn(new Store(scratch, true))), reportDir: null };
    const committed = manifestIn(reportDir, job);
    const { records } = await runJob(job, options);
    const rebuilt = manifestOf(job, records);

    const [before, now] = [lockedRoundedHashes(job), await roundedHashes(job, records)];
    const inLastBits = Object.entries(rebuilt.tables).filter(([name, { hash }]) => {
      const old = entryOf(committed.tables, name)?.hash;
      return old && old !== hash && now[hash] && before[old] === now[hash];
    });
    const explained = inLastBits.map(
      ([name, { stage }]) =>
        `table ${name} differs only in the last bits: its numbers agree to ${DIGITS_COMPARED} digits, and what is made from it changes too. If stage ${job.graph.stages.find((other) => other.name === stage)?.label} uses Math's exp, log or pow, use exp, log and power from "demoscale/stage", which are the same on every processor.`,
    );
    const unexplained = { ...committed, tables: { ...committed.tables, ...Object.fromEntries(inLastBits) } };
    return [
      ...inputDifferences(committed, rebuilt),
      ...explained,
      ...outputDifferences(unexplained, rebuilt),
      ...fileDifferences(committed, reportDir),
    ];
  });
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
