import { statSync } from "node:fs";
import { plural } from "../../common/format.ts";
import { writing } from "../../project/drafts.ts";
import { jobOf, openProject } from "../../project/project.ts";
import { exportTables } from "../../project/publish/data-package.ts";
import { analysisToRead, upToDate } from "../../project/results.ts";
import { ANALYSIS, defineCommand, OFFLINE } from "../command.ts";
import { tell } from "../output.ts";

export default defineCommand({
  summary: "Write every table as CSV in a Frictionless Data Package, or a workbook that redoes the calculation",
  arguments: ["DIR|FILE.xlsx"],
  options: { ...ANALYSIS, ...OFFLINE },

  async run([dir], { analysis }, tool) {
    const project = await openProject(tool, "write");
    const job = await jobOf(project, analysisToRead(project, analysis));
    if (/\.xlsx$/i.test(dir) && !statSync(dir, { throwIfNoEntry: false })?.isDirectory()) {
      const { workbookFor } = await import("../../project/publish/workbook.ts");
      const results = await upToDate(job, tool);
      const bytes = await workbookFor(job, results);
      await writing(project, (writer) => writer.put(dir, bytes));
      results.notices.forEach(tool.notify);
      tell(`The workbook of ${job.name} was written to ${dir}`);
      return;
    }
    const { tables, notices } = await exportTables(project, job, dir);
    notices.forEach(tool.notify);
    tell(`${plural(tables, "table")} of ${job.name} written to ${dir}`);
  },
});
