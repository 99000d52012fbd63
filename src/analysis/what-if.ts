// Any estimate other than the main one: stages 06 and 07, run again with other settings. A project's own stages are
// among them, so a scenario, a method or a survey comparison can never come from another model than the main result.

import { from } from "arquero";
import { compareText } from "../common/collections.ts";
import { withReferences } from "../config/method-settings.ts";
import type { StageParams } from "../config/types.ts";
import type { WhatIf } from "../engine/graph/stage.ts";
import { type Row, rows, type Table, type TableSpec } from "../engine/table.ts";
import { type MethodSettings, methodOf } from "../model/types.ts";
import { daily } from "../tables/daily.ts";
import * as t from "../tables/index.ts";
import { labelled } from "../tables/verbs.ts";
import { undercountOfShare } from "../tables/views.ts";

/** A stage that makes other estimates declares these inputs, and `whatIf: asksFor(…)`. */
export const CASE_INPUTS = [t.counts, t.estimatedPlaces, t.places, t.undercount] as const;

const VARIED = [
  "method",
  "isCorrected",
  "isCalibrated",
  "correctsDeaths",
  "keepsFalls",
  "correction",
  "ifr",
  "reference",
  "mapping",
  "split",
  "choices",
  "mappedSets",
  "recorded",
  "lag",
] as const;

export const asksFor = (
  ...wanted: TableSpec[]
): { params: typeof VARIED; given: TableSpec[]; wanted: TableSpec[] } => ({
  params: VARIED,
  given: [...CASE_INPUTS, t.summary, t.groupPlaces],
  wanted,
});

export interface Context {
  tables: { [Spec in (typeof CASE_INPUTS)[number] as Spec["name"]]: Table<Row<Spec>> };
  params: Pick<StageParams, "ifrChoices">;
  whatIf: WhatIf;
}

export interface Changes {
  /** The share of deaths recorded, in every place. */
  recorded?: number | undefined;
  lag?: number | undefined;
  keepsFalls?: boolean;
  /** In place of table undercount. */
  undercount?: Table;
  /** In place of the tables of these names. */
  given?: { summary?: Table; group_places?: Table };
}

export type Estimate = (methodSettings: MethodSettings, changes?: Changes) => ReturnType<WhatIf>;

type Day = Row<typeof t.counts>;

/** Gives a function that estimates under any settings. Its tables have each place's last day, and `moreDays`. */
export function estimator({ tables, params, whatIf }: Context, moreDays: readonly Day[] = []): Estimate {
  const reported = daily(tables.counts);
  const lastDays = rows(tables.estimated_places).flatMap(({ place, date }) => reported.on(place, date) ?? []);
  // The built-in stages take each day by itself, so the others can be left out. A project's own may need them all.
  const days = { counts: inOrder([...(whatIf.runsOwnStages ? rows(tables.counts) : lastDays), ...moreDays]) };
  const shown = whatIf.runsOwnStages ? tables.places : labelled(tables.places, { featured: false });

  return (
    { corrected, calibrated = false, choices },
    { recorded, lag, keepsFalls = false, undercount = tables.undercount, given } = {},
  ) => {
    const [choice] = withReferences(choices, params.ifrChoices);
    const { ifr, reference, mapping, split } = choice;
    const settings = {
      ...choice,
      method: calibrated ? "calibrated" : corrected ? "corrected" : (methodOf(mapping, split) ?? "published"),
      isCorrected: corrected && !calibrated,
      isCalibrated: calibrated,
      correctsDeaths: corrected,
      keepsFalls,
      choices: [choice],
      mappedSets: [{ ifr, mapping, reference }],
      ...(corrected && { correction: choices }),
      ...(recorded !== undefined && { recorded }),
      ...(lag !== undefined && { lag }),
    };
    if (recorded === undefined) return whatIf(settings, { ...days, ...given, places: shown, undercount });

    const share = { recorded, recorded_source: "the scenario" };
    return whatIf(settings, {
      ...days,
      ...given,
      estimated_places: labelled(tables.estimated_places, share),
      places: labelled(shown, share),
      undercount: labelled(undercount, undercountOfShare(recorded)),
    });
  };
}

/** As table counts: by place and then date. Of two rows for one day, the later is kept. */
function inOrder(days: readonly Day[]): Table {
  const sorted = days.toSorted((a, b) => compareText(a.place, b.place) || compareText(a.date, b.date));
  const distinct = sorted.filter(
    ({ place, date }, row) => sorted[row + 1]?.place !== place || sorted[row + 1]?.date !== date,
  );
  return from(distinct, Object.keys(t.counts.columns));
}
