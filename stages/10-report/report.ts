// The report as a page and as Markdown, with the figures of the project's own stages; and the files that a manuscript needs.

import script from "script:../../src/report/page/main.ts";
import { table } from "arquero";
import { inOrderOfImportance } from "../../src/analysis/importance.ts";
import { sourceLinesOf } from "../../src/analysis/source-lines.ts";
import { indexBy, unique, valueAt } from "../../src/common/collections.ts";
import { csvLines } from "../../src/common/csv.ts";
import { defineStage } from "../../src/config/define.ts";
import { METHOD_PARAMS, mainSettings } from "../../src/config/method-settings.ts";
import { rows, type TableSpec } from "../../src/engine/table.ts";
import { drawFigures, titleOf } from "../../src/figures/draw.ts";
import { storedFigures } from "../../src/figures/figure.ts";
import { ownFigures } from "../../src/figures/own.ts";
import { aliasesOf } from "../../src/inputs/places/countries.ts";
import { composeReport } from "../../src/report/compose.ts";
import type { ReportData } from "../../src/report/data.ts";
import { headlineOf } from "../../src/report/document.ts";
import { deriverOf } from "../../src/report/explain/cells.ts";
import { type LoadedTable, showCommand } from "../../src/report/html/audit.ts";
import { explorerData } from "../../src/report/html/explorer-data.ts";
import { reportAsHtml } from "../../src/report/html/page.ts";
import { pagePlaces } from "../../src/report/html/places.ts";
import { numbersAsLatex, tableAsLatex } from "../../src/report/latex.ts";
import { reportAsMarkdown, tableAsMarkdown } from "../../src/report/markdown.ts";
import darkStyle from "../../src/report/page/dark.css";
import panelStyle from "../../src/report/page/panel.css";
import style from "../../src/report/page/style.css";
import { referencesAsBibtex } from "../../src/report/references.ts";
import { withStoredNames } from "../../src/report/stored-names.ts";
import { supplementTables } from "../../src/report/supplement-tables.ts";
import { daily } from "../../src/tables/daily.ts";
import * as t from "../../src/tables/index.ts";
import { charts, countLines, demographyLines, ifrLines } from "../../src/tables/steps.ts";
import { ifrSetsOf } from "../../src/tables/views.ts";

