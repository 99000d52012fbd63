import { outlineOf } from "../../engine/graph/graph.ts";
import { analysisNamed, graphOf, openProject } from "../../project/project.ts";
import { graphAsMermaid, graphAsText } from "../../report/graph-text.ts";
import { defineCommand } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Print the stages and their tables",
  arguments: ["[ANALYSIS]"],
  options: { format: { choices: ["text", "mermaid", "svg"], help: "Default: text" } },

  async run([analysis], { format = "text" }, tool) {
    const project = await openProject(tool, "read");
    const stages = outlineOf((await graphOf(project, analysisNamed(project, analysis))).stages);
    if (format === "svg") print((await import("../../report/graph-svg.ts")).graphAsSvg(stages));
    else print(format === "text" ? graphAsText(stages) : graphAsMermaid(stages));
  },
});
