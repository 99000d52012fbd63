// The report as a page and as Markdown, Tables S1 to S3, the macros for a manuscript, and the check of the paper's claims.

import { checkClaims } from "../src/analysis/claims/check.ts";
import { mainRecipe, RECIPE_PARAMS } from "../src/analysis/recipes.ts";
import { unique } from "../src/common/collections.ts";
import { csvLines } from "../src/common/csv.ts";
import { defineStage } from "../src/config/define.ts";
import { checkTable } from "../src/engine/store/table-check.ts";
import { columnsOf, rows } from "../src/engine/table.ts";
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
  description: "Write the report, the paper's tables and the check of its claims",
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
    t.scenarioPrevalence,
    t.bias,
    t.recovery,
    t.validation,
    t.methodScores,
    t.totals,
    t.undercount,
    t.figures,
  ],
  outputs: [t.claims],
  params: [...RECIPE_PARAMS, "analysis", "title", "seed", "world", "formats", "checkClaims"],
  provenance: true,

  async run({ tables, params, provenance, read }) {
    const [places, summary, scenarios, bias] = [
      rows(tables.places),
      rows(tables.summary),
      rows(tables.scenarios),
      rows(tables.bias),
    ];
    const ifrSets = rows(tables.ifr_sets);
    const featured = places.filter((place) => place.featured);
    const claims = params.checkClaims
      ? checkClaims({ featured, scenarios, bias, ifrSets, prevalence: rows(tables.scenario_prevalence) })
      : [];
    const data: ReportData = {
      params,
      recipe: mainRecipe(params),
      scores: rows(tables.method_scores),
      totals: rows(tables.totals),
      undercount: rows(tables.undercount),
      places,
      summary,
      scenarios,
      bias,
      claims,
      featured: summary.filter((row) => featured.some(({ place }) => place === row.place)),
      sets: ifrSetsOf(ifrSets),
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
      tables: [
        ...(await Promise.all(provenance.tables.map(async ({ hash, load }) => ({ hash, ...(await load()) })))),
        { hash: checkTable(t.claims, claims).hash, spec: t.claims, columns: columnsOf(t.claims, claims) },
      ],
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
      tables: { claims },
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
