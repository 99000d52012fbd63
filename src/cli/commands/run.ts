import { join, relative } from "node:path";
import { isUserError } from "../../common/errors.ts";
import { plural } from "../../common/format.ts";
import { headlineIn } from "../../engine/store/record.ts";
import { analysisNamed, jobOf, openProject } from "../../project/project.ts";
import { leaveMarker, strayReports, upToDate } from "../../project/results.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { forJson, print, printJson, tell, tellStage } from "../output.ts";

export default defineCommand({
  summary: "Run the stages that are out of date, and write the report",
  arguments: ["[ANALYSIS]"],
  options: {
    until: { value: "STAGE", help: "Stop after this stage" },
    force: { value: "STAGE", multiple: true, help: "Run this stage even if it is up to date" },
    verbose: { help: "List every stage, with its time and why it ran" },
    ...OFFLINE,
    json: { help: "Print what ran, and why, as JSON" },
  },

  async run([named], { until, force, json, verbose }, tool) {
    const project = await openProject(tool, "write");

    async function build(analysis: string | undefined): Promise<undefined> {
      const job = await jobOf(project, analysis);
      const onStage = verbose ? tellStage : undefined;
      const { stages, written, records, ...run } = await upToDate(job, tool, { until, force, onStage });
      const notices = [...run.notices, ...strayReports(project)];
      const ran = stages.filter(({ status }) => status === "ran").length;
      tell(
        `${job.name}: ${ran} of ${plural(stages.length, "stage")} ran; ${plural(written.length, "file")} written to ${relative(".", job.reportDir)}`,
      );
      const headline = headlineIn(records);
      if (headline && !json) print(headline);
      notices.forEach(tool.notify);
      if (json)
        printJson({
          analysis: job.name,
          stages: stages.map(({ name, path, status, reasons }) => ({ name, path, status, reasons })),
          notices: notices.map(forJson),
        });
      else if (headline) print(`Open ${relative(".", join(job.reportDir, "index.html"))}`);
    }

    try {
      await build(named);
    } catch (error) {
      const { fallback } = project.config;
      if (named || !fallback || !isUserError(error) || error.notice.code !== "missing-source") throw error;
      const isSynthetic = Boolean(project.config.analyses[fallback]?.seed);
      const reason = isUserError(error.cause) ? error.cause.message : error.message;

      tell([
        `Building "${fallback}"${isSynthetic ? ", from synthetic data," : ""} instead of "${analysisNamed(project, undefined)}", whose data are not here.`,
        reason,
        "",
      ]);
      leaveMarker(project.store, "fell-back");
      await build(fallback);
    }
  },
});
