import { resolve } from "node:path";
import { entryOf, mustExist } from "../common/collections.ts";
import { failureOf } from "../common/errors.ts";
import { say } from "../common/message.ts";
import { type Notice, noteOf, warningOf, wordingOf } from "../common/notice.ts";
import { sourcesByRole } from "../config/params.ts";
import { readIfPresent } from "../engine/files.ts";
import type { Changes } from "./changes/changes.ts";
import { compareSnapshots } from "./changes/compare.ts";
import { buildSnapshot, type Snapshot } from "./changes/snapshot.ts";
import { draftOf, nothingChanged, writing } from "./drafts.ts";
import { fetchChecked, warnIfTooLarge } from "./fetch-checked.ts";
import { analysisNamed, CONFIG_FILE, othersWithReports, type Project } from "./project.ts";

/** Downloads the followed sources, and rebuilds every report that rests on them. If anything fails, nothing changes. */
export function update(project: Project, named: string | undefined): Promise<Changes[]> {
  const { notify } = project.tool;
  const first = analysisNamed(project, named);
  const all = [first, ...Object.keys(project.config.analyses).filter((name) => name !== first)];

  const followed = new Map((named ? [first] : all).flatMap((name) => followedBy(project, name)));
  const advice = `In ${CONFIG_FILE}, write one as { file: "data/deaths.csv", from: "https://…" }.`;
  if (followed.size === 0) notify(warningOf("nothing-followed", `No source follows an address. ${advice}`));
  // Another analysis's report would go stale if it shared a file and were not rebuilt.
  const sharesFile = (name: string): boolean => followedBy(project, name).some(([file]) => followed.has(file));
  const analyses = [first, ...othersWithReports(project, first).filter(sharesFile)];

  return writing(project, async (writer) => {
    const drafted = draftOf(project, writer);
    const downloads = new Map<string, Buffer>();
    for (const [file, url] of followed) {
      const earlier = readIfPresent(resolve(project.root, file));
      const bytes = await fetchChecked([url], file, earlier);
      warnIfTooLarge(file, bytes, notify);
      if (!earlier?.equals(bytes)) downloads.set(resolve(project.root, file), bytes);
    }
    const before: (Snapshot | undefined)[] = [];
    for (const name of analyses)
      before.push(await buildSnapshot(drafted, name).catch((error) => void notify(noEarlierBuild(name, error))));

    for (const [path, bytes] of downloads) writer.put(path, bytes);
    const compared: Changes[] = [];
    for (const [index, name] of analyses.entries())
      compared.push(await compareSnapshots(name, before[index], await buildSnapshot(drafted, name, true)));

    return compared;
  }).catch(nothingChanged);
}

/** Each followed file with its address. */
function followedBy({ config }: Project, analysis: string): [string, string][] {
  return Object.values(sourcesByRole(config, mustExist(config.analyses[analysis], analysis))).flatMap((name) => {
    const source = entryOf(config.sources, name);
    return source && "file" in source && source.from ? [[source.file, source.from] as [string, string]] : [];
  });
}

const noEarlierBuild = (analysis: string, error: unknown): Notice =>
  noteOf(
    "no-earlier-build",
    say`There is nothing to compare with, as ${analysis} cannot be built from the old files: ${wordingOf(failureOf(error))}`,
  );
