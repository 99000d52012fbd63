import { openProject } from "../../project/project.ts";
import { update } from "../../project/update.ts";
import { defineCommand } from "../command.ts";
import { CHANGES_FORMAT, printChanges } from "../print-changes.ts";

export default defineCommand({
  summary: "Download the followed sources, rebuild, and say what changed",
  arguments: ["[ANALYSIS]"],
  options: CHANGES_FORMAT,

  async run([named], { format }, tool) {
    printChanges(await update(await openProject(tool, "write"), named), format);
  },
});
