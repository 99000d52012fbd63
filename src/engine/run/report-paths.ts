// Where each stage's files go in the report's folder.

import { UserError } from "../../common/errors.ts";
import { foldPath } from "../files.ts";
import type { FileHash } from "../hash.ts";
import type { RunRecord } from "../store/record.ts";
import type { Job } from "./job.ts";

/** A built-in file gives way to a project's file of the same path: `references.bib` becomes `references-built-in.bib`. */
export const builtInPath = (path: string, ownPaths: readonly string[]): string =>
  ownPaths.some((own) => foldPath(own) === foldPath(path)) ? path.replace(/(\.[^/]*)?$/, "-built-in$1") : path;

/** A report folder that is not of one whole run holds this file. `paths` are those of the report. */
export const incompleteNotice = (paths: readonly string[]): string => builtInPath("INCOMPLETE.md", paths);

export const isOwn = ({ graph }: Job, { parts }: RunRecord): boolean =>
  graph.stages.some((stage) => stage.name === parts.stage && stage.isOwn);

/** The paths of the files that the project's own stages wrote. */
export const ownPathsIn = (job: Job, records: readonly RunRecord[]): string[] =>
  records.filter((record) => isOwn(job, record)).flatMap(({ files }) => Object.keys(files));

/** The hash of each file, by its path. */
export function filesOf(job: Job, records: readonly RunRecord[]): Record<string, FileHash> {
  const ownPaths = ownPathsIn(job, records);
  const hashes: Record<string, FileHash> = {};
  const makers = new Map<string, string>();
  for (const record of records) {
    const taken = isOwn(job, record) ? [] : ownPaths;
    for (const [given, hash] of Object.entries(record.files)) {
      const path = builtInPath(given, taken);
      const [stage, other] = [record.label ?? record.parts.stage, makers.get(foldPath(path))];
      if (other)
        throw new UserError(
          `${other} and ${stage} both write ${path}, whatever its letter case. Rename one of the two.`,
        );
      makers.set(foldPath(path), stage);
      hashes[path] = hash;
    }
  }
  return hashes;
}
