// The workbook of an analysis that is up to date.

import { rowFinder } from "../../analysis/terms.ts";
import { unique } from "../../common/collections.ts";
import { mainSettings } from "../../config/method-settings.ts";
import { upstreamOf } from "../../engine/graph/dependencies.ts";
import { headlineIn } from "../../engine/store/record.ts";
import type { Columns } from "../../engine/table.ts";
import { WORKBOOK_TABLES, workbookOf } from "../../report/workbook/workbook.ts";
import { groups } from "../../tables/groups.ts";
import { summary } from "../../tables/results.ts";
import type { AnalysisJob } from "../project.ts";
import type { Results } from "../results.ts";

export async function workbookFor(
  job: AnalysisJob,
  results: Results,
  leftOut: readonly string[] = [],
): Promise<Uint8Array> {
  const loaded = new Map<string, Columns>();
  for (const spec of WORKBOOK_TABLES) loaded.set(spec.name, await results.builtIn(spec));
  const { stages } = job.graph;
  const makers = stages.filter(({ outputs }) => outputs.includes(groups.name) || outputs.includes(summary.name));
  const ownStages = unique(makers.flatMap((maker) => upstreamOf(maker, stages))).filter(({ isOwn }) => isOwn);
  const find = rowFinder((name) => loaded.get(name) ?? {});
  return workbookOf(find, mainSettings(job.params), {
    title: job.params.title,
    headline: headlineIn(results.records) ?? "",
    ownStages: ownStages.map(({ label }) => label),
    leftOut,
  });
}
