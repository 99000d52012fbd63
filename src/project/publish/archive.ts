import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { compareText, indexBy, lastOf, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { licenceDoubt } from "../../common/licences.ts";
import { type Notice, warningOf } from "../../common/notice.ts";
import { unknownName } from "../../common/suggest.ts";
import { filesAt, portablePath } from "../../engine/files.ts";
import { outlineOf } from "../../engine/graph/graph.ts";
import { readInput } from "../../engine/run/job.ts";
import { lockRecordPath } from "../../engine/run/lock-record.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { reportFiles } from "../../engine/run/publish.ts";
import { headlineIn } from "../../engine/store/record.ts";
import { type Row, rowCount, type TableSpec } from "../../engine/table.ts";
import { csvBytes } from "../../engine/table-csv.ts";
import { Writer } from "../../engine/write/writer.ts";
import { FIXED_TIME } from "../../report/workbook/workbook.ts";
import { sources } from "../../tables/inputs.ts";
import { summary } from "../../tables/results.ts";
import { dateOfCommit } from "../at-commit.ts";
import { writing } from "../drafts.ts";
import { type AnalysisJob, type Project, packageFiles } from "../project.ts";
import { upToDate } from "../results.ts";
import { reviewersPage } from "./reviewers-page.ts";
import { analysisIn, CRATE_METADATA, crateMetadata } from "./ro-crate.ts";
import { workbookFor } from "./workbook.ts";

/** What installs the code that made the results, and says whose they are. Not `.npmrc`, which may hold a token. */
const PROJECT_FILES = [
  "package.json",
  "package-lock.json",
  "vendor",
  "tsconfig.json",
  "tsconfig.types.json",
  "README.md",
  "LICENSE",
  "CITATION.cff",
];

interface Archived {
  files: number;
  sources: Row<typeof sources>[];
  notices: Notice[];
}

/** Writes the code, sources, tables and report of an analysis as one RO-Crate. Of the sources `leftOut`, it keeps only the hashes. */
export async function writeArchive(
  project: Project,
  job: AnalysisJob,
  target: string,
  leftOut: readonly string[],
  published: string | undefined,
): Promise<Archived> {
  if (existsSync(target) && !new Writer(project.store.dir, project.root).hasWritten(target) && !isArchive(target))
    throw new UserError(`${target} exists and would be overwritten. Name another file, or move it away.`);
  const names = job.sources.map(({ name }) => name);
  for (const name of leftOut) if (!names.includes(name)) throw unknownName("source", name, unique(names));
  const absent = job.sources.filter(({ name }) => leftOut.includes(name)).map(({ path }) => path);
  const results = await upToDate(job, project.tool);

  const files = new Map<string, Uint8Array>();
  for (const path of codeFiles(project, job)) files.set(path, readFileSync(join(job.root, path)));
  for (const file of [...job.sources, ...(job.documents ?? [])].filter(({ path }) => !absent.includes(path)))
    files.set(inProject(file.path), readInput(job, file));
  // The report comes from the store, so that it is this run's whatever happens to the folder meanwhile.
  const report = reportFiles(job, results.records);
  for (const [path, sha256] of Object.entries(report.hashes)) {
    const bytes = path === MANIFEST ? Buffer.from(report.manifest ?? "") : readInput(job, { path, sha256 });
    files.set(`reports/${job.name}/${path}`, bytes);
  }
  const tables: TableSpec[] = [];
  for (const name of outlineOf(job.graph.stages).flatMap(({ outputs }) => outputs)) {
    const { spec, columns } = await results.columns(name);
    files.set(`data/tables/${name}.csv`, csvBytes(columns));
    if (rowCount(columns) > 0) tables.push(spec);
  }
  files.set("workbook.xlsx", await workbookFor(job, results, leftOut));
  const ownPage = files.get("README.md");
  if (ownPage) files.set("README-project.md", ownPage);
  files.set("README.md", Buffer.from(reviewersPage(job, headlineIn(results.records) ?? "", tables, leftOut)));

  const inputs = [...indexBy(await results.rows(sources), ({ name }) => name).values()];
  const lastDay = lastOf((await results.rows(summary)).map((row) => row.date).sort());
  const sorted = new Map([...files].sort(([a], [b]) => compareText(a, b)));
  const metadata = crateMetadata({
    title: job.params.title,
    analysis: job.name,
    lastDay,
    published: published ?? dateOfCommit(job.root) ?? new Date().toISOString().slice(0, 10),
    leftOut: inputs.filter(({ path }) => absent.includes(path)),
    files: sorted,
    sources: inputs,
  });
  const entries = { [CRATE_METADATA]: Buffer.from(metadata), ...Object.fromEntries(sorted) };
  await writing(project, (writer) => writer.put(target, zipSync(entries, { mtime: FIXED_TIME })));

  const doubts = (job.params.seed ? [] : inputs).flatMap(({ name, path: file, licence }) => {
    const doubt = absent.includes(file) ? undefined : licenceDoubt(licence);
    const message = `Source ${name} ${doubt}. Check that you may share it, or use --leave-out ${name}.`;
    return doubt ? warningOf("licence", message, { file }) : [];
  });
  return { files: files.size + 1, sources: inputs, notices: [...results.notices, ...doubts] };
}

function isArchive(path: string): boolean {
  try {
    const entries = unzipSync(readFileSync(path), { filter: ({ name }) => name === CRATE_METADATA });
    return analysisIn(String(Buffer.from(entries[CRATE_METADATA] ?? []))) !== undefined;
  } catch {
    // It is no zip file, and so somebody else's.
    return false;
  }
}

function inProject(path: string): string {
  if (!/^\.\.|:/.test(path)) return path;
  throw new UserError(`${path} lies outside the project, so an archive cannot include it. Move it into the project.`);
}

/** The config, the stages and what they import. In a checkout of demoscale, that includes demoscale. */
function codeFiles({ root, tool, configFiles }: Project, job: AnalysisJob): string[] {
  const toolDir = realpathSync(tool.dir);
  const isCheckout = root === toolDir;
  // What is in dist/ is built again from the packages.
  const ofTool = isCheckout ? /^dist\// : /^(src\/|stages\/|dist\/|pipeline\.config\.ts$)/;
  const isOfTool = (file: string): boolean => ofTool.test(portablePath(toolDir, file));
  const imported = [...configFiles, ...job.graph.program.files].filter((file) => !isOfTool(file));
  return [
    ...imported.map((file) => inProject(portablePath(root, file))),
    ...PROJECT_FILES.flatMap((path) => filesAt(root, path)),
    ...(isCheckout ? packageFiles(tool).filter((path) => !path.startsWith("dist/")) : []),
    portablePath(root, lockRecordPath(job)),
  ];
}
