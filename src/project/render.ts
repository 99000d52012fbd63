import { join, relative } from "node:path";
import { indexBy, valueAt } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { noteOf, warningOf } from "../common/notice.ts";
import { inParallel } from "../common/parallel.ts";
import { manuscriptsOf } from "../config/manuscripts.ts";
import { STAGE_NAMES } from "../config/stage-names.ts";
import { readIfPresent } from "../engine/files.ts";
import { readInput } from "../engine/run/job.ts";
import { filesOf } from "../engine/run/report-paths.ts";
import { blocksRender } from "../manuscript/faults.ts";
import { findQuarto } from "../manuscript/quarto/run.ts";
import { FORMATS, type Format } from "../manuscript/quarto/target.ts";
import { typeset } from "../manuscript/quarto/typeset.ts";
import { manuscriptRole } from "../manuscript/references.ts";
import { writing } from "./drafts.ts";
import { type AnalysisJob, CONFIG_FILE, type Project } from "./project.ts";
import { upToDate } from "./results.ts";

/** Runs the analysis, and has Quarto render each document of its manuscript. Gives the paths of the files. */
export async function render(project: Project, job: AnalysisJob, formats: readonly Format[]): Promise<string[]> {
  const { notify } = project.tool;
  const inputs = indexBy(job.documents ?? [], ({ role }) => role);
  const all = manuscriptsOf(job.params.manuscript).map((manuscript, index) => ({
    ...manuscript,
    input: valueAt(inputs, manuscriptRole(index)).path,
  }));
  if (all.length === 0)
    throw new UserError(
      `Analysis ${job.name} has no manuscript. Name one in ${CONFIG_FILE}, as in manuscript: "paper.qmd".`,
    );
  const latex = all
    .filter(({ page }) => !page)
    .map(
      ({ path, filled }) =>
        `Quarto does not read LaTeX. For ${path}, run "demoscale run", and compile reports/${job.name}/${filled}.`,
    );
  if (latex.length === all.length) throw new UserError(latex.join("\n"));
  const quarto = await findQuarto();

  const { notices, records } = await upToDate(job, project.tool);
  const faults = notices.filter(blocksRender);
  if (faults.length > 0) throw new UserError(faults.map(({ message }) => message).join("\n"), "unfinished-manuscript");
  [...latex.map((message) => warningOf("latex-not-rendered", message)), ...notices].forEach(notify);

  const markdown = all.filter(({ page }) => page);

  const report = new Map(
    Object.entries(filesOf(job, records)).map(([path, sha256]) => [path, readInput(job, { path, sha256 })]),
  );
  const documents = new Map(markdown.map(({ input, filled }) => [input, String(report.get(filled))]));
  for (const name of ["index.html", "README.md", ...all.flatMap(({ filled, page = filled }) => [filled, page])])
    report.delete(name);
  const filling = records.find(({ parts }) => parts.stage === STAGE_NAMES["10-report/manuscript"]);
  const setting = {
    quarto,
    root: job.root,
    inputs: new Map([...inputs.values()].map((file) => [file.path, readInput(job, file)])),
    documents,
    report,
    named: new Set(Object.keys(filling?.files ?? {})),
  };
  const tasks = markdown.flatMap((manuscript) => formats.map((format) => ({ ...manuscript, format })));
  const results = await inParallel(tasks, 2, ({ name, input, format }) => {
    notify(noteOf("rendering", `Rendering ${name}.${format}.`));
    return typeset(input, format, setting);
  });
  results.flatMap((result) => result.notices).forEach(notify);
  const rendered = new Map(results.flatMap(({ files }) => Object.entries(files)));

  const dir = join(job.root, "rendered", job.name);
  await writing(project, (writer) => {
    for (const [name, bytes] of rendered) writer.putResult(join(dir, name), bytes);
  });
  const otherFormats = FORMATS.filter((format) => !formats.includes(format));
  const older = all.flatMap(({ name }) => otherFormats.map((format) => `${name}.${format}`));
  const kept = older.filter((name) => readIfPresent(join(dir, name)));
  const message = `${kept.join(", ")} in ${relative(".", dir)} came from an earlier render, and may have older numbers.`;
  if (kept.length > 0) notify(warningOf("older-render", message));
  return [...rendered.keys()].map((name) => join(dir, name));
}
