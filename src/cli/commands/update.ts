import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { entryOf, mustExist } from "../../common/collections.ts";
import { messageOf } from "../../common/errors.ts";
import { sourcesByRole } from "../../config/params.ts";
import { readIfPresent } from "../../engine/files.ts";
import { fetchChecked } from "../../inputs/fetch/checked.ts";
import type { Snapshot } from "../../project/changes/build.ts";
import { type Changes, compareSnapshots } from "../../project/changes/compare.ts";
import { buildSnapshot } from "../../project/changes/snapshot.ts";
import { inDraft, nothingChanged } from "../../project/drafts.ts";
import { analysisNamed, CONFIG_FILE, openProject, type Project, reportDirOf } from "../../project/project.ts";
import { defineCommand } from "../command.ts";
import { tell, warn } from "../output.ts";
import { CHANGES_FORMAT, printChanges } from "../print-changes.ts";

export default defineCommand({
  summary: "Download the followed sources, rebuild, and say what changed",
  arguments: ["[ANALYSIS]"],
  options: CHANGES_FORMAT,

  async run([named], { format }, tool) {
    const project = await openProject(tool, "write");
    const first = analysisNamed(project, named);
    const all = [first, ...Object.keys(project.config.analyses).filter((name) => name !== first)];
    const kept = all.filter((name) => name === first || existsSync(reportDirOf(project, name)));
    const followed = new Map((named ? [first] : all).flatMap((name) => followedBy(project, name)));
    if (followed.size === 0)
      warn(
        `No source follows an address. In ${CONFIG_FILE}, write one as { file: "data/deaths.csv", from: "https://…" }.`,
      );
    // Another analysis's report would go stale if it shared a file and were not rebuilt.
    const analyses = kept.filter(
      (name) => name === first || followedBy(project, name).some(([file]) => followed.has(file)),
    );

    const changes = await inDraft(project, async (drafted, commit) => {
      const downloads = new Map<string, Buffer>();
      for (const [file, url] of followed) {
        const earlier = readIfPresent(resolve(project.root, file));
        const bytes = await fetchChecked([url], file, earlier);
        if (!earlier?.equals(bytes)) downloads.set(resolve(project.root, file), bytes);
      }
      const before: (Snapshot | undefined)[] = [];
      for (const name of analyses)
        before.push(await buildSnapshot(drafted, name).catch((error) => noEarlierBuild(name, error)));

      for (const [path, bytes] of downloads) drafted.store.publish(path, bytes);
      const compared: Changes[] = [];
      for (const [index, name] of analyses.entries())
        compared.push(compareSnapshots(name, before[index], await buildSnapshot(drafted, name, true)));
      await commit();
      return compared;
    }).catch(nothingChanged);
    printChanges(changes, format);
  },
});

/** Each followed file with its address. */
function followedBy({ config }: Project, analysis: string): [string, string][] {
  return Object.values(sourcesByRole(config, mustExist(config.analyses[analysis], analysis))).flatMap((name) => {
    const source = entryOf(config.sources, name);
    return source && "file" in source && source.from ? [[source.file, source.from] as [string, string]] : [];
  });
}

function noEarlierBuild(analysis: string, error: unknown): undefined {
  tell(`There is nothing to compare with, as ${analysis} cannot be built from the old files: ${messageOf(error)}`);
}
