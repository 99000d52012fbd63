import { join, relative } from "node:path";
import { itemAt, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { inParallel } from "../../common/parallel.ts";
import { type Manuscript, manuscriptRole, manuscriptsOf } from "../../config/manuscripts.ts";
import { inScratch, readIfPresent, remove, writeWhole } from "../../engine/files.ts";
import { readInput } from "../../engine/run/job.ts";
import { filesOf } from "../../engine/run/report-paths.ts";
import { unfinishedAmong } from "../../manuscript/faults.ts";
import { useBitmaps } from "../../manuscript/quarto/bitmaps.ts";
import { authorsMessages } from "../../manuscript/quarto/messages.ts";
import { FORMATS, type Format, findQuarto, runQuarto } from "../../manuscript/quarto/run.ts";
import { type AnalysisJob, CONFIG_FILE, jobOf, openProject } from "../../project/project.ts";
import { upToDate } from "../../project/results.ts";
import { defineCommand, OFFLINE, usageError } from "../command.ts";
import { print, tell, warn, warnOfRun } from "../output.ts";

const MARKDOWN = /\.(q?md|markdown)$/;

export default defineCommand({
  summary: "Run the analysis, and have Quarto make the manuscript a PDF, a Word file and a web page",
  arguments: ["[ANALYSIS]"],
  options: {
    to: { value: "pdf,docx,html", help: "The formats to write; default: all three" },
    ...OFFLINE,
  },

  async run([analysis], { to }, tool) {
    const formats = unique(to?.split(",").map(formatNamed) ?? FORMATS);
    const job = await jobOf(await openProject(tool, "write"), analysis);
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

    const { stages, records } = await upToDate(job);
    const faults = unfinishedAmong(stages.flatMap(({ warnings }) => warnings));
    if (faults.length > 0) throw new UserError(faults.join("\n"));
    warnOfRun(stages, "config", latex);

    const files = filesOf(job, records);
    const tasks = all
      .filter(({ page }) => page)
      .flatMap((manuscript) => formats.map((format) => ({ manuscript, format })));
    const rendered = await inParallel(tasks, 2, ({ manuscript, format }) =>
      renderOne(quarto, job, files, manuscript, format),
    );
    for (const warning of unique(rendered.flatMap((one) => one.warnings))) warn(warning);

    const dir = join(job.root, "rendered", job.name);
    for (const { name, bytes } of rendered) writeWhole(join(dir, name), bytes);
    print(rendered.map(({ name }) => relative(".", join(dir, name))));
    const older = all.flatMap(({ name }) =>
      FORMATS.filter((format) => !formats.includes(format)).map((format) => `${name}.${format}`),
    );
    const kept = older.filter((name) => readIfPresent(join(dir, name)));
    if (kept.length > 0)
      warn(`${kept.join(", ")} in that folder came from an earlier render, and may have older numbers.`);
  },
});

function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known === name.trim());
  if (format) return format;
  throw usageError(`--to has "${name}". Choose from: ${FORMATS.join(", ")}.`);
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
    tell(`Rendering ${output}.`);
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
