// The author's manuscript with its placeholders filled in, beside the files that it names, and a draft page of it.

import { posix } from "node:path";
import { indexBy, memoize, mustExist, unique, valueAt } from "../../src/common/collections.ts";
import { defineStage } from "../../src/config/define.ts";
import { isLatex, manuscriptsOf } from "../../src/config/manuscripts.ts";
import { METHOD_PARAMS, mainSettings } from "../../src/config/method-settings.ts";
import { QUOTABLE_PARAMS, quotableParams } from "../../src/config/quotable.ts";
import { foldPath } from "../../src/engine/files.ts";
import { rows } from "../../src/engine/table.ts";
import { storedFigures } from "../../src/figures/figure.ts";
import { ownFigures } from "../../src/figures/own.ts";
import { cautionsOf, overlapsOf } from "../../src/manuscript/cautions.ts";
import { withOurEntries } from "../../src/manuscript/draft/bibliography.ts";
import { draftPage } from "../../src/manuscript/draft/page.ts";
import style from "../../src/manuscript/draft/style.css";
import { printFigure } from "../../src/manuscript/figures.ts";
import { fillDocument, textsIn } from "../../src/manuscript/fill.ts";
import { optionsOf, ownKindsIn } from "../../src/manuscript/options.ts";
import { EXTENSIONS_DIR, manuscriptRole } from "../../src/manuscript/references.ts";
import { numberedNames, type Results } from "../../src/manuscript/resolve.ts";
import { tableFinder } from "../../src/manuscript/rows.ts";
import { SYNTHETIC_BANNER } from "../../src/report/document.ts";
import { deriverOf } from "../../src/report/explain/cells.ts";
import { referencesAsBibtex } from "../../src/report/references.ts";
import { supplementTables } from "../../src/report/supplement-tables.ts";
import * as t from "../../src/tables/index.ts";
import { charts } from "../../src/tables/steps.ts";
import { ifrSetsOf } from "../../src/tables/views.ts";

export default defineStage({
  description: "Fill in the manuscript",
  onlyIf: "manuscript",
  inputs: [
    t.figures,
    charts,

    t.sources,
    t.scenarioFlags,
    t.ifrSets,
    t.summary,
    t.placesWithin,
    t.places,
    t.deathShares,
    t.crudeIfrs,
  ],
  outputs: [],
  params: [...QUOTABLE_PARAMS, ...METHOD_PARAMS, "manuscript", "checkClaims", "headline", "compareIfr", "scenarios"],
  documents: true,
  provenance: true,

  async run({ tables, params, sources, provenance, read, remember, warn }) {
    const [byRole, byPath] = [indexBy(sources.files, ({ role }) => role), indexBy(sources.files, ({ path }) => path)];
    const manuscripts = manuscriptsOf(params.manuscript);
    const files: Record<string, string | Uint8Array> = {};
    const sets = unique(rows(tables.ifr_sets).map(({ ifr_set }) => ifr_set)).map((name) => ({ name }));
    const references = referencesAsBibtex({ sources: rows(tables.sources), summary: rows(tables.summary), sets });
    const save = (path: string, contents: string | Uint8Array): string => {
      files[path] =
        posix.basename(path) === "references.bib"
          ? withOurEntries(String(Buffer.from(contents)), references)
          : contents;
      return provenance.pathOf(path);
    };

    const drawn = rows(tables.figures);
    const figures = [...storedFigures(rows(tables.charts), drawn), ...ownFigures(provenance.figures, [])];
    const printer = { figures, drawn, isSynthetic: Boolean(params.seed), remember, save, warn };
    const names = provenance.tables.map(({ name }) => name);
    const findTable = tableFinder(provenance.tables);
    const allTables = memoize(
      async () => new Map(await Promise.all(names.map(async (name) => [name, await findTable(name)] as const))),
    );
    const folder = {
      dir: `reports/${params.analysis}`,
      inputs: new Set(byPath.keys()),
      copies: new Map<string, string>(),
      documents: new Map(manuscripts.map((one, index) => [valueAt(byRole, manuscriptRole(index)).path, one])),
      isTaken: (path: string) =>
        provenance.pathOf(path) !== path ||
        manuscripts.some(({ filled, page = filled }) => [filled, page].map(foldPath).includes(foldPath(path))) ||
        [...figures, ...drawn].some(({ id }) => foldPath(path).startsWith(`figures/${id}.`)),
    };
    const readInput = (path: string): Uint8Array => read(valueAt(byPath, path));
    const textOf = (path: string): string | undefined =>
      byPath.has(path) ? String(Buffer.from(readInput(path))) : undefined;
    const paperTables = supplementTables({
      params,
      methodSettings: mainSettings(params),
      sets: ifrSetsOf(rows(tables.ifr_sets), params.ifr),
      places: rows(tables.places),
      deathShares: rows(tables.death_shares),
      crudeIfrs: rows(tables.crude_ifrs),
    });

    for (const [index, { filled, page }] of manuscripts.entries()) {
      const { path } = mustExist(byRole.get(manuscriptRole(index)), "the manuscript");
      // A placeholder is no YAML, so a word stands in for it.
      const options = isLatex(path) ? {} : optionsOf(path, textOf(path)?.replace(/\{\{[^{}]*\}\}/g, "x") ?? "", textOf);
      const results: Results = {
        findTable,
        paperTable: (name) => paperTables.find(({ id }) => id === name),
        ownKinds: ownKindsIn(options),
        onGaps: options["allow-gaps"] === true ? warn : undefined,
        params: names.includes("params") ? undefined : quotableParams(params),
        figure: (id, caption) => printFigure(id, caption, isLatex(path) ? "pdf" : "png", printer),
        labelFor: numberedNames(),
      };
      const document = await fillDocument(path, { results, tables: names, folder, read: readInput, save, warn });
      save(filled, document.text);
      for (const { path: file, parts } of textsIn(document)) {
        const placeholders = parts.filter((part) => "quoted" in part);
        cautionsOf(file, placeholders, rows(tables.scenario_flags)).forEach(warn);
        overlapsOf(file, placeholders, rows(tables.places_within)).forEach(warn);
      }
      if (!page) continue;

      const extensions = posix.join(posix.dirname(path), EXTENSIONS_DIR);
      for (const file of [...byPath.keys()].filter((one) => one.startsWith(`${extensions}/`)))
        save(EXTENSIONS_DIR + file.slice(extensions.length), readInput(file));
      const deriver = deriverOf({ params, tables: await allTables(0) });

      const markup = await draftPage(document, {
        analysis: params.analysis,
        deriver,

        banner: params.seed ? SYNTHETIC_BANNER : undefined,
        options,
        bibliography(name) {
          const theirs = textOf(posix.join(posix.dirname(path), name));
          return posix.basename(name) === "references.bib" ? withOurEntries(theirs ?? "", references) : theirs;
        },
        style,
        warn,
      });
      save(page, markup);
    }
    return { files };
  },
});
