// `estimate` and `report` run the ordinary pipeline on an analysis that is in no config, so they share its readers,
// its model and its cache.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { isUserError, reworded } from "../common/errors.ts";
import { say } from "../common/message.ts";
import { type Config, ONE_OFF, type StageParams } from "../config/types.ts";
import { stagesUntil } from "../engine/graph/select.ts";
import { MANIFEST } from "../engine/run/manifest.ts";
import { incompleteNotice } from "../engine/run/report-paths.ts";
import { readVersioned } from "../engine/sealed.ts";
import { Writer } from "../engine/write/writer.ts";
import { guardDestination } from "./drafts.ts";
import { jobOf, type Project } from "./project.ts";
import { clearMarker, leaveMarker, type Results, upToDate } from "./results.ts";

const REPORT_FILES = [
  MANIFEST,
  "README.md",
  "index.html",
  "summary.csv",
  "numbers.tex",
  "references.bib",
  "figures",
  "tables",
];

/** With `out`, the report is written there. Otherwise the run ends with the step `until`. */
export async function runOneOff(
  project: Project,
  configOf: () => Promise<Config>,
  out: string | undefined,
  until: string,
): Promise<Results & { params: StageParams }> {
  leaveMarker(project.store, "estimate-unfinished");
  if (out) guardDestination(out, REPORT_FILES, isEarlierReport(project, out));
  const job = await jobOf({ ...project, config: await configOf() }, ONE_OFF);
  // The stages that are not needed leave the graph, so that their tables from an earlier file do not stay current.
  const graph = { ...job.graph, stages: out ? job.graph.stages : stagesUntil(job.graph.stages, until) };
  const results = await upToDate({ ...job, graph, reportDir: out ? resolve(out) : null }, project.tool).catch(
    withoutStage,
  );
  clearMarker(project.store, "estimate-unfinished");
  return { ...results, params: job.params };
}

/** One whose writing was killed may have no manifest yet. */
function isEarlierReport({ store, root }: Project, dir: string): boolean {
  const manifest = readVersioned(join(dir, MANIFEST));
  if (manifest) return manifest.analysis === ONE_OFF;
  return existsSync(join(dir, incompleteNotice([]))) || new Writer(store.dir, root).hasWritten(join(dir, MANIFEST));
}

/** Stages mean nothing to someone who only passed a file. */
function withoutStage(error: unknown): never {
  if (!isUserError(error) || !isUserError(error.cause)) throw error;
  if (error.notice.code !== "missing-source") throw error.cause;
  throw reworded(error.cause, (message) => say`${message}\nWith life tables of your own, --no-wpp needs no download.`);
}
