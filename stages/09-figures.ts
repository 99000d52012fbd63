// Figures 1 to 3 and S1 to S8, and those of a world analysis or a simulation, each beside its Vega-Lite specification.
import { describeModel } from "../src/analysis/describe.ts";
import { missingGlyphs, prepareMeasuring } from "../src/charts/measure.ts";
import { renderFigure } from "../src/charts/render.ts";
import { inParallel } from "../src/common/parallel.ts";
import { defineStage } from "../src/config/define.ts";
import { paperFigures } from "../src/figures/paper.ts";
import { recoveryFigures } from "../src/figures/recovery.ts";
import { worldFigures } from "../src/figures/world.ts";
import { hashBytes } from "../src/pipeline/hash.ts";
import { rows } from "../src/pipeline/table.ts";
import { citationColumns } from "../src/tables/citation.ts";
import { daily } from "../src/tables/daily.ts";
import * as t from "../src/tables/index.ts";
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
    t.deathPattern,
    t.methods,
    t.assumptions,
    t.surveyEstimates,
    t.recovery,
  ],
  outputs: [t.figures],
  params: ["mapping", "split", "lag", "world", "seed", "formats"],

  async run({ tables, params: { mapping, split, lag, world, seed, formats }, remember, warn }) {
    await prepareMeasuring();
    const sets = ifrSetsOf(rows(tables.ifr_sets));
    const featured = rows(tables.places.filter("d.featured"));
    const figures = [
      ...paperFigures({
        featured,
        sets,
        mapping,
        split,
        lag,
        counts: daily(tables.counts),
        scenarios: rows(tables.scenarios),
        prevalence: rows(tables.scenario_prevalence),
        scaledIfr: rows(tables.scaled_ifr),
        pattern: rows(tables.death_pattern),
      }),
      ...recoveryFigures(rows(tables.recovery)),
      ...(world
        ? worldFigures({
            summary: rows(tables.summary),
            methods: rows(tables.methods),
            assumptions: rows(tables.assumptions),
            surveys: rows(tables.survey_estimates),
            basis: describeModel(sets[0]!, mapping, split),
          })
        : []),
    ];
    const lacking = missingGlyphs(
      [...figures.map(({ title }) => title), ...featured.map(({ place }) => place)].join(""),
    );
    if (lacking.length > 0)
      warn(
        `The figures' font lacks ${lacking.join(" ")}. PNG and PDF show boxes there; SVG uses a font of the reader's.`,
      );

    const drawn = await inParallel(figures, 3, async ({ chart, subtitle, source, ...figure }) => {
      const title = seed ? `Synthetic data: ${figure.title}` : figure.title;
      const spec = chart({ title, subtitle });
      const images = await remember(renderFigure, { spec, title: `${title}. ${subtitle}`, formats });
      const files = { ...images, "vl.json": `${JSON.stringify(spec)}\n` };
      return { ...figure, title, ...citationColumns(source), svg: hashBytes(images.svg), files };
    });
    return {
      tables: { figures: drawn },
      files: Object.fromEntries(
        drawn.flatMap(({ id, files }) =>
          Object.entries(files).map(([extension, bytes]) => [`figures/${id}.${extension}`, bytes]),
        ),
      ),
    };
  },
});
