import { resolve } from "node:path";
import { describePool } from "../analysis/describe.ts";
import { percent, plural, significant } from "../common/format.ts";
import { type Config, ONE_OFF, type StageParams } from "../config/types.ts";
import type { Row } from "../engine/table.ts";
import { methodLabel } from "../model/types.ts";
import { runOneOff } from "../project/one-off.ts";
import { openProject, type Tool } from "../project/project.ts";
import type { Results } from "../project/results.ts";
import { ifrSets, readings, sources } from "../tables/inputs.ts";
import { methodScores } from "../tables/validation.ts";
import { ifrSetsOf } from "../tables/views.ts";
import type { AnalysisFlags } from "./analysis-flags.ts";
import { configFromFlags } from "./config-from-flags.ts";
import { tell } from "./output.ts";

/** Says how the files were read and which method ran. With `out`, the report is written there. */
export async function estimateFromFlags(
  flags: AnalysisFlags & { deaths: string; out?: string; title?: string },
  tool: Tool,
): Promise<Results> {
  const { out, lag, surveys, title } = flags;
  const project = await openProject(tool, "write", { builtIn: true });
  async function configOf(): Promise<Config> {
    const { analyses, ...rest } = await configFromFlags(flags, project.config, (path) => ({ file: resolve(path) }));
    const analysis = { ...analyses.main, daily: Boolean(out ?? lag ?? surveys), ...(title && { title }) };
    return { ...rest, analyses: { [ONE_OFF]: analysis } };
  }
  const results = await runOneOff(project, configOf, out, lag || surveys ? "08-sensitivity" : "07-uncertainty");

  const paths = new Map((await results.rows(sources)).map(({ role, path }) => [role, path]));
  tell((await results.rows(readings)).map(({ role, reading }) => `Read ${paths.get(role)}: ${reading}.`));
  tell(await methodLine(results.params, results));
  if (surveys) tell((await results.rows(methodScores)).map(scoreLine));
  return results;
}

async function methodLine(params: StageParams, results: Results): Promise<string> {
  const sets = ifrSetsOf(await results.rows(ifrSets), params.ifr);
  const { mapping, split, correction } = params;
  if (params.correctsDeaths && correction) {
    const excess = (await results.rows(sources)).find(({ role }) => role === "excessDeaths");
    const undercount = excess ? `excess deaths from ${excess.credit ?? excess.path}` : "no excess deaths";
    return `Method ${params.method} (${describePool(sets, correction)}; split ${split}); ${undercount}.`;
  }
  const { label, reference } = sets[0];
  const mapped = mapping === "none" ? "" : `, reference ${reference}`;
  return `Method ${methodLabel(mapping, split)} (mapping ${mapping}, split ${split}); IFRs of ${label}${mapped}.`;
}

const scoreLine = ({ method, rounds, places, error, coverage, tau }: Row<typeof methodScores>): string =>
  `Against ${plural(rounds, "survey round")} in ${plural(places, "place")}${method === "calibrated" ? " that it did not use" : ""}, ${method} is off by a factor of ${significant(error, 3)}, its interval contains ${percent(coverage)}, and τ is ${significant(tau, 2)}.`;
