// Writes the pages that follow from the code. With --check, it writes nothing and fails if one is out of date.

import { $, fs } from "zx";
import { FLAGS, flagClause } from "../src/analysis/flags.ts";
import { COMMANDS, helpFor, loadCommand } from "../src/cli/main.ts";
import { legend } from "../src/cli/print-table.ts";
import { mustExist } from "../src/common/collections.ts";
import { escapeMarkdown } from "../src/common/escape.ts";
import { recordsOf, type TableSpec } from "../src/engine/table.ts";
import { graphOf, openProject } from "../src/project/project.ts";
import { markdownTable } from "../src/report/markdown-table.ts";
import * as tables from "../src/tables/index.ts";
import { isPassing } from "../src/tables/names.ts";
import * as steps from "../src/tables/steps.ts";

const graph = async (...args: string[]): Promise<string> => (await $`node bin/demoscale.cjs graph ${args}`).stdout;

const NOTES: Record<string, string> = {
  run: "A stage goes by its path (`06-estimate/by-age`), and a step by its name (`06-estimate`), its word (`estimate`) or its number. If no analysis is named and the sources cannot be had, the config's `fallback` is built.\n\nWith `--json`, `notices` lists the warnings. Each has a `code` that stays the same in later releases, a `level` and a `message`, and the `places`, `file` and `line` that it is about, if any. The code of a flag is its name.",
  show: "Without a name, it lists the tables by step; CSV and JSON list all of them. A version is a number from `log`, or the start of a hash. CSV and JSON hold exact values. If the table may be stale, a warning says why.",
  diff: "`OLD` and `NEW` are each a version (`2`), an analysis (`july-2020`), or both (`july-2020@2`). The default is the last two versions. Rows are matched by key.",
  preview:
    "It watches the files that the last run read, and shows its error or its warnings in the page without stopping. It listens on 127.0.0.1, and serves only the report's folder.",
  render: "See [Your own paper](own-paper.md).",
  init: "It takes the flags of [`estimate`](#estimate), less those under “Other options”. A file may be given as an address, which the project then [follows](updates.md). See [Your own paper](own-paper.md).",
  pin: "It rewrites the source's entry in the config. With `--commit` or `--url` and also `--file`, nothing is downloaded.",
  update: "See [When the data update](updates.md), also for `changes` and `site`.",
  estimate: "See [Your own data](own-data.md).",
};

/** The flags of `init` are listed once, under `estimate`. */
async function documented(name: string): ReturnType<typeof loadCommand> {
  const command = await loadCommand(name);
  return name === "init" ? { ...command, options: {} } : command;
}

async function commandsPage(): Promise<string> {
  const sections = Object.keys(COMMANDS).map(async (name) =>
    [
      `## ${name}`,
      `\`\`\`text\n${helpFor(name, await documented(name))}\n\`\`\``,
      ...(NOTES[name] ? [NOTES[name]] : []),
    ].join("\n\n"),
  );
  return `# Commands

In a checkout, \`npx demoscale …\` runs the command, and \`npm start -- ARGS\` is \`demoscale run ARGS\`. Results go to standard
output; progress and warnings go to standard error. The exit status is 0 if done, 1 if failed, and 2 for wrong usage.

Before a command replaces or removes a file that you have edited, and that git does not have, it copies the file to \`data/kept/\` and says so.

\`explain\`, \`bias\`, \`export\` and \`archive\` first run the stale stages that they need. \`status\`, \`show\`, \`log\`, \`diff\` and \`graph\` change nothing.

${(await Promise.all(sections)).join("\n\n")}
`;
}

/** Every built-in stage that writes tables, whether or not an analysis uses it. */
async function makers(): Promise<[string, string[]][]> {
  const project = await openProject({ dir: process.cwd(), version: "docs", notify: () => {} }, "read");
  const { all } = await graphOf(project, "paper");
  const writing = all.filter(({ outputs, declaration }) => outputs.length > 0 && !declaration.insteadOf);
  return writing.map(({ path, outputs }) => [path, outputs]);
}

async function tablesPage(): Promise<string> {
  const specs: TableSpec[] = Object.values({ ...tables, ...steps });
  const sections = (await makers()).flatMap(([stage, outputs]) => [
    `## Stage ${stage}`,
    ...outputs.flatMap((name) => {
      const spec = mustExist(
        specs.find((other) => other.name === name),
        name,
      );
      const rows = recordsOf(legend(spec)).map(({ column, ...rest }) => [
        `\`${column}\``,
        ...Object.values(rest).map((cell) => escapeMarkdown(String(cell ?? ""))),
      ]);
      return [
        `### ${name}`,
        `${spec.description}.`,
        markdownTable([["Column", "Type", "Unit", "Meaning"], ...rows]).join("\n"),
      ];
    }),
  ]);
  return `# Tables

Dates are ISO text, and rates are fractions. An optional column may hold missing values. A table that an analysis has no use
for is left out of listings, and is empty if you ask for it by name. In a stage, \`scaled_ifr\` is declared as \`tables.scaledIfr\`,
and so on. The list that \`show\` prints has the tables that only carry data between the parts of a step with \`--all\`: those that
end in \`_by_choice\`, and ${Object.values({ ...steps, ...tables })
    .filter(({ name }) => isPassing(name, []) && !name.endsWith("_by_choice"))
    .map(({ name }) => `\`${name}\``)
    .sort()
    .join(", ")}.

${sections.join("\n\n")}

## The flags

Table \`flags\` can give a place these flags. [Method](method.md#flags) has their thresholds.

${markdownTable([["Flag", "For this place,"], ...Object.keys(FLAGS).map((flag) => [`\`${flag}\``, flagClause(flag)])]).join("\n")}
`;
}

const pages = {
  "docs/commands.md": await commandsPage(),
  "docs/tables.md": await tablesPage(),
  "docs/graph.svg": await graph("--format", "svg"),
};
for (const [path, text] of Object.entries(pages)) {
  if (!process.argv.includes("--check")) fs.writeFileSync(path, text);
  else if (fs.readFileSync(path, "utf8") !== text) throw new Error(`${path} is out of date. Run "npm run docs".`);
}
