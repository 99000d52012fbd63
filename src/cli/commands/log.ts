import { existsSync } from "node:fs";
import { plural, shortHash } from "../../common/format.ts";
import { pathOfStage } from "../../config/stage-names.ts";
import { openProject } from "../../project/project.ts";
import { builtAnalysis, versionsOf } from "../../project/results.ts";
import { ANALYSIS, defineCommand } from "../command.ts";
import { print, printJson } from "../output.ts";

export default defineCommand({
  summary: "List a table's versions, each with its cause",
  arguments: ["TABLE"],
  options: { ...ANALYSIS, json: { help: "Print the versions as JSON" } },

  async run([table], { analysis, json }, tool) {
    const project = await openProject(tool, "read");
    const versions = (await versionsOf(project, builtAnalysis(project, analysis), table)).map(
      ({ hash, rows, stage, label, cause, time, commit }, index) => ({
        version: index + 1,
        hash,
        rows,
        stage,
        path: pathOfStage(stage, label),
        cause,
        time,
        commit,
        stored: existsSync(project.store.tablePath(hash)),
      }),
    );
    if (json) return void printJson(versions);
    if (versions.length === 0) print(`The analysis has no use for table ${table}, so it has no versions.`);
    for (const { version, hash, rows, path, cause, time, commit, stored } of versions.toReversed()) {
      const facts = [`${table}@${version}`, shortHash(hash), plural(rows, "row"), `${time.slice(0, 19)}Z`];
      if (commit) facts.push(`commit ${shortHash(commit)}${commit.endsWith("+") ? " with changes" : ""}`);
      if (!stored) facts.push("(no longer stored)");
      print([facts.join("  "), ...cause.map((reason) => `    ${path}: ${reason}`)]);
    }
  },
});
