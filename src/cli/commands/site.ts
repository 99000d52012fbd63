import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { entryOf, mapValues } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { plural } from "../../common/format.ts";
import { hashOfFile, portablePath, removeWithEmptyFolders, writeWhole } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { readInput } from "../../engine/run/job.ts";
import { MANIFEST } from "../../engine/run/manifest.ts";
import { reportFiles } from "../../engine/run/publish.ts";
import { readSealed, seal } from "../../engine/sealed.ts";
import { headlineIn } from "../../engine/store/record.ts";
import { guardDestination } from "../../project/destination.ts";
import { analysisNamed, jobOf, openProject } from "../../project/project.ts";
import { frontPage, type SiteEntry } from "../../project/publish/front-page.ts";
import { upToDate } from "../../project/results.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print } from "../output.ts";

/** By path, the hashes of what earlier uses wrote. Only such files are ever replaced or removed. */
const LIST = ".demoscale-site.json";

export default defineCommand({
  summary: "Write a static web site with each analysis's report and manuscript",
  arguments: ["DIR"],
  options: {
    analysis: { value: "NAME", multiple: true, help: "Publish only this analysis; default: all" },
    ...OFFLINE,
  },

  async run([dir], { analysis }, tool) {
    const project = await openProject(tool, "write");
    if (/^(reports|data|stages)(\/|$)|^$/.test(portablePath(project.root, resolve(dir))))
      throw new UserError(`${dir} holds the project's own files. Name another folder, such as site.`);
    guardDestination(dir, [], false);

    // Without .nojekyll, GitHub Pages may leave out or convert files.
    const files: Record<string, Uint8Array | string> = { ".nojekyll": "" };
    const entries: SiteEntry[] = [];
    for (const name of analysis?.map((one) => analysisNamed(project, one)) ?? Object.keys(project.config.analyses)) {
      const job = await jobOf(project, name);
      const { records } = await upToDate(job);
      const { hashes, manifest = "" } = reportFiles(job, records);
      for (const [path, sha256] of Object.entries(hashes))
        files[`${name}/${path}`] = path === MANIFEST ? manifest : readInput(job, { path, sha256 });
      const headline = headlineIn(records) ?? "";
      entries.push({ name, title: job.params.title, headline, paths: Object.keys(hashes) });
    }
    files["index.html"] = frontPage(entries);

    writeSite(dir, files);
    print(`${plural(Object.keys(files).length, "file")} written. Open ${join(dir, "index.html")}`);
  },
});

function writeSite(dir: string, files: Record<string, Uint8Array | string>): void {
  const earlier = readSealed<Record<string, string[]>>(join(dir, LIST)) ?? {};
  const hashes = mapValues(files, (bytes): string[] => [hashBytes(bytes)]);
  const known = { ...earlier, ...mapValues(hashes, (now, path) => [...now, ...(entryOf(earlier, path) ?? [])]) };
  const isOurs = (path: string): boolean => Boolean(entryOf(known, path)?.includes(hashOfFile(join(dir, path)) ?? ""));
  guardDestination(
    dir,
    Object.keys(files).filter((path) => existsSync(join(dir, path)) && !isOurs(path)),
    false,
  );

  // The list is written first too, so that the command can be given again if a write fails.
  writeWhole(join(dir, LIST), seal(known));
  for (const path of Object.keys(earlier).filter((one) => !entryOf(hashes, one) && isOurs(one)))
    removeWithEmptyFolders(join(dir, path));
  for (const [path, bytes] of Object.entries(files)) writeWhole(join(dir, path), bytes);
  writeWhole(join(dir, LIST), seal(hashes));
}
