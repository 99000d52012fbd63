// The manual is run.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FLAGS } from "../../src/analysis/flags.ts";
import { approximate, percent, whole } from "../../src/common/format.ts";
import { CONFIG_SCHEMA } from "../../src/config/schema.ts";
import { SOURCE_ROLES } from "../../src/config/types.ts";
import * as library from "../../src/index.ts";
import * as forStages from "../../src/stage.ts";
import { deathsCsv, demography } from "../support/invented.ts";
import {
  checkout,
  hasMirror,
  nearRelative,
  ROOT,
  realCheckout,
  realTest,
  sandbox,
  sharedProject,
  testWith,
} from "../support/sandbox.ts";

const page = (path) => readFileSync(join(ROOT, path), "utf8");
const blocks = (path, language) =>
  [...page(path).matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(([, code]) => code);
const commandsIn = (path) =>
  blocks(path, "sh")
    .flatMap((code) => code.trim().split("\n"))
    .filter((line) => !line.startsWith("#"))
    .map((line) => line.replace(/ +#.*/, ""));
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function shell(box, line) {
  const result = spawnSync(line, {
    shell: true,
    cwd: box.dir,
    env: { ...process.env, ...box.env },
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  assert.is(result.status, 0, `${line}\n${result.stdout}${result.stderr}`);
  return result.stdout;
}
const withDocs = (box) => {
  cpSync(join(ROOT, "docs"), box.path("docs"), { recursive: true });
  return box;
};

test("the worked example of a new stage runs, in a folder with nothing installed", () => {
  const box = sandbox({ "stages/11-per-million.ts": blocks("docs/architecture.md", "ts")[0] });
  box.write(
    "pipeline.config.ts",
    'export default { analyses: { example: { seed: 1, reference: "Arvenia", formats: [] } } };',
  );
  for (const line of commandsIn("docs/architecture.md")) box.run(...line.split(" ").slice(2));
  const [rows, [first]] = [box.rows("show", "per_million"), box.rows("show", "summary")];
  assert.equal([rows.length, box.read("reports/example/most-deaths.txt")], [10, `${first.place}\n`]);
  nearRelative(rows[0].infections, 1e6 * first.prevalence, 1e-12);
  assert.match(box.read("reports/example/index.html"), 'id="table-per_million"');
});

realTest("the worked example of the method has the numbers of the tables", () => {
  const box = sharedProject();
  box.run("run", "paper");
  const italy = (table) =>
    box.table(table, "paper").filter(({ place, date }) => place === "Italy" && (date ?? "2020-05-13") === "2020-05-13");
  const [[total], ages, ifrs] = ["summary", "infections_by_age", "scaled_ifr"].map(italy);
  const text = page("docs/method.md").split("\n## ")[1].replace(/\n +/g, " ");
  const printed = [...text.matchAll(/^\| (?:\d\S+|All) \| (.*) \|$/gm)].map(([, cells]) => cells.split(" | "));
  const stored = [
    ...ages.map((row, at) => ({
      ...row,
      infections_lower: row.deaths / ifrs[at].ifr_upper,
      infections_upper: row.deaths / ifrs[at].ifr_lower,
    })),
    { ...total, ifr: total.crude_ifr },
  ].map((row) => [row.deaths, 100 * row.ifr, row.infections, row.infections_lower, row.infections_upper]);
  const rounded = (value, like) => value.toFixed(/\.(\d+)/.exec(like)?.[1].length ?? 0);
  assert.equal(
    printed.map((cells) => cells.map((cell) => cell.replace(/[,%]/g, ""))),
    stored.map((values, row) => values.map((value, column) => rounded(value, printed[row][column]))),
  );

  const oldest = ages.at(-1);
  const match = italy("matched_ages").find(({ age }) => age === 70);
  for (const phrase of [
    `recorded ${whole(total.deaths)} deaths`,
    `puts ${percent(oldest.deaths / total.deaths)} of the deaths`,
    `at ${match.matched_at.toFixed(1)}, an Italian has ${match.ex.toFixed(1)} years left, as a person of ${match.reference_age} has in China`,
    `gives the age ${match.reference_age} to Italians of 70`,
    `${whole(oldest.deaths)} deaths ÷ ${percent(ifrs.at(-1).ifr, 3)} gives ${whole(oldest.infections)} infections`,
    `about ${approximate(total.infections)} people`,
    `${percent(total.prevalence)} of the population, and ${total.ratio.toFixed(1)} times the ${whole(total.confirmed)} confirmed`,
    `limit is ${percent(ifrs.at(-1).ifr_upper, 3)}, which gives ${whole(stored.at(-2)[3])} infections`,
  ])
    assert.match(text, phrase);
});

test("the example config runs", () => {
  const { "life.csv": life, "people.csv": people } = demography(["Peru"]);
  const deaths = deathsCsv(["Peru"]).replaceAll("total_", "");
  const box = sandbox({
    "pipeline.config.ts": blocks("docs/config.md", "ts")[0],
    "data/deaths.csv": deaths,
    "data/life-table.csv": life,
    "data/population.csv": people,
  });
  box.run("run", "--until", "uncertainty");
  assert.is(box.rows("show", "summary")[0].deaths, 80 + 320 + 720);
});

test("the library's example runs, and the model loads without any package or module of Node's", () => {
  const box = withDocs(checkout());
  box.run("--version");
  box.write("use.mjs", blocks("docs/library.md", "ts")[0]);
  assert.ok(Number(shell(box, "node use.mjs")) > 900);
  assert.match(
    shell(box, "npx esbuild dist/model.js --bundle --platform=browser --packages=external --format=esm"),
    /^(?![\s\S]*^import )[\s\S]*estimateInfections/m,
  );
});

realTest("every command in the tours, the README and the page on your own data runs", () => {
  const box = withDocs(realCheckout());
  // The stored results of the other tests' builds spare building them again.
  for (const analysis of ["july-2020", "global-2020", "world", "paper"]) sharedProject().run("run", analysis);
  for (const part of ["tables", "files", "memos", "runs"])
    cpSync(sharedProject().path(`data/derived/${part}`), box.path(`data/derived/${part}`), { recursive: true });
  box.write(".gitignore", `${box.read(".gitignore")}node_modules\n`);
  box.git("init", "-q");
  box.git("add", ".");
  for (const message of ["First", "Second"]) box.git("commit", "--allow-empty", "-qm", message);
  const lines = ["README.md", "docs/own-data.md", "docs/tours.md"]
    .flatMap(commandsIn)
    .filter((line) => !/^npm (ci|test)$/.test(line));
  assert.ok(lines.length > 30);
  for (const line of lines) {
    if (!line.startsWith("npx demoscale ")) shell(box, line);
    else box.run(...shell(box, line.replace("npx demoscale", "printf '%s\\n'")).trimEnd().split("\n"));
  }
});

(hasMirror ? testWith("quarto") : test.skip)(
  "the worked example of a paper runs, from the copy that init leaves",
  () => {
    const path = "docs/own-paper.md";
    const box = withDocs(sandbox({}, { mirror: true }));
    const [init, enter, install, ...rest] = commandsIn(path);
    const inProject = (line) => `cd states && ${line}`;
    shell(box, init.replace("npx demoscale", `node "${box.bin}"`).replace("../states", "states"));
    assert.equal([enter, install], ["cd ../states", "npm install"]);

    // What npm would do, without a registry.
    shell(
      box,
      inProject(
        "mkdir -p node_modules/demoscale && tar -xzf vendor/*.tgz --strip-components 1 -C node_modules/demoscale",
      ),
    );
    symlinkSync(
      realpathSync(join(ROOT, "node_modules")),
      box.path("states/node_modules/demoscale/node_modules"),
      "junction",
    );
    const [scenarios, stage] = blocks(path, "ts");
    box.edit("states/pipeline.config.ts", "main: {", `main: { ${scenarios}`);
    box.write("states/stages/11-detection.ts", stage);
    const more =
      "{{ scenarios[alt-salje-14, Ohio].infections }} {{ detection[Ohio].share | percent }}\n\n{{ figure detection }}\n";
    box.write("states/manuscript.md", blocks(path, "markdown")[0] + more);

    shell(
      box,
      inProject(rest.join(" && ").replaceAll("npx demoscale", "node node_modules/demoscale/bin/demoscale.cjs")),
    );
    assert.match(box.read("states/reports/main/manuscript.md"), /Ohio had 1,437 deaths.*detection.png/s);
    assert.ok(box.has("states/rendered/main/manuscript.docx"));
  },
);

test("the generated pages are current, and the written ones name every key, flag and export", () => {
  shell({ dir: ROOT }, "npm run --silent docs -- --check");
  const keys = Object.keys(CONFIG_SCHEMA.properties.analyses.additionalProperties.properties);
  const expected = {
    "docs/config.md": [...keys, ...SOURCE_ROLES],
    "docs/tables.md": Object.keys(FLAGS),
    "docs/library.md": Object.keys({ ...library, ...forStages }),
  };
  for (const [path, names] of Object.entries(expected))
    assert.equal(
      names.filter((name) => !new RegExp(`[\`"]${name}[\`("]`).test(page(path))),
      [],
      path,
    );
});

test("links between pages resolve", () => {
  const anchors = (path) =>
    page(path)
      .match(/^#+ .*/gm)
      .map((line) =>
        line
          .replace(/^#+ /, "")
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  for (const path of PAGES) {
    for (const [link, file, anchor] of page(path).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(path), file) : path;
      assert.ok(existsSync(join(ROOT, target)) && (!anchor || anchors(target).includes(anchor)), `${path}: ${link}`);
    }
  }
});

test.run();
