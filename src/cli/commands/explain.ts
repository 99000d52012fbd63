import { usageError } from "../../common/errors.ts";
import { derive } from "../../project/explain/derive.ts";
import { subjectOf } from "../../project/explain/subject.ts";
import { openProject } from "../../project/project.ts";
import { derivationAsText } from "../../report/explain/derivation.ts";
import { ANALYSIS, dateFlag, defineCommand, OFFLINE } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Show how a place's estimate was made, step by step; without a place, show a group's total",
  arguments: ["[PLACE]"],
  options: {
    date: { value: "DATE", help: "Default: the place's last day" },
    group: { value: "NAME", help: "A group of table groups; default: the one that the report leads with" },
    scenario: { value: "NAME", help: "A scenario of table scenarios; default: main" },
    ...ANALYSIS,
    ...OFFLINE,
  },

  async run([typed], flags, tool) {
    const wanted = dateFlag(flags.date);
    if (typed && flags.group) throw usageError("Give either a place or --group.");
    const project = await openProject(tool, "write");
    const subject = await subjectOf(project, flags.analysis, flags.scenario);
    print(derivationAsText(await derive(project, subject, { place: typed, group: flags.group, date: wanted })));
  },
});
