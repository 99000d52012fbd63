// The first page of an archive.

import { escapeMarkdown } from "../../common/escape.ts";
import { list } from "../../common/format.ts";
import { builtInAlias, type TableSpec } from "../../engine/table.ts";
import { markdownTable } from "../../report/markdown-table.ts";
import * as t from "../../tables/index.ts";
import { isPassing } from "../../tables/names.ts";
import type { AnalysisJob } from "../project.ts";

/** `tables` are those with rows, in the order in which they are made. */
export function reviewersPage(
  job: AnalysisJob,
  headline: string,
  tables: readonly TableSpec[],
  leftOut: readonly string[],
): string {
  const names = tables.map(({ name }) => name);
  const main = [
    t.sources,
    t.counts,
    t.population,
    t.lifeExpectancy,
    t.ifrSets,
    t.ungroupedIfr,
    t.matchedAges,
    t.scaledIfr,
    t.deathShares,
    t.pooledChoices,
    t.undercount,
    t.calibrationRounds,
    t.calibration,
    t.estimates,
    t.summary,
    t.uncertainty,
    t.groups,
    t.flags,
    t.leftOut,
  ]
    .map(({ name }) => (names.includes(builtInAlias(name)) ? builtInAlias(name) : name))
    .flatMap((name) => tables.filter((spec) => spec.name === name));
  const others = tables.filter((spec) => !main.includes(spec) && !isPassing(spec.name, names));
  const listed = (some: readonly TableSpec[]): string =>
    markdownTable([
      ["Table", "What it has"],
      ...some.map(({ name, description }) => [`[${name}](data/tables/${name}.csv)`, escapeMarkdown(description)]),
    ]).join("\n");
  const absent =
    leftOut.length > 0
      ? `This archive lacks the files of ${escapeMarkdown(list(leftOut))}, and \`verify\` says where to get them. The tables and the workbook still contain numbers that come from there.`
      : "It needs no download of data, as the sources are here too.";
  return `# ${escapeMarkdown(job.params.title)}

${headline.split("\n").map(escapeMarkdown).join("\n\n")}

## Check it without running our code

1. [The report](reports/${job.name}/index.html) has the figures and tables. A click on any number shows how it was made.
2. [The workbook](workbook.xlsx) redoes the calculation in spreadsheet formulas, from the life tables to the totals.
3. The tables below are CSV files, for R or Python. The report's last section explains each column.

## The main tables, in reading order

${listed(main)}

## Further tables

${listed(others)}

## Rebuild it

With Node 20.19 or later, this rebuilds the report from its sources, and fails if any file differs. ${absent}

\`\`\`sh
npm install
npx demoscale verify ${job.name}
\`\`\`
`;
}
