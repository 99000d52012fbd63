import { once } from "node:events";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "chokidar";
import { messageOf, UserError } from "../../common/errors.ts";
import { fitHints } from "../../common/hints.ts";
import { hashOfFile, portablePath } from "../../engine/files.ts";
import type { Job } from "../../engine/run/job.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { runJob } from "../../engine/run/run.ts";
import { defineCommand, numberFlag, OFFLINE } from "../command.ts";
import { print, tell, tellStage, warn } from "../output.ts";
import { servePreview } from "../preview/server.ts";
import { analysisNamed, jobOf, openProject, reportDirOf } from "../project.ts";

/** What a run writes, and what is too large to watch. */
const NOT_WATCHED = /^(data\/(derived|raw)|reports|dist)(\/|$)|(^|\/)(node_modules|\.git)(\/|$)/;
/** An editor's save can be several writes. */
const SETTLE_MS = 40;

export default defineCommand({
  summary: "Run again on every save, and serve the report with live reload",
  arguments: ["[ANALYSIS]"],
  options: { port: { value: "N", help: "The port on 127.0.0.1; default: 4020, or any that is free" }, ...OFFLINE },

  async run([named], flags, tool) {
    const port = numberFlag(
      flags.port,
      "port",
      "a whole number up to 65535",
      (value) => Number.isInteger(value) && value >= 0 && value <= 65535,
    );
    const project = await openProject(tool, "write");
    const analysis = analysisNamed(project, named);
    let build = String(Date.now());
    const server = await servePreview(reportDirOf(project, analysis), port, { build, error: null });
    const hasPage = /\.(?!tex$)\w+$/.test(project.config.analyses[analysis]?.manuscript ?? "");
    print([`Report:     ${server.url}`, ...(hasPage ? [`Manuscript: ${server.url}manuscript.html`] : [])]);

    const watcher = watch(project.root, {
      ignoreInitial: true,
      ignored: (path) => NOT_WATCHED.test(portablePath(project.root, path)),
    });
    const loaded = new Map<string, string>();

    // The lock is held only within `runJob`, so other commands can run between saves.
    async function rerun(): Promise<void> {
      try {
        forgetRequiredFiles();
        const job = await jobOf(await openProject(tool, "write"), analysis);
        refuseChangedPackages(job, loaded);
        const files = [...job.sources, ...(job.documents ?? [])];
        watcher.add(files.filter(({ path }) => path.startsWith("..")).map(({ path }) => resolve(job.root, path)));
        const { stages } = await runJob(job, {
          onNotice: tell,
          onStage: (stage) => stage.status === "ran" && tellStage(stage),
        });
        for (const stage of stages.filter(({ status }) => status === "ran")) {
          for (const warning of stage.warnings) warn(fitHints(warning, "config"));
        }
        // Another command may have written the files, so they are judged by their manifest.
        build = hashOfFile(resolve(job.reportDir, MANIFEST)) ?? build;
        server.announce({ build, error: null });
      } catch (error) {
        const message = fitHints(messageOf(error), "config");
        tell(`demoscale: ${message}`);
        server.announce({ build, error: message });
      }
    }

    let isDirty = true;
    watcher.on("all", () => {
      isDirty = true;
    });
    await once(watcher, "ready");
    tell("Watching for changes. Stop with Ctrl+C.");
    for (;;) {
      if (!isDirty) await once(watcher, "all");
      await sleep(SETTLE_MS);
      isDirty = false;
      await rerun();
    }
  },
});

/** Node keeps a package as it first loaded it. Its results must not be stored under a newer version's key. */
function refuseChangedPackages({ graph }: Job, loaded: Map<string, string>): void {
  for (const { file } of graph.stages) {
    for (const [name, version] of Object.entries(graph.program.fingerprint(file).packages)) {
      const key = `${file} ${name}`;
      if ((loaded.get(key) ?? version) !== version)
        throw new UserError(`The package ${name} has changed. Stop preview, and start it again.`);
      loaded.set(key, version);
    }
  }
}

/** Node would otherwise give a stage the old text of a file that it loads with `require`. */
function forgetRequiredFiles(): void {
  const { cache } = createRequire(import.meta.url);
  for (const path of Object.keys(cache)) if (!path.includes("node_modules")) delete cache[path];
}
