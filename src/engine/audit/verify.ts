import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { entryOf } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hashOfFile, inScratch } from "../files.ts";
import type { Job } from "../run/job.ts";
import { codeDifferences, DIGITS_COMPARED, lockedRoundedHashes, roundedHashes } from "../run/lock-record.ts";
import {
  inputDifferences,
  MANIFEST,
  type Manifest,
  manifestOf,
  outputDifferences,
  readManifest,
} from "../run/manifest.ts";
import { incompleteNotice } from "../run/report-paths.ts";
import { type RunOptions, runJob } from "../run/run.ts";
import { Store } from "../store/store.ts";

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

/** How the files in a report's folder contradict the manifest beside them. */
function fileDifferences(manifest: Manifest, reportDir: string): string[] {
  const notice = incompleteNotice(Object.keys(manifest.files));
  const differences = existsSync(join(reportDir, notice)) ? [`file ${notice} says that the report is incomplete`] : [];
  const absent: string[] = [];
  for (const [path, hash] of Object.entries(manifest.files)) {
    const actual = hashOfFile(join(reportDir, path));
    if (!actual) absent.push(path);
    else if (actual !== hash) differences.push(`file ${path} on disk does not match the manifest`);
  }
  return [
    ...differences,
    ...heldByGit(absent, reportDir).map((path) => `file ${path} is missing, and git does not ignore it`),
  ];
}

/** Those of the paths that git should hold. Outside a repository there is no telling which files were meant to be kept. */
function heldByGit(paths: string[], dir: string): string[] {
  if (paths.length === 0) return [];
  const { status, stdout } = spawnSync("git", ["check-ignore", "--stdin", "-z"], {
    cwd: dir,
    input: paths.join("\0"),
    encoding: "utf8",
  });
  // Git exits with 1 if it ignores none of them.
  if (status !== 0 && status !== 1) return [];
  const ignored = new Set(stdout.split("\0"));
  return paths.filter((path) => !ignored.has(path));
}
