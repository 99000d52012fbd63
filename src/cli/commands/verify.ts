import { join, relative } from "node:path";
import { failureOf, UserError, usageError } from "../../common/errors.ts";
import { list, plural } from "../../common/format.ts";
import { verify, verifyQuickly } from "../../engine/audit/verify.ts";
import { lockRecordPath } from "../../engine/run/lock-record.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { atCommit } from "../../project/at-commit.ts";
import {
  analysisNamed,
  jobOf,
  openProject,
  othersWithReports,
  type Project,
  reportDirOf,
} from "../../project/project.ts";
import { absentSources, archivedAnalysis } from "../../project/publish/ro-crate.ts";
import { strayReports } from "../../project/results.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print, tell, tellStage } from "../output.ts";

export default defineCommand({
  summary: "Rebuild without the cache, and compare with the report",
  arguments: ["[ANALYSIS]"],
  options: {
    all: { help: "Check the default analysis, and every other that has a report" },
    commit: { value: "REF", help: "Check that commit's tree and report, whatever the working folder contains" },
    quick: { help: "Build nothing: compare the code, packages, parameters, pins and files with the lock record" },
    verbose: { help: "List every stage as it is built" },
    ...OFFLINE,
  },

  async run([named], { all, commit, quick, verbose }, tool) {
    if (all && named) throw usageError("Give either an analysis or --all.");
    if (commit) {
      const args = [named, all && "--all", quick && "--quick"].filter((arg) => typeof arg === "string");
      return atCommit(commit, tool, ({ run }) => run(["verify", ...args], "inherit").status ?? 1);
    }

    const project = await openProject(tool, "read");
    const first = analysisNamed(project, named ?? archivedAnalysis(project.root));
    const others = othersWithReports(project, first);
    const matches: boolean[] = [];
    for (const analysis of all ? [first, ...others] : [first])
      matches.push(await check(project, analysis, quick, verbose).catch((error) => needing(project, error)));
    if (!all && !named && others.length > 0) tell(`Not checked: ${list(others)}. For every report, use --all.`);
    strayReports(project).forEach(tool.notify);
    return matches.every(Boolean) ? 0 : 1;
  },
});

/** An archive may lack some sources on purpose. */
function needing({ root }: Project, error: unknown): never {
  const absent = absentSources(root);
  if (absent.length === 0 || !["missing-source", "missing-file"].includes(failureOf(error).code)) throw error;
  const message = `This archive was made without ${plural(absent.length, "source")}. To verify it, get these files and put each at its path:`;
  throw new UserError([message, ...absent].join("\n"), "missing-source");
}

/** Prints the verdict on one analysis, and returns whether its report is current. */
async function check(project: Project, analysis: string, quick = false, verbose = false): Promise<boolean> {
  const reportDir = reportDirOf(project, analysis);
  const differences = quick
    ? await quickDifferences(project, analysis)
    : await verify(reportDir, (store) => jobOf({ ...project, store }, analysis), verbose ? { onStage: tellStage } : {});

  const subject = quick ? `What ${analysis} is made from` : `A clean build of ${analysis}`;
  const manifest = relative(".", join(reportDir, MANIFEST));
  if (differences.length === 0) {
    print(`${subject} matches ${manifest}${quick ? " and its lock record" : ""}.`);
    return true;
  }
  print([
    `${subject} differs from ${manifest} in ${plural(differences.length, "way")}:`,
    ...differences.map((difference) => `    ${difference}`),
    `If that is meant, run "demoscale run ${analysis}", and commit the report and data/locks/.`,
  ]);
  return false;
}

async function quickDifferences(project: Project, analysis: string): Promise<string[]> {
  const job = await jobOf(project, analysis);
  const { differences, hasLockRecord } = verifyQuickly(job, job.reportDir);
  if (hasLockRecord) return differences;
  throw new UserError(
    `${relative(".", lockRecordPath(job))} is missing or damaged. Write it with "demoscale run ${analysis}", and commit it.`,
  );
}
