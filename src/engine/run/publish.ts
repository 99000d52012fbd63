import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { entryOf, mapValues, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { tellProgress } from "../../common/progress.ts";
import { foldPath, hashOfFile } from "../files.ts";
import { type FileHash, hashBytes } from "../hash.ts";
import { readVersioned } from "../sealed.ts";
import type { RunRecord } from "../store/record.ts";
import type { State } from "../store/state.ts";
import type { Writer } from "../write/writer.ts";
import type { Job } from "./job.ts";
import { lockedManifest } from "./lock-record.ts";
import { MANIFEST, type Manifest, manifestOf } from "./manifest.ts";
import { filesOf, incompleteNotice } from "./report-paths.ts";

const INCOMPLETE_TEXT = `# This report is incomplete

The last run stopped early or failed, so these files may be of different runs. A whole run fixes that, and removes this notice.
`;

export interface ReportFiles {
  hashes: Record<string, FileHash>;
  /** The manifest's text. Only a whole run has one. */
  manifest?: string;
}

/** The files that `records` put in the report folder. */
export function reportFiles(job: Job, records: readonly RunRecord[]): ReportFiles {
  const hashes = filesOf(job, records);
  if (records.length < job.graph.stages.length) return { hashes };
  const manifest = `${JSON.stringify(manifestOf(job, records), null, 2)}\n`;
  return { hashes: { ...hashes, [MANIFEST]: hashBytes(manifest) }, manifest };
}

const toWrite = (dir: string, { hashes }: ReportFiles): string[] =>
  Object.keys(hashes).filter((path) => hashOfFile(join(dir, path)) !== hashes[path]);

const listedIn = (dir: string): Record<string, string> | undefined =>
  (readVersioned(join(dir, MANIFEST)) as Partial<Manifest> | undefined)?.files;

/** The files that earlier runs wrote, here or in another clone, and that a whole run no longer makes. */
function leftOver({ isLocked }: Job, dir: string, { hashes, manifest }: ReportFiles, { published }: State): string[] {
  if (!manifest) return [];
  const listed = listedIn(dir);
  return unique([...Object.keys(published), ...Object.keys(listed ?? {})]).filter((path) => {
    const found = entryOf(hashes, path) || path.split(/[\\/]/).includes("..") ? undefined : hashOfFile(join(dir, path));
    // The state of a job without a lock record may be that of another folder.
    return found && (isLocked || entryOf(listed, path) || entryOf(published, path)?.includes(found));
  });
}

export function outdatedFiles(job: Job, files: ReportFiles, state: State): string[] {
  const { reportDir } = job;
  if (!reportDir) return [];
  const notice = incompleteNotice(Object.keys(files.hashes));
  return [
    ...toWrite(reportDir, files).map(
      (path) => `${path} ${existsSync(join(reportDir, path)) ? "differs" : "is missing"}`,
    ),
    ...leftOver(job, reportDir, files, state).map((path) => `${path} is left over`),
    ...(existsSync(join(reportDir, notice)) ? [`${notice} says that the folder is incomplete`] : []),
  ];
}

/** Brings the report folder up to date, the manifest last. Returns the paths written and the new `published` list. */
export function publish(
  job: Job,
  writer: Writer,
  files: ReportFiles,
  state: State,
): { written: string[]; published: State["published"] } {
  const { reportDir, store } = job;
  if (!reportDir) return { written: [], published: state.published };
  const [written, obsolete] = [toWrite(reportDir, files), leftOver(job, reportDir, files, state)];
  const listed = written.length + obsolete.length > 0 ? listedIn(reportDir) : undefined;
  const ours = (path: string): (string | undefined)[] => [
    ...(entryOf(state.published, path) ?? []),
    path === MANIFEST && listed ? ourManifest(job, writer, join(reportDir, path)) : entryOf(listed, path),
  ];

  // The notice goes only once a whole run is in place, so a folder that a kill has left half done says so.
  const notice = join(reportDir, incompleteNotice(Object.keys(files.hashes)));
  const isChanging = written.length + obsolete.length > 0;
  const ofNotice = [hashBytes(INCOMPLETE_TEXT)];
  // Where letter case does not count, a file that is removed may be one that is wanted under another spelling.
  const removed = obsolete.map(foldPath);
  const due = Object.keys(files.hashes).filter((path) => written.includes(path) || removed.includes(foldPath(path)));
  if (isChanging) writer.put(notice, INCOMPLETE_TEXT, ofNotice);
  for (const path of obsolete.filter((one) => join(reportDir, one) !== notice))
    writer.put(join(reportDir, path), null, ours(path));
  for (const [index, path] of due.entries()) {
    tellProgress("writing the report's files", index / due.length);
    const bytes = path === MANIFEST ? files.manifest : store.readFile(files.hashes[path]!);
    if (!bytes) throw new UserError(`The stored copy of ${path} was damaged during the run. Run again.`);
    writer.putResult(join(reportDir, path), bytes, [...ours(path), ...ofNotice]);
  }
  if (files.manifest && (isChanging || existsSync(notice)))
    writer.put(notice, null, [...ours(basename(notice)), ...ofNotice]);

  const current = mapValues(files.hashes, (hash) => [hash]);
  return { written, published: files.manifest ? current : { ...state.published, ...current } };
}

/** A manifest cannot list itself. Without a lock record, one that this store did not write is taken on trust. */
const ourManifest = (job: Job, writer: Writer, path: string): string | undefined =>
  (job.isLocked && lockedManifest(job)) || (writer.hasWritten(path) ? undefined : hashOfFile(path));
