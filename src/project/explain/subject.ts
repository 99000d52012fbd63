// Which results `explain` works through: an analysis's, one of its scenarios', or those of the last `estimate`.

import { mustExist } from "../../common/collections.ts";
import { usageError } from "../../common/errors.ts";
import { unknownName } from "../../common/suggest.ts";
import type { MethodParams } from "../../config/method-settings.ts";
import { analysisUnder, builtInScenarios, ownScenarios } from "../../config/scenarios.ts";
import { ONE_OFF, type StageParams } from "../../config/types.ts";
import type { Job } from "../../engine/run/job.ts";
import { type AnalysisJob, jobOf, type Project } from "../project.ts";
import { analysisToRead, builtAnalysis, type StoredResults, storedResults, upToDate } from "../results.ts";

export interface Subject {
  analysis: string;
  scenario?: string | undefined;
  results: StoredResults;
  params: MethodParams & Pick<StageParams, "daily"> & Partial<Pick<StageParams, "headline">>;
  /** Days between the cases that the estimate is compared with and its deaths. */
  lag: number;
}

export async function subjectOf(
  project: Project,
  named: string | undefined,
  scenario: string | undefined,
): Promise<Subject> {
  if (named === ONE_OFF) {
    if (scenario)
      throw usageError('The last estimate has no scenarios to explain. Make it a project with "demoscale init".');
    const { state } = builtAnalysis(project, named);
    const params = Object.assign({}, ...Object.values(state.stages).map(({ parts }) => parts.params));
    return { analysis: named, results: storedResults(project.store, state), params, lag: 0 };
  }
  const analysis = analysisToRead(project, named);
  const { job, lag } = await scenarioJob(project, analysis, scenario);
  const results = await upToDate(job, project.tool, { until: "07-uncertainty" });
  return { analysis, scenario, results, params: job.params, lag };
}

/** With a scenario, the job has its choices, writes no report, and leaves the analysis's tables as they are. */
async function scenarioJob(
  project: Project,
  name: string,
  scenario: string | undefined,
): Promise<{ job: Job & Omit<AnalysisJob, "reportDir">; lag: number }> {
  if (!scenario) return { job: await jobOf(project, name), lag: 0 };
  const { config } = project;
  const analysis = mustExist(config.analyses[name], `analysis ${name}`);
  const all = [...builtInScenarios(analysis), ...ownScenarios(analysis)];
  const change = all.find((one) => one.name === scenario)?.change;
  const names = all.map((one) => one.name);
  if (!change) throw unknownName("scenario", scenario, names);
  const analyses = { [name]: { ...analysisUnder(analysis, change), world: Boolean(analysis.world) } };
  const job = await jobOf({ ...project, config: { ...config, analyses } }, name);
  // No analysis can have a dot in its name.
  return { job: { ...job, name: `${name}.scenario`, reportDir: null }, lag: change.lag ?? 0 };
}
