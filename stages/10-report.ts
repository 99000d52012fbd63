// The report as a page and as Markdown, Tables S1 to S3, and the macros for a manuscript.

import script from "script:../src/outputs/page/main.ts";
import { unique } from "../src/common/collections.ts";
import { csvLines } from "../src/common/csv.ts";
import { defineStage } from "../src/config/define.ts";
import { mainRecipe, RECIPE_PARAMS } from "../src/config/recipes.ts";
import { rows } from "../src/engine/table.ts";
import style from "../src/outputs/page/style.css";
import { composeReport } from "../src/outputs/report/compose.ts";
import type { ReportData } from "../src/outputs/report/data.ts";
import { explorerData } from "../src/outputs/report/html/explorer-data.ts";
import { reportAsHtml } from "../src/outputs/report/html/page.ts";
import { numbersAsLatex, tableAsLatex } from "../src/outputs/report/latex.ts";
import { reportAsMarkdown, tableAsMarkdown } from "../src/outputs/report/markdown.ts";
import { supplementTables } from "../src/outputs/report/supplement-tables.ts";
import * as t from "../src/tables/index.ts";
import { ifrSetsOf } from "../src/tables/views.ts";

export default defineStage({
  description: "Write the report and the paper's tables",
  inputs: [
    t.sources,
    t.places,
    t.counts,
    t.lifeExpectancy,
    t.population,
    t.observedDeaths,
    t.ifrSets,
    t.leftOut,
    t.deathShares,
    t.summary,
    t.flags,
    t.scenarios,
    t.bias,
    t.recovery,
    t.validation,
    t.methodScores,
    t.totals,
    t.undercount,
    t.figures,
    t.claims,
  ],
  outputs: [],
  params: [...RECIPE_PARAMS, "analysis", "title", "seed", "world", "formats"],
  provenance: true,

  async run({ tables, params, provenance, read }) {
    const places = rows(tables.places);
    const summary = rows(tables.summary);
    const featured = new Set(places.filter((row) => row.featured).map(({ place }) => place));
    const data: ReportData = {
      params,
      recipe: mainRecipe(params),
      scores: rows(tables.method_scores),
      totals: rows(tables.totals),
      undercount: rows(tables.undercount),
      places,
      summary,
      scenarios: rows(tables.scenarios),
      bias: rows(tables.bias),
      claims: rows(tables.claims),
      featured: summary.filter(({ place }) => featured.has(place)),
      sets: ifrSetsOf(rows(tables.ifr_sets)),
      deathShares: rows(tables.death_shares),
      recovery: rows(tables.recovery),
      validation: rows(tables.validation),
      flags: rows(tables.flags),
      leftOut: rows(tables.left_out),
      sources: rows(tables.sources),
      figures: rows(tables.figures),
    };

    const supplement = supplementTables(data);
    const report = composeReport(data, supplement);
    const page = await reportAsHtml(report, {
      stages: provenance.stages,
      tables: await Promise.all(provenance.tables.map(async ({ hash, load }) => ({ hash, ...(await load()) }))),
      script,
      style,
      explorer: explorerData(data, tables),
      svgOf: ({ id, svg }) => new TextDecoder().decode(read({ path: `figures/${id}.svg`, sha256: svg })),
      extensions: unique(["svg", ...params.formats, "vl.json"]),
    });

    const tableFiles = supplement.flatMap((table) => [
      [`tables/${table.id}.csv`, csvLines(table.csv)],
      [`tables/${table.id}.md`, tableAsMarkdown(table, report.banner)],
      [`tables/${table.id}.tex`, tableAsLatex(table, report.banner)],
    ]);
    return {
      tables: {},
      files: {
        "index.html": page,
        "README.md": reportAsMarkdown(report),
        "numbers.tex": numbersAsLatex(data, report.banner),
        "summary.csv": csvLines([tables.summary.columnNames(), ...summary.map(Object.values)]),
        ...Object.fromEntries(tableFiles),
      },
    };
  },
});
