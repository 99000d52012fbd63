import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { entryOf, itemAt, mapValues, mustExist, unique } from "../common/collections.ts";
import { UserError, usageError } from "../common/errors.ts";
import type { Notify } from "../common/notice.ts";
import { unknownName } from "../common/suggest.ts";
import { needsBuiltIns, withBuiltIns } from "../config/built-in.ts";
import { sourcesByRole, stageParams } from "../config/params.ts";
import { refuseUnlessPlain } from "../config/plain-data.ts";
import { mergeReadings, SAVED_READING } from "../config/read-options.ts";
import { STAGE_NAMES } from "../config/stage-names.ts";
import {
  type Config,
  type LocalSource,
  ONE_OFF,
  type PinnedSource,
  type ResolvedSource,
  type StageParams,
} from "../config/types.ts";
import { loadProgram, type ProgramOptions } from "../engine/code/program.ts";
import { filesAt, hashOfFile, portablePath } from "../engine/files.ts";
import { type Graph, loadGraph } from "../engine/graph/graph.ts";
import { noteLook } from "../engine/looks.ts";
import type { Job } from "../engine/run/job.ts";
import { MANIFEST } from "../engine/run/manifest.ts";
import { readVersioned } from "../engine/sealed.ts";
import { withLock } from "../engine/store/lock.ts";
import { Store } from "../engine/store/store.ts";
import type { StackSpec } from "../engine/table.ts";
import { hasUnfinishedWrite } from "../engine/write/journal.ts";
import { isPlainText } from "../inputs/cells/file-kinds.ts";
import { RAW_DIR } from "../inputs/fetch/locations.ts";
import { LIMITS, refuseBeyond } from "../inputs/limits.ts";
import { manuscriptInputs } from "../manuscript/inputs.ts";
import * as stacked from "../tables/by-choice.ts";
import { RESERVED_TABLES } from "../tables/names.ts";
import { refuseOversizeText, TextSurvey } from "./oversize.ts";
import { savedReading, savedReadingNote } from "./saved-reading.ts";

export const CONFIG_FILE = "pipeline.config.ts";

/** The running copy of demoscale. */
export interface Package {
  dir: string;
  version: string;
}

export interface Tool extends Package {
  /** Hears of what cannot wait for a result, such as a copy that was kept. */
  notify: Notify;
}

/** A project's folder, before its config is loaded. */
export interface Folder {
  root: string;
  tool: Tool;
  store: Store;
}

export interface Project extends Folder {
  /** The folder of the config in use: the project's, or the package's if the project has none. */
  configDir: string;
  config: Config;
  /** The config's file, and those that it imports. */
  configFiles: string[];
}

/** The nearest folder with a config, looking no higher than the nearest package; or else the working folder. */
export function findRoot(): string {
  const start = realpathSync(process.cwd());
  for (let dir = start; ; dir = dirname(dir)) {
    if (existsSync(join(dir, CONFIG_FILE))) return dir;
    if (existsSync(join(dir, "package.json")) || dirname(dir) === dir) return start;
  }
}

export const libraryOf = ({ dir }: Package): NonNullable<ProgramOptions["library"]> => ({
  name: "demoscale",
  dir,
  entries: {
    demoscale: join(dir, "src/index.ts"),
    "demoscale/model": join(dir, "src/model/index.ts"),
    "demoscale/stage": join(dir, "src/stage.ts"),
  },
});

/** The files of the running copy that npm would pack. */
export function packageFiles({ dir }: Tool): string[] {
  const { files } = JSON.parse(readFileSync(join(dir, "package.json"), "utf8")) as { files: string[] };
  return ["package.json", "README.md", "LICENSE", ...files].flatMap((path) => filesAt(dir, path));
}

const programOptions = ({ root, tool, store }: Folder): ProgramOptions => ({
  root,
  store,
  toolVersion: tool.version,
  library: libraryOf(tool),
});

export const checkedConfig = async (value: unknown): Promise<Config> =>
  (await import("../config/check.ts")).checkConfig(value, CONFIG_FILE);

/** The folder and its store. What a killed command left half written is first put back. */
export async function openFolder(tool: Tool, access: "read" | "write"): Promise<Folder> {
  const root = findRoot();
  const store = new Store(join(root, "data/derived"), access === "write");
  if (hasUnfinishedWrite(store.dir)) await withLock(store, tool.notify, async () => {});
  return { root, tool, store };
}

/** With `builtIn`, the package's own config and stages are used, whatever the project has. */
export async function openProject(tool: Tool, access: "read" | "write", { builtIn = false } = {}): Promise<Project> {
  const folder = await openFolder(tool, access);
  const { root } = folder;
  const configDir = !builtIn && existsSync(join(root, CONFIG_FILE)) ? root : tool.dir;
  noteLook(join(root, CONFIG_FILE));
  const file = realpathSync(join(configDir, CONFIG_FILE));
  const loaded = await loadConfig(folder, file, configDir === root ? "config" : "built-in-config");
  if (configDir === root) return { ...folder, configDir, ...loaded };
  // The package's article belongs to its checkout. Elsewhere its analyses give their reports alone.
  const analyses = mapValues(loaded.config.analyses, ({ manuscript: _, ...analysis }) => analysis);
  return { ...folder, configDir, ...loaded, config: { ...loaded.config, analyses } };
}

/** `name` is that of the compiled code in the store. */
export async function loadConfig(
  folder: Folder,
  file: string,
  name: string,
): Promise<Pick<Project, "config" | "configFiles">> {
  const program = await loadProgram(name, [file], checkedConfig, programOptions(folder));
  // The config is evaluated every time, in case it reads the environment. Only its check is reused.
  const value = await program.load(file);
  const checked = program.summaryOf(file);
  refuseUnlessPlain(value, CONFIG_FILE);
  const config = JSON.stringify(value) === JSON.stringify(checked) ? checked : await checkedConfig(value);
  return { config, configFiles: program.files };
}