export default defineStage({
  description: "Write the report and the paper's tables",
  inputs: [
    t.sources,
    countLines,
    demographyLines,
    ifrLines,
    t.counts,
    t.places,
    t.undercount,
    t.calibration,
    t.perDeath,
    t.uncertainty,
    charts,
    t.lifeExpectancy,
    t.population,
    t.observedDeaths,
    t.ifrSets,
    t.leftOut,
    t.deathShares,
    t.summary,
    t.flags,
    t.scenarios,
    t.scenarioChoices,
    t.scenarioFlags,
    t.groups,
    t.groupPlaces,
    t.scenarioGroups,
    t.earlierUndercount,
    t.bias,
    t.recovery,
    t.validation,
    t.methodScores,
    t.totals,
    t.figures,
    t.claims,
    t.crudeIfrs,
    t.tallies,
    t.calibrationRounds,
  ],
  outputs: [],
  params: [
    ...METHOD_PARAMS,
    "analysis",
    "headline",
    "title",
    "seed",
    "world",
    "formats",
    "numbering",
    "manuscript",
    "scenarios",
    "checkClaims",
    "hasOwnIfrs",
    "compareIfr",
    "lag",
  ],
  provenance: true,

  async run({ tables, params, provenance, read, remember, keep, warn }) {
    const places = rows(tables.places);
    const summary = rows(tables.summary);
    const featured = new Set(places.filter((row) => row.featured).map(({ place }) => place));
    const builtInIds = rows(tables.figures).map(({ id }) => id);
    const setting = { formats: params.formats, isSynthetic: Boolean(params.seed), remember, keep, warn };
    const returned = ownFigures(provenance.figures, builtInIds);
    const own = await drawFigures(returned, setting);

    const data: ReportData = {
      params,
      pathOf: provenance.pathOf,
      notices: inOrderOfImportance(provenance.notices),
      scenarioFlags: rows(tables.scenario_flags),
      methodSettings: mainSettings(params),
      scores: rows(tables.method_scores),
      totals: rows(tables.totals),
      undercount: rows(tables.undercount),
      places,
      summary,
      scenarios: rows(tables.scenarios),
      groups: rows(tables.groups),
      groupPlaces: rows(tables.group_places),
      scenarioGroups: rows(tables.scenario_groups),
      earlierUndercount: rows(tables.earlier_undercount),
      bias: rows(tables.bias),
      calibrationRounds: rows(tables.calibration_rounds),
      claims: rows(tables.claims),
      calibration: rows(tables.calibration),
      uncertainty: rows(tables.uncertainty),
      perDeath: rows(tables.per_death),
      crudeIfrs: rows(tables.crude_ifrs),
      tallies: rows(tables.tallies),
      featured: summary.filter(({ place }) => featured.has(place)),
      sets: ifrSetsOf(rows(tables.ifr_sets), params.ifr),
      deathShares: rows(tables.death_shares),
      recovery: rows(tables.recovery),
      validation: rows(tables.validation),
      flags: rows(tables.flags),
      leftOut: rows(tables.left_out),
      sources: rows(tables.sources),
      figures: rows(tables.figures),
      ownFigures: own.rows,
      scenarioChoices: rows(tables.scenario_choices),
    };

    const supplement = supplementTables(data);
    const tableNames = provenance.tables.map(({ name }) => name);
    const report = withStoredNames(composeReport(data, supplement), tableNames, own.rows);
    const loaded = await Promise.all(provenance.tables.map(async ({ hash, load }) => ({ hash, ...(await load()) })));
    const byName = indexBy(loaded, ({ spec }) => spec.name);
    const deriver = deriverOf({ params, tables: byName });
    const stored = ({ name }: TableSpec): LoadedTable => valueAt(byName, deriver.storedName(name));

    const leftOut = data.leftOut.flatMap(({ role, name, reason }) => (role === "deaths" ? { name, reason } : []));
    const figures = [...storedFigures(rows(tables.charts), data.figures), ...returned];
    const page = await reportAsHtml(report, {
      stages: provenance.stages,
      tables: loaded,
      deriver,
      leftOut,
      aliases: aliasesOf([...summary.map(({ place }) => place), ...leftOut.map(({ name }) => name)]),
      figures: Object.fromEntries(
        figures.map(({ id, subtitle, caption, chart, ...rest }) => [
          id,
          { title: titleOf(rest, setting.isSynthetic), subtitle, caption, chart },
        ]),
      ),
      places: pagePlaces(data, daily(table(stored(t.estimates).columns)), figures, deriver),
      script,
      style: style + panelStyle + darkStyle,
      explorer: explorerData(
        data,
        tables,
        sourceLinesOf([tables.count_lines, tables.demography_lines, tables.ifr_lines].flatMap(rows), data.sources),
      ),
      svgOf: ({ id, svg }) => {
        const path = `figures/${id}.svg`;
        return String(Buffer.from(read({ path, sha256: svg })));
      },
      extensions: unique(["svg", ...params.formats, "vl.json"]),
    });

    // The files carry the numbers that the report has given the tables.
    const shown = report.sections.flatMap(({ blocks }) =>
      blocks.flatMap((block) => ("table" in block ? [block.table] : [])),
    );
    const tableFiles = supplement
      .map((table) => ({ ...table, ...shown.find((one) => "id" in one && one.id === table.id) }))
      .flatMap((table) => [
        [`tables/${table.id}.csv`, csvLines(table.csv)],
        [`tables/${table.id}.md`, tableAsMarkdown(table, report.banner)],
        [`tables/${table.id}.tex`, tableAsLatex(table, report.banner)],
      ]);
    return {
      headline: headlineOf(report),
      files: {
        "index.html": page,
        "README.md": reportAsMarkdown(report, showCommand(params.analysis, t.summary.name, stored(t.summary).hash)),
        "numbers.tex": numbersAsLatex(data, report.banner),
        "references.bib": referencesAsBibtex(data),
        ...own.files,
        "summary.csv": csvLines([tables.summary.columnNames(), ...summary.map(Object.values)]),
        ...Object.fromEntries(tableFiles),
      },
    };
  },
});
