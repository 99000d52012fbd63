import { join } from "node:path";
import { manuscriptsOf } from "../../config/manuscripts.ts";
import { hashOfFile, namesIn } from "../../engine/files.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { isManuscriptFault } from "../../manuscript/faults.ts";
import type { Status } from "../../project/preview/page-script.ts";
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
    const isPort = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= 65535;
    const port = numberFlag(flags.port, "port", "a whole number up to 65535", isPort);
    const project = await openProject(tool, "write");
    const analysis = analysisNamed(project, named);
    const dir = reportDirOf(project, analysis);
    let status: Status = { build: String(Date.now()), error: null, warnings: [] };
    const url = await servePreview(dir, port, () => status);
    const pages = manuscriptsOf(project.config.analyses[analysis]?.manuscript).flatMap(({ page }) => page ?? []);
    print([`Report:     ${url}`, ...pages.map((page) => `Manuscript: ${url}${encodeURIComponent(page)}`)]);

    tell("Watching for changes. Stop with Ctrl+C.");

    const folder = join(project.root, "stages");
    const stages = [folder, ...namesIn(folder).map((name) => join(folder, name))];
    let known: string[] = [];
    for await (const notices of runs(analysis, tool, [...project.configFiles, ...stages])) {
      notices.filter(({ level, message }) => level === "error" || !known.includes(message)).forEach(notifier("config"));
      known = notices.map(({ message }) => message);
      const error = notices.find(({ level }) => level === "error");
      // Another command may have written the files, so they are judged by their manifest.
      const build = (!error && hashOfFile(join(dir, MANIFEST))) || status.build;
      const warnings = notices
        .filter((notice) => notice !== error)
        .map((notice) => ({ text: noticeText(notice, "config"), isFault: isManuscriptFault(notice) }));
      status = { build, error: error ? noticeText(error, "config") : null, warnings };
    }
  },
});
