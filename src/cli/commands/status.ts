import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { itemAt } from "../../common/collections.ts";
import { aligned } from "../../common/columns.ts";
import type { ResolvedSource } from "../../config/types.ts";
import { statusOf } from "../../engine/audit/status.ts";
import { verifyQuickly } from "../../engine/audit/verify.ts";
import type { Job } from "../../engine/run/job.ts";
import { readManifest } from "../../engine/run/manifest.ts";
import { readState } from "../../engine/store/state.ts";
import { mirrorPath } from "../../inputs/fetch/locations.ts";
import { type AnalysisJob, jobOf, openProject } from "../../project/project.ts";
import { analysisToRead, strayReports } from "../../project/results.ts";
import { defineCommand } from "../command.ts";
import { print, printJson } from "../output.ts";

interface Finding {
  stale: boolean;
  lines: string[];
  details: object;
}

const LABELS = { current: "up to date", stored: "stale, but its result is stored", stale: "stale", waiting: "waiting" };

export default defineCommand({
  summary: "Say what is out of date and why, without changing anything",
  arguments: ["[ANALYSIS]"],
  options: { check: { help: "Exit with 1 if anything is stale" }, json: { help: "Print the findings as JSON" } },

  async run([analysis], { check, json }, tool) {
    const project = await openProject(tool, "read");
    const job = await jobOf(project, check ? analysis : analysisToRead(project, analysis));
    const isAtHand = ({ path, pinnedPath }: ResolvedSource): boolean =>
      existsSync(resolve(job.root, path)) || existsSync(mirrorPath(job.root, pinnedPath ?? path));
    const neverBuilt = Object.keys(readState(job.store, job.name).stages).length === 0;
    const manifest = neverBuilt && !job.sources.every(isAtHand) && readManifest(job.reportDir);

    const { stale, lines, details } = manifest ? againstManifest(job) : againstStore(job);
    if (json) printJson({ analysis: job.name, stale, ...details });
    else print(lines);
    strayReports(project).forEach(tool.notify);
    return check && stale ? 1 : 0;
  },
});

function againstStore(job: Job): Finding {
  const { stages, files } = statusOf(job);
  const stale = files.length > 0 || stages.some(({ status }) => status !== "current");
  const rows = stages.map(({ path, status }) => [path, LABELS[status]]);
  const heads = aligned(rows, [], Infinity);
  const lines = [
    ...stages.flatMap(({ reasons }, index) => [itemAt(heads, index), ...reasons.map((reason) => `    ${reason}`)]),
    ...files.map((file) => `report file ${file}`),
    stale ? `${job.name} is out of date. Run "demoscale run ${job.name}".` : `${job.name} is up to date.`,
  ];
  return { stale, lines, details: { stages, files } };
}

/** With no data and no store, as in a fresh clone, the committed manifest and lock record are all there is to go by. */
function againstManifest(job: AnalysisJob): Finding {
  const { differences, hasLockRecord } = verifyQuickly(job, job.reportDir);
  const unchecked = ["that a clean build gives these results"];
  if (!hasLockRecord)
    unchecked.unshift("whether the code and packages are those that made the report, as there is no lock record");
  const compared = `${hasLockRecord ? "the code, the packages, " : ""}the pins, the parameters and the committed files`;
  const lines = [
    `The data of ${job.name} are not here, so ${compared} were compared with what made ${relative(".", job.reportDir)}.`,
    ...(differences.length > 0
      ? ["They differ:", ...differences.map((difference) => `    ${difference}`)]
      : ["They agree."]),
    `Could not check: ${unchecked.join("; ")}. "demoscale verify" does that, and needs the data.`,
  ];
  return { stale: differences.length > 0, lines, details: { differences, unchecked } };
}
