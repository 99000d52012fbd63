// What a summary of changes needs to know of one build of an analysis.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { inOrderOfImportance } from "../../analysis/importance.ts";
import { totalOf } from "../../analysis/steps/groups.ts";
import { itemAt, mapValues } from "../../common/collections.ts";
import { headlineIn, noticesIn } from "../../engine/store/record.ts";
import type { State } from "../../engine/store/state.ts";
import { currentTable } from "../../engine/store/state.ts";
import type { Store } from "../../engine/store/store.ts";
import * as t from "../../tables/index.ts";
import { counts, sources } from "../../tables/inputs.ts";
import { flags, summary } from "../../tables/results.ts";
import { jobOf, type Project } from "../project.ts";
import { storedResults, upToDate } from "../results.ts";
import type { Snapshot } from "./build.ts";

export async function snapshotOf(root: string, store: Store, state: State): Promise<Snapshot> {
  const results = storedResults(store, state);
  const records = Object.values(state.stages);
  const files = Object.assign({}, ...records.map((record) => record.files)) as Snapshot["files"];
  const filled = records
    .filter(({ parts }) => "manuscript" in parts.sources)
    .flatMap(({ files }) => Object.entries(files));
  const bytesOf = (path: string): number | null =>
    statSync(store.located(resolve(root, path)), { throwIfNoEntry: false })?.size ?? null;
  const places = await results.rows(summary);
  const leading = records.map(({ parts }) => parts.params.headline).find(Boolean) ?? "all";
  // A commit that was built by an earlier release has no table of groups.
  const groups = currentTable(state, t.groupPlaces.name) ? await results.rows(t.groups) : [totalOf("all", places)];
  return {
    total: groups.find(({ group }) => group === leading) ?? itemAt(groups, 0),
    headline: headlineIn(records)?.split("\n")[0] ?? "",
    notices: inOrderOfImportance(noticesIn(records)),
    summary: places,
    flags: await results.rows(flags),
    counts: await results.table(counts),
    sources: (await results.rows(sources)).map((source) => ({ ...source, bytes: bytesOf(source.path) })),
    tables: Object.assign({}, ...records.map(({ tables }) => mapValues(tables, ({ hash }) => hash))),
    files,
    manuscripts: filled.filter(([path]) => /\.(q?md|tex)$/.test(path)).map(([, hash]) => String(store.readFile(hash))),
  };
}

/** Builds the analysis as the project has it now. With `isSeen`, its report is brought up to date too. */
export async function buildSnapshot(project: Project, analysis: string, isSeen = false): Promise<Snapshot> {
  const job = await jobOf(project, analysis);
  const { state } = await upToDate({ ...job, reportDir: isSeen ? job.reportDir : null }, project.tool);
  return snapshotOf(project.root, project.store, state);
}
