import { derive } from "../../project/explain/derive.ts";
import { subjectOf } from "../../project/explain/subject.ts";
import { openProject } from "../../project/project.ts";
import { derivationAsText } from "../../report/explain/derivation.ts";
import { ANALYSIS, dateFlag, defineCommand, OFFLINE } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Show how a place's estimate was made, step by step; without a place, show the total",
  arguments: ["[PLACE]"],
  options: {
    date: { value: "DATE", help: "Default: the place's last day" },
    scenario: { value: "NAME", help: "A scenario of table scenarios; default: main" },
    ...ANALYSIS,
    ...OFFLINE,
  },

  async run([typed], flags, tool) {
    const wanted = dateFlag(flags.date);
    const project = await openProject(tool, "write");
    const subject = await subjectOf(project, flags.analysis, flags.scenario);
    print(derivationAsText(await derive(project, subject, typed, wanted)));
  },
});
