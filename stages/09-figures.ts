// Figures 1 to 3 and S1 to S8, and those that the paper lacks, each beside its Vega-Lite specification.

import { describeModel } from "../src/analysis/describe.ts";
import { defineStage } from "../src/config/define.ts";
import { METHOD_PARAMS, mainSettings } from "../src/config/method-settings.ts";
import { rows } from "../src/engine/table.ts";
import { calibrationFigure } from "../src/figures/calibration.ts";
import { prepareMeasuring } from "../src/figures/charts/glyphs.ts";
import { doubtsAbout } from "../src/figures/doubts.ts";
import { drawFigures } from "../src/figures/draw.ts";
import { chartRows, isOfPlace } from "../src/figures/figure.ts";
import { groupsFigure } from "../src/figures/groups.ts";
import { incidenceFigure, largeCountriesFigure } from "../src/figures/incidence.ts";
import { paperFigures } from "../src/figures/paper.ts";
import { recoveryFigure } from "../src/figures/recovery.ts";
import { scenariosFigure } from "../src/figures/scenarios.ts";
import { undercountFigure } from "../src/figures/undercount.ts";
import { validationFigure } from "../src/figures/validation.ts";
import { worldFigures } from "../src/figures/world.ts";
import { daily } from "../src/tables/daily.ts";
import * as t from "../src/tables/index.ts";
import { charts } from "../src/tables/steps.ts";
import { ifrSetsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Draw the figures",
  inputs: [
    t.places,
    t.counts,
    t.ifrSets,
    t.scaledIfr,
    t.summary,
    t.scenarios,
    t.scenarioPrevalence,
    t.scenarioChoices,
    t.deathPattern,
    t.methods,
    t.assumptions,
    t.incidence,
    t.undercount,
    t.surveyRounds,
    t.methodScores,
    t.recovery,
    t.calibration,
    t.groups,
  ],
  outputs: [t.figures, charts],
  params: [...METHOD_PARAMS, "compareIfr", "lag", "delay", "world", "placeFigures", "seed", "formats"],

  async run({ tables, params, remember, keep, warn }) {
    await prepareMeasuring();
    const { world, seed, formats } = params;
    const sets = ifrSetsOf(rows(tables.ifr_sets), params.ifr);
    const methodSettings = mainSettings(params);
    const basis = describeModel(sets, methodSettings);
    const featured = rows(tables.places.filter("d.featured"));
    const names = featured.map(({ place }) => place);
    const counts = daily(tables.counts);
    const undercounts = rows(tables.undercount);
    // A figure of another method's estimates has no undercount to doubt.
    const doubts = doubtsAbout(undercounts);
    const ownDoubts = methodSettings.corrected ? doubts : doubtsAbout([]);
    const curves = { incidence: daily(tables.incidence), counts, delay: params.delay, doubts: ownDoubts, basis };
    const shownUndercounts = undercounts.filter(
      ({ place }) => methodSettings.corrected && (world || names.includes(place)),
    );

    const figures = [
      ...paperFigures({
        featured,
        sets,
        methodSettings,
        other: sets.find(({ name }) => name === params.compareIfr[0]?.ifr),
        doubts: ownDoubts,
        lag: params.lag,
        counts,
        scenarios: rows(tables.scenarios),
        prevalence: rows(tables.scenario_prevalence),
        scaledIfr: rows(tables.scaled_ifr),
        pattern: rows(tables.death_pattern),
      }),
      scenariosFigure(rows(tables.scenarios), rows(tables.scenario_choices), names),
      groupsFigure(rows(tables.groups), basis),
      incidenceFigure(curves, names),
      world ? largeCountriesFigure(curves, rows(tables.places)) : undefined,
      calibrationFigure(rows(tables.calibration), rows(tables.summary)),
      undercountFigure(shownUndercounts, doubts),
      validationFigure(rows(tables.survey_rounds), rows(tables.method_scores), doubts),
      recoveryFigure(rows(tables.recovery)),
      ...(world
        ? worldFigures({
            summary: rows(tables.summary),
            methods: rows(tables.methods),
            assumptions: rows(tables.assumptions),
            isCorrected: methodSettings.corrected,
            doubts,
            basis,
          })
        : []),
    ].filter((figure) => figure !== undefined);
    const drawing = await drawFigures(
      figures.filter((figure) => params.placeFigures || !isOfPlace(figure)),
      { formats, isSynthetic: Boolean(seed), remember, keep, warn },
    );
    return { tables: { figures: drawing.rows, charts: chartRows(figures, drawing.rows) }, files: drawing.files };
  },
});
