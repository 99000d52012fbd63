import { join, relative } from "node:path";
import { plural } from "../../common/format.ts";
import { verify } from "../../engine/audit/verify.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print, tellStage } from "../output.ts";
import { analysisNamed, jobOf, openProject, reportDirOf } from "../project.ts";

export default defineCommand({
  summary: "Rebuild without the cache, and compare with the manifest",
  arguments: ["[ANALYSIS]"],
  options: OFFLINE,

  async run([named], _, tool) {
    const project = await openProject(tool, "read");
    const analysis = analysisNamed(project, named);
    const reportDir = reportDirOf(project, analysis);
    const differences = await verify(reportDir, (store) => jobOf({ ...project, store }, analysis), {
      onStage: tellStage,
    });
    const manifest = relative(".", join(reportDir, MANIFEST));
    if (differences.length === 0) return void print(`A clean build of ${analysis} matches ${manifest}.`);
    print([
      `A clean build of ${analysis} differs from ${manifest} in ${plural(differences.length, "way")}:`,
      ...differences.map((difference) => `    ${difference}`),
      `If that is meant, run "demoscale run ${analysis}" and commit the report.`,
    ]);
    return 1;
  },
});
