// Which results `explain` works through: an analysis's, one of its scenarios', or those of the last `estimate`.

import { usageError } from "../../common/errors.ts";
import type { MethodParams } from "../../config/method-settings.ts";
import { ONE_OFF, type StageParams } from "../../config/types.ts";
import { jobOf, type Project } from "../project.ts";
import { analysisToRead, builtAnalysis, type StoredResults, storedResults, upToDate } from "../results.ts";
import { scenarioJob } from "./scenario-job.ts";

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
  const { job, lag } = scenario
    ? await scenarioJob(project, analysis, scenario)
    : { job: await jobOf(project, analysis), lag: 0 };
  return {
    analysis,
    scenario,
    results: await upToDate(job, project.tool, { until: "07-uncertainty" }),
    params: job.params,
    lag,
  };
}
