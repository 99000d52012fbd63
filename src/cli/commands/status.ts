import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { itemAt } from "../../common/collections.ts";
import { plural } from "../../common/format.ts";
import type { ResolvedSource } from "../../config/types.ts";
import { statusOf } from "../../engine/audit/status.ts";
import type { Job } from "../../engine/run/job.ts";
import {
  alteredFiles,
  inputDifferences,
  MANIFEST,
  type Manifest,
  manifestOf,
  readManifest,
} from "../../engine/run/manifest.ts";
import { readState } from "../../engine/store/state.ts";
import { mirrorPath } from "../../inputs/fetch/locations.ts";
import { defineCommand } from "../command.ts";
import { aligned, print, printJson } from "../output.ts";
import { jobOf, openProject } from "../project.ts";

interface Finding {
  stale: boolean;
  lines: string[];
  details: object;
}

const LABELS = { current: "up to date", stored: "stale, but its result is stored", stale: "stale", waiting: "waiting" };

export default defineCommand({
  summary: "Say what is stale and why; changes nothing",
  arguments: ["[ANALYSIS]"],
  options: { check: { help: "Exit with 1 if anything is stale" }, json: { help: "Print the findings as JSON" } },

  async run([analysis], { check, json }, tool) {
    const job = await jobOf(await openProject(tool, "read"), analysis);
    const isAtHand = ({ path, pinnedPath }: ResolvedSource): boolean =>
      existsSync(resolve(job.root, path)) || existsSync(mirrorPath(job.root, pinnedPath ?? path));
    const neverBuilt = Object.keys(readState(job.store, job.name).stages).length === 0;
    const manifest = neverBuilt && !job.sources.every(isAtHand) && readManifest(job.reportDir);

    const { stale, lines, details } = manifest ? againstManifest(job, manifest) : againstStore(job);
    if (json) printJson({ analysis: job.name, stale, ...details });
    else print(lines);
    return check && stale ? 1 : 0;
  },
});

function againstStore(job: Job): Finding {
  const { stages, files } = statusOf(job);
  const stale = files.length > 0 || stages.some(({ status }) => status !== "current");
  const heads = aligned(stages.map(({ name, status }) => [name, LABELS[status]]));
  const lines = [
    ...stages.flatMap(({ reasons }, index) => [itemAt(heads, index), ...reasons.map((reason) => `    ${reason}`)]),
    ...files.map((file) => `report file ${file}`),
    stale ? `${job.name} is out of date. Run "demoscale run ${job.name}".` : `${job.name} is up to date.`,
  ];
  return { stale, lines, details: { stages, files } };
}

/** With no data and no store, as in a fresh clone, the committed manifest is all there is to go by. */
function againstManifest(job: Job, manifest: Manifest): Finding {
  const differences = [...inputDifferences(manifest, manifestOf(job, [])), ...alteredFiles(manifest, job.reportDir!)];
  const unchecked = [
    "whether the code and packages still give these results",
    `the ${plural(Object.keys(manifest.tables).length, "table")}`,
    "the report files that are not committed",
  ];
  const lines = [
    `The data of ${job.name} are not here, so the pins, the parameters and the committed files were compared with ${relative(".", job.reportDir!)}/${MANIFEST}.`,
    ...(differences.length > 0
      ? ["They differ:", ...differences.map((difference) => `    ${difference}`)]
      : ["They agree."]),
    `Could not check: ${unchecked.join("; ")}. "demoscale verify" does that, and needs the data.`,
  ];
  return { stale: differences.length > 0, lines, details: { differences, unchecked } };
}
