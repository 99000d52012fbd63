import { join } from "node:path";
import { plural } from "../../common/format.ts";
import { analysisNamed, openProject } from "../../project/project.ts";
import { writeSite } from "../../project/publish/site.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Write a static web site with each analysis's report and manuscript",
  arguments: ["DIR"],
  options: {
    analysis: { value: "NAME", multiple: true, help: "Publish only this analysis; default: all" },
    ...OFFLINE,
  },

  async run([dir], { analysis }, tool) {
    const project = await openProject(tool, "write");
    const analyses = analysis?.map((one) => analysisNamed(project, one)) ?? Object.keys(project.config.analyses);
    const { files, notices } = await writeSite(project, dir, analyses);
    notices.forEach(tool.notify);
    print(`${plural(files, "file")} written. Open ${join(dir, "index.html")}`);
  },
});
