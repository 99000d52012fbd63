import { join } from "node:path";
import { manuscriptsOf } from "../../config/manuscripts.ts";
import { hashOfFile, namesIn } from "../../engine/files.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { isManuscriptFault } from "../../manuscript/faults.ts";
import { runs } from "../../project/preview/runner.ts";
import { servePreview } from "../../project/preview/server.ts";
import { analysisNamed, openProject, reportDirOf } from "../../project/project.ts";
import { defineCommand, numberFlag, OFFLINE } from "../command.ts";
import { noticeText, notifier, print, tell } from "../output.ts";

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
    const server = await servePreview(reportDirOf(project, analysis), port, { build, error: null, warnings: [] });
    const pages = manuscriptsOf(project.config.analyses[analysis]?.manuscript).flatMap(({ page }) => page ?? []);
    print([
      `Report:     ${server.url}`,
      ...pages.map((page) => `Manuscript: ${server.url}${encodeURIComponent(page)}`),
    ]);

    tell("Watching for changes. Stop with Ctrl+C.");

    const folder = join(project.root, "stages");
    const stages = [folder, ...namesIn(folder).map((name) => join(folder, name))];
    let known: string[] = [];
    for await (const notices of runs(analysis, tool, [...project.configFiles, ...stages])) {
      notices.filter(({ level, message }) => level === "error" || !known.includes(message)).forEach(notifier("config"));
      known = notices.map(({ message }) => message);
      const error = notices.find(({ level }) => level === "error");
      // Another command may have written the files, so they are judged by their manifest.
      if (!error) build = hashOfFile(join(reportDirOf(project, analysis), MANIFEST)) ?? build;
      const warnings = notices
        .filter((notice) => notice !== error)
        .map((notice) => ({ text: noticeText(notice, "config"), isFault: isManuscriptFault(notice) }));
      server.announce({ build, error: error ? noticeText(error, "config") : null, warnings });
    }
  },
});
