// `estimate` and `report` run the ordinary pipeline on an analysis made from their flags, so they share its readers,
// its model and its cache.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { describePool } from "../analysis/describe.ts";
import { isUserError, UserError } from "../common/errors.ts";
import { percent, plural, significant } from "../common/format.ts";
import { ONE_OFF, type StageParams } from "../config/types.ts";
import { stagesUntil } from "../engine/graph/select.ts";
import { MANIFEST } from "../engine/run/manifest.ts";
import { incompleteNotice } from "../engine/run/report-paths.ts";
import { readVersioned } from "../engine/sealed.ts";
import type { Row } from "../engine/table.ts";
import { methodLabel } from "../model/types.ts";
import { guardDestination } from "../project/destination.ts";
import { clearNote, leaveNote } from "../project/notes.ts";
import { jobOf, openProject, type Tool } from "../project/project.ts";
import { type Results, upToDate } from "../project/results.ts";
import { ifrSets, readings } from "../tables/inputs.ts";
import { sources } from "../tables/sources.ts";
import { methodScores } from "../tables/validation.ts";
import { ifrSetsOf } from "../tables/views.ts";
import type { AnalysisFlags } from "./analysis-flags.ts";
import { configFromFlags } from "./config-from-flags.ts";
import { tell } from "./output.ts";

const REPORT_FILES = [
  MANIFEST,
  "README.md",
  "index.html",
  "summary.csv",
  "numbers.tex",
  "references.bib",
  "figures",
  "tables",
];

/** Says how the files were read and which method ran. With `out`, the report is written there. */
export async function runOneOff(
  flags: AnalysisFlags & { deaths: string; out?: string; title?: string },
  tool: Tool,
): Promise<Results> {
  const { out, lag, surveys, title } = flags;
  const project = await openProject(tool, "write", { builtIn: true });
  leaveNote(project.store, "estimate-unfinished");
  if (out) guardDestination(out, REPORT_FILES, isEarlierReport(out));
  const { analyses, ...rest } = await configFromFlags(flags, project.config, (path) => ({ file: resolve(path) }));
  const analysis = { ...analyses.main, daily: Boolean(out ?? lag ?? surveys), ...(title && { title }) };
  const job = await jobOf({ ...project, config: { ...rest, analyses: { [ONE_OFF]: analysis } } }, ONE_OFF);
  // The stages that are not needed leave the graph, so that their tables from an earlier file do not stay current.
  const stages = out
    ? job.graph.stages
    : stagesUntil(job.graph.stages, lag || surveys ? "08-sensitivity" : "07-uncertainty");
  const results = await upToDate({
    ...job,
    graph: { ...job.graph, stages },
    reportDir: out ? resolve(out) : null,
  }).catch(withoutStage);
  clearNote(project.store, "estimate-unfinished");

  const paths = new Map((await results.rows(sources)).map(({ role, path }) => [role, path]));
  tell((await results.rows(readings)).map(({ role, reading }) => `Read ${paths.get(role)}: ${reading}.`));
  tell(await methodLine(job.params, results));
  if (surveys) tell((await results.rows(methodScores)).map(scoreLine));
  return results;
}

/** One whose writing failed has no manifest yet. */
function isEarlierReport(dir: string): boolean {
  const manifest = readVersioned(join(dir, MANIFEST));
  return manifest ? manifest.analysis === ONE_OFF : existsSync(join(dir, incompleteNotice([])));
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

/** Stages mean nothing to someone who only passed a file. */
function withoutStage(error: unknown): never {
  if (!isUserError(error) || !isUserError(error.cause)) throw error;
  const more = error.kind === "missing-source" ? "\nWith life tables of your own, --no-wpp needs no download." : "";
  throw new UserError(error.cause.message + more, error.kind);
}
