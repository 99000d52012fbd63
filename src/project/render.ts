import { join, relative } from "node:path";
import { itemAt, unique } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { noteOf, warningOf } from "../common/notice.ts";
import { inParallel } from "../common/parallel.ts";
import { type Manuscript, manuscriptsOf } from "../config/manuscripts.ts";
import { inScratch, readIfPresent, remove, writeWhole } from "../engine/files.ts";
import { readInput } from "../engine/run/job.ts";
import { filesOf } from "../engine/run/report-paths.ts";
import { blocksRender } from "../manuscript/faults.ts";
import { useBitmaps } from "../manuscript/quarto/bitmaps.ts";
import { authorsMessages } from "../manuscript/quarto/messages.ts";
import { FORMATS, type Format, findQuarto, runQuarto } from "../manuscript/quarto/run.ts";
import { manuscriptRole } from "../manuscript/references.ts";
import { writing } from "./drafts.ts";
import type { Project } from "./project.ts";
import { type AnalysisJob, CONFIG_FILE } from "./project.ts";
import { upToDate } from "./results.ts";

const MARKDOWN = /\.(q?md|markdown)$/;

/** Runs the analysis, and has Quarto render each document of its manuscript. Gives the paths of the files. */
export async function render(project: Project, job: AnalysisJob, formats: readonly Format[]): Promise<string[]> {
  const { notify } = project.tool;
  const all = manuscriptsOf(job.params.manuscript).map((manuscript, index) => ({
    ...manuscript,
    role: manuscriptRole(index),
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

  const files = filesOf(job, records);
  const tasks = all
    .filter(({ page }) => page)
    .flatMap((manuscript) => formats.map((format) => ({ manuscript, format })));
  const rendered = await inParallel(tasks, 2, ({ manuscript, format }) => {
    notify(noteOf("rendering", `Rendering ${manuscript.name}.${format}.`));
    return renderOne(quarto, job, files, manuscript, format);
  });
  for (const warning of unique(rendered.flatMap((one) => one.warnings))) notify(warningOf("quarto", warning));

  const dir = join(job.root, "rendered", job.name);
  await writing(project, (writer) => {
    for (const { name, bytes } of rendered) writer.putResult(join(dir, name), bytes);
  });
  const older = all.flatMap(({ name }) =>
    FORMATS.filter((format) => !formats.includes(format)).map((format) => `${name}.${format}`),
  );
  const kept = older.filter((name) => readIfPresent(join(dir, name)));
  if (kept.length > 0)
    notify(
      warningOf(
        "older-render",
        `${kept.join(", ")} in ${relative(".", dir)} came from an earlier render, and may have older numbers.`,
      ),
    );
  return rendered.map(({ name }) => join(dir, name));
}

/** Quarto leaves files beside its input, so it works on a copy of the report's folder. */
function renderOne(
  quarto: string,
  job: AnalysisJob,
  files: Record<string, string>,
  { name, filled, page, role }: Manuscript & { role: string },
  format: Format,
): Promise<{ name: string; bytes: Buffer; warnings: string[] }> {
  return inScratch(async (dir) => {
    const output = `${name}.${format}`;

    for (const [path, sha256] of Object.entries(files))
      if (path !== page) writeWhole(join(dir, path), readInput(job, { path, sha256 }));
    if (format === "docx")
      await useBitmaps(
        dir,
        Object.keys(files).filter((path) => MARKDOWN.test(path) && path !== "README.md"),
      );
    remove(join(dir, output));
    const { ok, log } = await runQuarto(quarto, dir, filled, format, output);

    const inputs = job.documents ?? [];
    const texts = unique([
      ...inputs.filter((one) => one.role === role),
      ...inputs.filter((one) => one.role.startsWith("file ") && /\.(q?md|bib)$/.test(one.path)),
    ]);
    const messages = authorsMessages(
      log,
      texts.map((file) => ({ path: file.path, text: String(readInput(job, file)) })),
      dir,
      filled,
    );
    const bytes = ok ? readIfPresent(join(dir, output)) : undefined;
    if (bytes) return { name: output, bytes, warnings: messages };
    const said =
      messages.length > 0
        ? messages.join("\n")
        : `${itemAt(texts, 0).path}: ${log
            .replace(/Stack trace:[\s\S]*/, "")
            .trim()
            .split("\n")
            .slice(-10)
            .join("\n")}`;
    throw new UserError(`Quarto could not make ${output}.\n${said}`);
  });
}
