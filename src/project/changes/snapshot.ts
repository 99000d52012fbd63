// What a summary of changes needs to know of one build of an analysis.

import { statSync } from "node:fs";
import { resolve } from "node:path";
import { inOrderOfImportance } from "../../analysis/importance.ts";
import { totalOf } from "../../analysis/steps/groups.ts";
import { itemAt, mapValues } from "../../common/collections.ts";
import type { Notice } from "../../common/notice.ts";
import { SETTINGS } from "../../config/params.ts";
import type { StageParams } from "../../config/types.ts";
import { readIfPresent } from "../../engine/files.ts";
import { headlineIn, noticesIn } from "../../engine/store/record.ts";
import { currentTable, type State } from "../../engine/store/state.ts";
import type { Store } from "../../engine/store/store.ts";
import type { Row, Table } from "../../engine/table.ts";
import { DEATHS } from "../../inputs/kinds/counts.ts";
import type { TidyTable } from "../../inputs/reader/kind.ts";
import { openAs, readOpen } from "../../inputs/reader/read.ts";
import * as t from "../../tables/index.ts";
import { countFiles } from "../../tables/steps.ts";
import { jobOf, type Project } from "../project.ts";
import { storedResults, upToDate } from "../results.ts";

/** One build of an analysis, as a summary of changes sees it. */
export interface Snapshot {
  headline: string;
  notices: Notice[];
  summary: Row<typeof t.summary>[];
  /** The row of table groups that the report leads with. */
  total: Row<typeof t.groups>;
  /** The places that this group counts. */
  members: string[];
  flags: Row<typeof t.flags>[];
  counts: Table<Row<typeof t.counts>>;
  estimates: Table<Row<typeof t.estimates>>;
  /** The rows of the file of deaths, used or not. */
  used: Row<typeof t.usedRows>[];
  leftOut: Row<typeof t.leftOut>[];
  /** Reads that file again. Only the latest build can. */
  readDeaths(): Promise<TidyTable | undefined>;
  settings: Record<string, unknown>;
  /** The hash of each file of code, and the version of each package. */
  code: Record<string, unknown>;
  sources: (Row<typeof t.sources> & { bytes: number | null })[];
  /** The hash of each table, and of each file of the report. */
  tables: Record<string, string>;
  files: Record<string, string>;
  /** Their text, with the numbers filled in. */
  manuscripts: string[];
}

export async function snapshotOf(root: string, store: Store, state: State): Promise<Snapshot> {
  const results = storedResults(store, state);
  const records = Object.values(state.stages);
  const files = Object.assign({}, ...records.map((record) => record.files)) as Snapshot["files"];
  const filled = records
    .filter(({ parts }) => "manuscript" in parts.sources)
    .flatMap(({ files }) => Object.entries(files));
  const bytesOf = (path: string): number | null =>
    statSync(store.located(resolve(root, path)), { throwIfNoEntry: false })?.size ?? null;
  const places = await results.rows(t.summary);
  const params = Object.assign({}, ...records.map(({ parts }) => parts.params));
  // A commit that was built by an earlier release has no table of groups.
  const hasGroups = currentTable(state, t.groupPlaces.name) !== undefined;
  const groups = hasGroups ? await results.rows(t.groups) : [totalOf("all", places)];
  const total = groups.find(({ group }) => group === params.headline) ?? itemAt(groups, 0);
  const members = hasGroups ? (await results.rows(t.groupPlaces)).filter(({ group }) => group === total.group) : places;
  const isOfDeaths = ({ role }: { role: string }): boolean => role === "deaths";
  // A scenario's recipe follows from its change.
  const scenarios = (params as Partial<StageParams>).scenarios?.map(({ name, change }) => ({ name, ...change }));

  async function readDeaths(): Promise<TidyTable | undefined> {
    const source = (await results.rows(countFiles)).find(isOfDeaths);
    const bytes = source && readIfPresent(store.located(resolve(root, source.path)));
    if (!bytes) return undefined;
    const options = JSON.parse(source.options);
    return (await readOpen(DEATHS, openAs(DEATHS, { name: source.path, bytes }, options), options)).table;
  }

  return {
    total,
    members: members.map(({ place }) => place),
    estimates: await results.table(t.estimates),
    used: (await results.rows(t.usedRows)).filter(isOfDeaths),
    leftOut: (await results.rows(t.leftOut)).filter(isOfDeaths),
    readDeaths,
    settings: Object.fromEntries(
      Object.entries({ ...params, scenarios }).filter(([key, value]) => SETTINGS.includes(key) && value !== undefined),
    ),
    code: Object.assign({}, ...records.flatMap(({ parts }) => [parts.code, parts.packages])),
    headline: headlineIn(records)?.split("\n")[0] ?? "",
    notices: inOrderOfImportance(noticesIn(records)),
    summary: places,
    flags: await results.rows(t.flags),
    counts: await results.table(t.counts),
    sources: (await results.rows(t.sources)).map((source) => ({ ...source, bytes: bytesOf(source.path) })),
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
