import { join, relative } from "node:path";
import { UserError } from "../../common/errors.ts";
import { plural } from "../../common/format.ts";
import { verify, verifyQuickly } from "../../engine/audit/verify.ts";
import { lockRecordPath } from "../../engine/run/lock-record.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { runAtCommit } from "../at-commit.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print, tellStage } from "../output.ts";
import { analysisNamed, jobOf, openProject, type Project, reportDirOf } from "../project.ts";

export default defineCommand({
  summary: "Rebuild without the cache, and compare with the report",
  arguments: ["[ANALYSIS]"],
  options: {
    commit: { value: "REF", help: "Check that commit's tree and report, whatever the working folder holds" },
    quick: { help: "Build nothing: compare the code, packages, parameters, pins and files with the lock record" },
    ...OFFLINE,
  },

  async run([named], { commit, quick }, tool) {
    if (commit) return runAtCommit(commit, ["verify", ...(named ? [named] : []), ...(quick ? ["--quick"] : [])], tool);

    const project = await openProject(tool, "read");
    const analysis = analysisNamed(project, named);
    const reportDir = reportDirOf(project, analysis);
    const differences = quick
      ? await quickDifferences(project, analysis)
      : await verify(reportDir, (store) => jobOf({ ...project, store }, analysis), { onStage: tellStage });

    const subject = quick ? `What ${analysis} is made from` : `A clean build of ${analysis}`;
    const manifest = relative(".", join(reportDir, MANIFEST));
    if (differences.length === 0)
      return void print(`${subject} matches ${manifest}${quick ? " and its lock record" : ""}.`);
    print([
      `${subject} differs from ${manifest} in ${plural(differences.length, "way")}:`,
      ...differences.map((difference) => `    ${difference}`),
      `If that is meant, run "demoscale run ${analysis}", and commit the report and data/locks/.`,
    ]);
    return 1;
  },
});

async function quickDifferences(project: Project, analysis: string): Promise<string[]> {
  const job = await jobOf(project, analysis);
  const { differences, hasLockRecord } = verifyQuickly(job, job.reportDir);
  if (hasLockRecord) return differences;
  throw new UserError(
    `${relative(".", lockRecordPath(job))} is missing or damaged. Write it with "demoscale run ${analysis}", and commit it.`,
  );
}
