import { changesSince } from "../../project/changes/since-commit.ts";
import { analysisNamed, openProject } from "../../project/project.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { CHANGES_FORMAT, printChanges } from "../print-changes.ts";

export default defineCommand({
  summary: "Say what changed between a commit and the working folder",
  arguments: ["[REF]"],
  options: {
    analysis: { value: "NAME", multiple: true, help: "The analysis to compare; default: the config's" },
    ...CHANGES_FORMAT,
    ...OFFLINE,
  },

  async run([reference = "HEAD"], { analysis, format }, tool) {
    const project = await openProject(tool, "write");
    const names = (analysis ?? [undefined]).map((name) => analysisNamed(project, name));
    printChanges(await changesSince(project, reference, names), format);
  },
});
