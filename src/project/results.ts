// Reading an analysis's tables, so that no command passes a stale number in silence.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { inOrderOfImportance } from "../analysis/importance.ts";
import { entryOf, lastOf } from "../common/collections.ts";
import { UserError, usageError } from "../common/errors.ts";
import { list } from "../common/format.ts";
import { type Notice, warningOf } from "../common/notice.ts";
import { unknownName } from "../common/suggest.ts";
import { ONE_OFF } from "../config/types.ts";
import { statusOf } from "../engine/audit/status.ts";
import { namesIn, readIfPresent, remove } from "../engine/files.ts";
import { upstreamOf } from "../engine/graph/dependencies.ts";
import type { Job } from "../engine/run/job.ts";
import { MANIFEST } from "../engine/run/manifest.ts";
import { type RunOptions, type RunResult, runJob } from "../engine/run/run.ts";
import type { StoredTable } from "../engine/store/record.ts";
import { analysesIn, currentTable, readState, type State, type Version } from "../engine/store/state.ts";
import type { Store } from "../engine/store/store.ts";
import {
  builtInAlias,
  type Columns,
  columnsOf,
  type Row,
  recordsOf,
  type Table,
  type TableSpec,
} from "../engine/table.ts";
import { analysisNamed, graphOf, jobOf, type Project, type Tool } from "./project.ts";

/** What one command leaves in the store for the next to know. */
type Marker = "estimate-unfinished" | "fell-back";

const markerPath = (store: Store, marker: Marker): string => join(store.dir, "notes", marker);

const hasMarker = (store: Store, marker: Marker): boolean => existsSync(markerPath(store, marker));

export const leaveMarker = (store: Store, marker: Marker): void => store.write(markerPath(store, marker), "");

export const clearMarker = (store: Store, marker: Marker): void => remove(markerPath(store, marker));

export interface Built {
  analysis: string;
  state: State;
}

/** With no name, the default analysis; but the fallback if `run` has built that in its place, and never the default. */
export function analysisToRead(project: Project, name: string | undefined): string {
  const { config, store } = project;
  const analysis = analysisNamed(project, name);
  if (name || !config.fallback || !hasMarker(store, "fell-back") || analysesIn(store).includes(analysis))
    return analysis;
  const message = `This is the analysis ${config.fallback}, as the data of ${analysis} could not be had. "demoscale run ${analysis}" says how to get them.`;
  project.tool.notify(warningOf("fell-back", message));
  return config.fallback;
}

/** What the store holds for an analysis of the config, or for the last use of `estimate`. */
export function builtAnalysis(project: Project, name: string | undefined): Built {
  const analysis = name === ONE_OFF ? name : analysisToRead(project, name);
  const state = readState(project.store, analysis);
  if (Object.keys(state.stages).length === 0) {
    const command = name === ONE_OFF ? name : `run ${analysis}`;
    throw new UserError(`Analysis ${analysis} has not been built. Run "demoscale ${command}" first.`);
  }
  const message = "The last estimate failed or was stopped. These are the numbers of the one before.";
  if (analysis === ONE_OFF && hasMarker(project.store, "estimate-unfinished"))
    project.tool.notify(warningOf("stale", message));
  return { analysis, state };
}

/** One version of a table. */
export interface TableVersion {
  hash: string;
  rows: number;
  load(): Promise<{ spec: TableSpec; columns: Columns }>;
}

export const storedVersion = ({ store }: Project, table: string, stored: StoredTable): TableVersion => ({
  ...stored,
  load: () => store.readTable(table, stored),
});

/** The table of a stage that is switched off. It is empty, and is not stored. */
export async function idleVersion(spec: TableSpec): Promise<TableVersion> {
  const { checkTable } = await import("../engine/store/table-check.ts");
  return { hash: checkTable(spec, []).hash, rows: 0, load: async () => ({ spec, columns: columnsOf(spec, []) }) };
}

async function idleTable(project: Project, { analysis, state }: Built, table: string): Promise<TableSpec | undefined> {
  if (currentTable(state, table)) return undefined;
  if (analysis !== ONE_OFF) return (await graphOf(project, analysis)).idleTables.find(({ name }) => name === table);
  const wroteReport = currentTable(state, "figures") !== undefined;
  const builtIn: TableSpec[] = Object.values(
    await (wroteReport ? import("../tables/index.ts") : import("../tables/correction.ts")),
  );
  return builtIn.find(({ name }) => name === table);
}

/** Oldest first. A table that the analysis has never had a use for has none. */
export async function versionsOf(project: Project, built: Built, table: string): Promise<Version[]> {
  const { analysis, state } = built;
  const versions = entryOf(state.versions, table);
  if (versions) return versions;
  if (await idleTable(project, built, table)) return [];
  const stages = analysis === ONE_OFF ? [] : (await graphOf(project, analysis)).stages;
  if (stages.some(({ outputs }) => outputs.includes(table)))
    throw new UserError(`Table ${table} has not been built. Run "demoscale run ${analysis}" first.`);
  throw unknownName("table", table, Object.keys(state.versions));
}