export function analysisNamed({ config, root }: Project, name: string | undefined): string {
  const names = Object.keys(config.analyses);
  if (name === undefined) return config.default ?? itemAt(names, 0);
  if (entryOf(config.analyses, name)) return name;
  if (name === ONE_OFF)
    throw usageError(
      `Only show, log, diff and explain can read the last estimate. Make it a project with "demoscale init", which takes the same flags.`,
    );
  const isOneOff = readVersioned(join(root, "reports", name, MANIFEST))?.analysis === ONE_OFF;
  const more = isOneOff ? ` The tables of the last "demoscale report" go by --analysis ${ONE_OFF}.` : "";
  throw usageError(unknownName("analysis", name, names).message + more);
}

export const reportDirOf = ({ root }: Project, analysis: string): string => join(root, "reports", analysis);

/** The analyses besides `first` that have a report. */
export const othersWithReports = (project: Project, first: string): string[] =>
  Object.keys(project.config.analyses).filter((name) => name !== first && existsSync(reportDirOf(project, name)));

/** The project's config, with the package's pins if the analysis uses some by name. */
async function configFor({ config, tool, store }: Project, analysis: string): Promise<Config> {
  if (!needsBuiltIns(config, analysis)) return config;
  const builtIn = await openProject(tool, store.writable ? "write" : "read", { builtIn: true });
  return withBuiltIns(config, builtIn.config);
}

/** The built-in stages and the project's own. */
export async function graphOf(project: Project, analysis: string): Promise<Graph> {
  const folders = unique([project.tool.dir, project.configDir]).map((dir) => join(dir, "stages"));
  const params = { ...stageParams(await configFor(project, analysis), analysis) };
  return loadGraph(folders, params, {
    ...programOptions(project),
    stageNames: STAGE_NAMES,
    stackedTables: Object.values(stacked) as StackSpec[],
    lastReader: "02-clean",
    reservedTables: RESERVED_TABLES,
    warmUp: () => import("../engine/run/execute.ts"),
  });
}

export type AnalysisJob = Omit<Job, "sources"> & { reportDir: string; params: StageParams; sources: ResolvedSource[] };

export async function jobOf(project: Project, analysis: string | undefined): Promise<AnalysisJob> {
  const { root, store } = project;
  const name = analysisNamed(project, analysis);
  const config = await configFor(project, name);
  const params = { ...stageParams(config, name) };
  const keepsEveryDay = params.daily && !params.date;
  const sources: ResolvedSource[] = [];
  const documents = manuscriptInputs(root, params.manuscript, name);
  for (const [role, source] of Object.entries(sourcesByRole(config, mustExist(config.analyses[name], name)))) {
    const given = mustExist(config.sources?.[source], source);
    const path = "file" in given ? portablePath(root, resolve(root, given.file)) : `${RAW_DIR}/${given.path}`;
    noteLook(resolve(root, path + SAVED_READING));
    const saved = await savedReading(resolve(root, path), path);
    if (saved) {
      project.tool.notify(savedReadingNote(path, saved.reading));
      params.readOptions = {
        ...params.readOptions,
        [role]: mergeReadings(saved.reading, entryOf(params.readOptions, role) ?? {}),
      };
      documents.push({ role: `reading of ${role}`, path: path + SAVED_READING, sha256: saved.sha256 });
    }
    const { where, groupBy, sum, counts } = entryOf(params.readOptions, role) ?? {};
    const keepsEveryCount = keepsEveryDay && role === "deaths" && !(where ?? groupBy ?? sum) && counts !== "rows";
    sources.push(resolveSource(project, path, role, source, given, keepsEveryCount));
  }
  return {
    name,
    root,
    reportDir: reportDirOf(project, name),
    params,
    orderedParams: ["custom"],
    isLocked: name !== ONE_OFF,
    sources,
    documents,
    store,
    graph: await graphOf({ ...project, config }, name),
  };
}

function resolveSource(
  { root, store }: Project,
  path: string,
  role: string,
  name: string,
  source: PinnedSource | LocalSource,
  keepsEveryCount: boolean,
): ResolvedSource {
  const described = {
    role,
    name,
    credit: source.credit ?? null,
    licence: source.licence ?? null,
    ...(source.year && { year: source.year }),
  };
  if (!("file" in source)) {
    const { sha256 } = source;
    if (!sha256) throw new UserError(`Source ${name} has no sha256 yet. Record it with "demoscale pin ${name}".`);
    const [url = null, ...otherUrls] = [source.url ?? []].flat();
    return { ...described, path, sha256, pinnedPath: source.path, url, ...(otherUrls.length > 0 && { otherUrls }) };
  }
  const file = store.located(resolve(root, path));
  noteLook(file);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) {
    const problem = stats ? "is not a file" : "does not exist";
    const fix = source.from ? 'Download it with "demoscale update".' : "Correct the path, or put the file there.";
    throw new UserError(`Source ${name}: ${path} ${problem}. ${fix}`, "missing-file", { file: path });
  }
  refuseBeyond("bytes", stats.size, path);
  const survey = stats.size > LIMITS.rows ? new TextSurvey(stats.size) : undefined;
  const sha256 = mustExist(hashOfFile(file, survey?.look), path);
  if (survey && isPlainText(survey.start)) refuseOversizeText(path, survey, keepsEveryCount);
  return { ...described, path, sha256, pinnedPath: null, url: source.from ?? null };
}
