import { aligned } from "../../common/columns.ts";
import { usageError } from "../../common/errors.ts";
import { list, plural } from "../../common/format.ts";
import { jobOf, openProject } from "../../project/project.ts";
import { writeArchive } from "../../project/publish/archive.ts";
import { analysisToRead } from "../../project/results.ts";
import { ANALYSIS, dateFlag, defineCommand, OFFLINE } from "../command.ts";
import { print, tell } from "../output.ts";

export default defineCommand({
  summary: "Write one RO-Crate with the code, sources, tables and report",
  arguments: ["FILE.zip"],
  options: {
    "leave-out": { value: "SOURCE", multiple: true, help: "Keep only this source's URL and hash, and not its file" },
    published: { value: "DATE", help: "The archive's date; default: that of the last commit, or else today" },
    ...ANALYSIS,
    ...OFFLINE,
  },

  async run([target], { analysis, "leave-out": leftOut = [], published }, tool) {
    if (!target.toLowerCase().endsWith(".zip"))
      throw usageError(`The archive's name must end in .zip, and is ${target}.`);
    dateFlag(published, "published");
    const project = await openProject(tool, "write");
    const job = await jobOf(project, analysisToRead(project, analysis));
    const { files, sources, notices } = await writeArchive(project, job, target, leftOut, published);
    print(aligned([["source", "licence"], ...sources.map(({ name, licence }) => [name, licence ?? "None stated"])]));
    notices.forEach(tool.notify);
    if (leftOut.length > 0)
      tell(`Left out: ${list(leftOut)}. The tables and the report still contain numbers that come from there.`);
    tell(`${plural(files, "file")} of ${job.name} written to ${target}`);
  },
});