/** A version by its number in the log or by the start of its hash. Without either, the current one, which is checked. */
export async function findVersion(
  project: Project,
  built: Built,
  table: string,
  wanted: string | undefined,
): Promise<TableVersion> {
  const versions = await versionsOf(project, built, table);
  if (wanted === undefined) {
    const idle = await idleTable(project, built, table);
    if (idle) {
      const message = `Analysis ${built.analysis} has no use for table ${table}, so it is empty.`;
      project.tool.notify(warningOf("unused-table", message));
      return idleVersion(idle);
    }
    const stale = await whyStale(project, built, table);
    if (stale) project.tool.notify(warningOf("stale", stale));
    return storedVersion(project, table, currentTable(built.state, table) ?? lastOf(versions));
  }

  const number = /^v?(\d{1,5})$/.exec(wanted)?.[1];
  const byHash = versions.find(({ hash }) => wanted.length >= 6 && hash.startsWith(wanted));
  const version = number ? versions[Number(number) - 1] : byHash;
  if (version) return storedVersion(project, table, version);
  throw usageError(
    `Table ${table} has no version "${wanted}". Give a number from 1 to ${versions.length}, or a hash from "demoscale log ${table}".`,
  );
}

async function whyStale(project: Project, { analysis, state }: Built, table: string): Promise<string | undefined> {
  if (analysis === ONE_OFF) {
    if (currentTable(state, table)) return undefined;
    throw new UserError(`The last estimate did not make table ${table}. Run it again with --out.`);
  }
  const job = await jobOf(project, analysis);
  const maker = job.graph.stages.find((stage) => stage.outputs.includes(table));
  if (!maker) return `No stage of ${analysis} makes table ${table} any more. This is its last version.`;
  const behind = statusOf(job, upstreamOf(maker, job.graph.stages)).stages.find(({ status }) => status !== "current");
  return (
    behind &&
    `Table ${table} may be out of date (${behind.path}: ${list(behind.reasons, 2)}). Run "demoscale run ${analysis}".`
  );
}

export interface StoredResults {
  state: State;
  columns(name: string): Promise<{ spec: TableSpec; columns: Columns }>;
  /** A built-in table, even if a project's own has taken its name. */
  builtIn(spec: TableSpec): Promise<Columns>;
  rows<Spec extends TableSpec>(spec: Spec): Promise<Row<Spec>[]>;
  table<Spec extends TableSpec>(spec: Spec): Promise<Table<Row<Spec>>>;
}

export type Results = RunResult & StoredResults;

export function storedResults(store: Store, state: State, idleTables: readonly TableSpec[] = []): StoredResults {
  async function columns(name: string): ReturnType<StoredResults["columns"]> {
    const idle = idleTables.find((spec) => spec.name === name);
    if (idle) return { spec: idle, columns: columnsOf(idle, []) };
    const stored = currentTable(state, name);
    if (!stored)
      throw new UserError(`The stored results are from an earlier release, and lack table ${name}. Make them again.`);
    return store.readTable(name, stored);
  }
  async function builtIn({ name }: TableSpec): Promise<Columns> {
    const alias = builtInAlias(name);
    const isRenamed = currentTable(state, alias) ?? idleTables.find((spec) => spec.name === alias);
    return (await columns(isRenamed ? alias : name)).columns;
  }
  return {
    state,
    columns,
    builtIn,
    rows: async (spec) => recordsOf(await builtIn(spec)),
    table: async (spec) => (await import("arquero")).table(await builtIn(spec)),
  };
}

/** Brings a job up to date, and gives access to its tables. The most important notices come first. */
export async function upToDate(job: Job, { notify }: Tool, options: RunOptions = {}): Promise<Results> {
  const result = await runJob(job, { ...options, onNotice: notify });
  return {
    ...result,
    notices: inOrderOfImportance(result.notices),
    ...storedResults(job.store, result.state, job.graph.idleTables),
  };
}

function analysisOfReport(dir: string): string | undefined {
  try {
    return JSON.parse(String(readIfPresent(join(dir, MANIFEST)))).analysis;
  } catch {
    return undefined;
  }
}

/** After an analysis is renamed or removed, its report stays behind, and nothing brings it up to date. */
export function strayReports({ root, config }: Project): Notice[] {
  return namesIn(join(root, "reports")).flatMap((name) => {
    const analysis = entryOf(config.analyses, name) ? undefined : analysisOfReport(join(root, "reports", name));
    const message = `reports/${name} belongs to no analysis in the config, so its numbers may be old. Delete it, or add the analysis again.`;
    return analysis && analysis !== ONE_OFF ? warningOf("stray-report", message, { file: `reports/${name}` }) : [];
  });
}
