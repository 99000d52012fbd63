import { mustExist } from "../../common/collections.ts";
import { unknownName } from "../../common/suggest.ts";
import { analysisUnder, builtInScenarios, ownScenarios } from "../../config/scenarios.ts";
import type { Job } from "../../engine/run/job.ts";
import { type AnalysisJob, jobOf, type Project } from "../project.ts";

/** The analysis with a scenario's choices as its own. It writes no report, and leaves the analysis's tables as they are. */
export async function scenarioJob(
  project: Project,
  name: string,
  scenario: string,
): Promise<{ job: Job & Omit<AnalysisJob, "reportDir">; lag: number }> {
  const { config } = project;
  const analysis = mustExist(config.analyses[name], `analysis ${name}`);
  const all = [...builtInScenarios(analysis), ...ownScenarios(analysis)];
  const change = all.find((one) => one.name === scenario)?.change;
  if (!change)
    throw unknownName(
      "scenario",
      scenario,
      all.map((one) => one.name),
    );

  const job = await jobOf(
    {
      ...project,
      config: {
        ...config,
        analyses: { [name]: { ...analysisUnder(analysis, change), world: Boolean(analysis.world) } },
      },
    },
    name,
  );
  // No analysis can have a dot in its name.
  return { job: { ...job, name: `${name}.scenario`, reportDir: null }, lag: change.lag ?? 0 };
}
