// A project that `init` made, with a manuscript, a figure and scenarios of its own.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { VERSION } from "../../src/common/version.ts";
import { browser, executablePath } from "../support/browser.ts";
import { deathsCsv, demography, OWN_TABLES, projectFiles } from "../support/invented.ts";
import { withPreview } from "../support/preview.ts";
import { copyOf, nearRelative, once, ROOT, sandbox, testWith } from "../support/sandbox.ts";

const PLACES = ["Peru", "Italy", "France"];
const SCENARIOS = `scenarios: {
  grid: { ifr: ["verity", "salje"], lag: [0, 23] },
  moved: { ifr: "salje", reference: "Italy" },
  half: { method: "refined", recorded: 0.5 },
  cut: { method: "corrected", ifr: "salje", recorded: 0.8 },
},`;
const FIGURE = `import { defineStage, tables } from "demoscale";
export default defineStage({
  description: "Deaths by day", inputs: [tables.counts], outputs: [],
  run: ({ tables }) => ({ figures: [{ id: "by-day", title: "Deaths by day", caption: "As reported.", spec: {
    data: { values: tables.counts }, mark: { type: "line", clip: true },
    encoding: { x: { field: "date", type: "temporal" }, y: { field: "deaths", type: "quantitative" }, color: { field: "place" } },
  } }] }),
});`;
const CALLS_VEGA = `import { defineStage, tables } from "demoscale";
import * as vega from "vega";
import { compile } from "vega-lite";
export default defineStage({
  description: "Draw by itself", inputs: [tables.figures], outputs: [],
  async run() {
    const spec = { data: { values: [{ name: "A name that is wide" }] }, mark: { type: "point", clip: true }, encoding: { y: { field: "name" } } };
    return { files: { "mine.svg": await new vega.View(vega.parse(compile(spec).spec), { renderer: "none" }).toSVG() } };
  },
});`;
const MANUSCRIPT = `---
title: A test
bibliography: references.bib
---

Peru had {{ summary[Peru].deaths }} deaths [@bohk-ewald-2020; @deaths; @demoscale], and $I = D / f$.

{{ figure figure-2 }}
{{ figure by-day }}
{{ table scenarios place=Peru }}

${"More words.\n\n".repeat(60)}`;

const original = once(() => {
  const box = sandbox({ ...demography(PLACES), "deaths.csv": deathsCsv(PLACES) });
  box.run("init", ".", "--deaths", "deaths.csv", "--recorded", "1", "--ifr", "verity", ...OWN_TABLES);
  box.edit("pipeline.config.ts", "main: {", `main: { formats: ["png"], ${SCENARIOS}`);
  box.write("stages/11-by-day.ts", FIGURE);
  box.write("stages/12-vega.ts", CALLS_VEGA);
  box.run("run");
  assert.match(box.read("reports/main/manuscript.md"), "France had recorded 1,440 deaths", "the template is filled in");
  box.write("manuscript.md", MANUSCRIPT);
  box.run("run");
  return box;
});
const built = () => copyOf(original());

test("editing the prose reruns one stage, and a death count changes the sentence", () => {
  const box = built();
  box.edit("manuscript.md", "Peru had", "Peru saw");
  assert.equal(box.ran(), ["10b-manuscript"]);
  box.edit("data/deaths.csv", '"Peru",2020-05-13,720', '"Peru",2020-05-13,721');
  box.run("run");
  assert.match(box.read("reports/main/manuscript.md"), "Peru saw 721 deaths");
});

test("a wrong placeholder stops the run, and the last good output stays", () => {
  const box = built();
  const before = box.snapshot("reports");
  box.edit("manuscript.md", "summary[Peru]", "summary[Perv]");
  box.edit("data/deaths.csv", '"Peru",2020-05-13,720', '"Peru",2020-05-13,721');
  box.fails(1, ["run"], /manuscript.md, line 6.*Did you mean "Peru"/);
  assert.equal(box.snapshot("reports"), before);
});

test("verify passes in a clone with autocrlf and another time zone, also after a stage that calls Vega is forced", () => {
  const box = built();
  box.isCold = true;
  const before = box.snapshot("reports");
  box.run("run", "--force", "vega");
  assert.equal(box.snapshot("reports"), before);
  box.git("init", "-q");
  box.git("add", ".");
  box.git("commit", "-qm", "First");
  const clone = sandbox();
  clone.git("clone", "-q", "-c", "core.autocrlf=true", box.dir, ".");
  clone.env.TZ = "Pacific/Auckland";
  clone.run("verify");
});

test("a stage's figure joins the report, follows its stage, and may not load data", () => {
  const box = built();
  assert.match(box.read("reports/main/README.md"), /figures\/by-day.svg\)\n\n\*\*Figure 4\.\*\* As reported/);
  assert.match(box.read("reports/main/figures/by-day.svg"), /width="680".*@font-face/s);
  box.run("gc");
  box.edit("stages/11-by-day.ts", "As reported.", "As given.");
  assert.equal(box.ran(), ["11-by-day", "10-report", "10b-manuscript"]);
  assert.match(box.read("reports/main/manuscript.md"), "As given.");

  const stage = box.read("stages/11-by-day.ts");
  box.write("stages/11-by-day.ts", stage.replace("color:", "colour:"));
  for (const _ of ["drawn", "reused"]) assert.match(box.run("run").stderr, /warning: Figure by-day: .*colour/);
  box.write("stages/11-by-day.ts", stage.replace('"deaths"', '"daeths"'));
  box.fails(1, ["run"], /"by-day" with the field "daeths".*Did you mean "deaths"/);
  const faults = [
    ["values: tables.counts", 'url: "data/deaths.csv"', /by-day could not be drawn: it would load data\/deaths.csv/],
    ['"by-day"', '"figure-2"', /11-by-day returns a figure "figure-2".*built-in/],
    ['"by-day"', '"../x"', /11-by-day failed.*id.*lower-case/],
  ];
  for (const [from, to, pattern] of faults) {
    box.write("stages/11-by-day.ts", stage.replace(from, to));
    box.fails(1, ["run"], pattern);
  }
});

test("each scenario is what an analysis with its choices gives, and explain leaves the tables alone", () => {
  const box = built();
  const rows = box.rows("show", "scenarios", "--where", "place=Peru");
  const under = (name) => rows.find(({ scenario }) => scenario === name);
  assert.equal(
    rows.slice(3).map(({ scenario }) => scenario),
    ["grid-verity-0", "grid-verity-23", "grid-salje-0", "grid-salje-23", "moved", "half", "cut"],
  );
  assert.is(under("grid-verity-0").infections, under("main").infections);
  assert.equal([under("grid-salje-23").confirmed_date, under("grid-salje-23").confirmed], ["2020-04-20", 3600]);

  const choices = {
    "grid-salje-23": 'ifr: "salje"',
    moved: 'ifr: "salje", reference: "Italy"',
    half: 'method: "refined", recorded: 0.5',
    cut: 'method: "corrected", ifr: "salje", recorded: 0.8',
  };
  const alone = sandbox();
  for (const [name, text] of Object.entries(choices)) {
    for (const [path, content] of Object.entries(projectFiles(PLACES, text))) alone.write(path, content);
    alone.run("run", "--until", "uncertainty");
    const [expected] = alone.rows("show", "summary", "--where", "place=Peru");
    for (const column of ["infections", "infections_lower", "infections_upper"])
      nearRelative(under(name)[column], expected[column], 1e-12, name);
    assert.match(
      box.run("explain", "Peru", "--scenario", name).stdout,
      `Infections: ${expected.infections.toFixed(0)} (`,
    );
  }
  assert.equal(box.ran(), []);
  box.fails(2, ["explain", "Peru", "--scenario", "hlf"], /Did you mean "half"/);
  box.edit("pipeline.config.ts", "moved:", "main:");
  box.fails(1, ["run"], /scenarios gives the name "main"/);
});

test("a corrected scenario that finds no undercount says so, in the terminal and in the report", () => {
  const box = sandbox({
    ...projectFiles(PLACES, 'ifr: "verity", scenarios: { full: { method: "corrected" } }'),
    "excess.csv": "place,date,excess,recorded_deaths\nPeru,2020-05-13,9000,3000\n",
  });
  box.edit(
    "pipeline.config.ts",
    'deaths: { file: "deaths.csv"',
    'excess: { file: "excess.csv" }, deaths: { file: "deaths.csv"',
  );
  box.edit("pipeline.config.ts", 'deaths: "deaths"', 'excessDeaths: "excess", deaths: "deaths"');
  const said = /Under the scenario full, for (Italy and France|France and Italy), .*unrecorded deaths/;
  assert.match(box.run("run").stderr, said);
  assert.match(box.read("reports/main/README.md"), said);
});

const NAMES = readFileSync(join(ROOT, "test/cases/names.csv"), "utf8");
const regions = once(() => {
  const box = sandbox(
    projectFiles(
      ["Vietnam", "Iceland", "Poland", "Greece"],
      'manuscript: "paper.tex", localSurveys: [{ name: "Town", place: "Śląskie", date: "2020-05-13", prevalence: 0.1 }]',
    ),
  );
  box.edit("pipeline.config.ts", '["svg"]', '["pdf"]');
  box.write("deaths.csv", `${NAMES}Poland,Łódzkie,2020-05-13,150,2400000\n`);
  const preamble = /```latex\n([^`]*)```/.exec(readFileSync(join(ROOT, "docs/own-paper.md"), "utf8"))[1];
  const body =
    "In {{ summary[Hà Nội].place }}.\n{{ figure figure-2 }}\n{{ table summary columns=place,deaths }}\n{{ table matched_ages limit=90 }}\n\\input{tables/table-s2}";
  box.write("paper.tex", `${preamble}\\input{numbers}\n\\begin{document}\n${body}\n\\end{document}\n`);
  box.run("run");
  return box;
});

test("a report of regions is numbered from 1, and has no empty column, no repeated row and no national estimate", () => {
  const report = regions().read("reports/main/README.md");
  for (const kind of ["Figure", "Table"]) {
    const numbers = [...report.matchAll(new RegExp(`^\\*\\*${kind} (\\w+)\\.`, "gm"))].map(([, number]) =>
      Number(number),
    );
    assert.ok(numbers.length > 2);
    assert.equal(
      numbers,
      numbers.map((_, index) => index + 1),
    );
  }
  assert.not.match(report, /n\/a|[Nn]ational estimate/);
  assert.match(report, /^\| Śląskie and Łódzkie \| 0\./m);
  assert.match(report, `made by demoscale ${VERSION}`);
});

testWith("xelatex")("LaTeX with Vietnamese and Greek names compiles as the manual says", () => {
  const cwd = regions().path("reports/main");
  const { status, stdout } = spawnSync("xelatex", ["-halt-on-error", "manuscript.tex"], { cwd, encoding: "utf8" });
  assert.is(status, 0, stdout);
  assert.not.match(readFileSync(join(cwd, "manuscript.log"), "utf8"), /Missing character|Float too large/);
  assert.is(
    regions()
      .read("reports/main/manuscript.tex")
      .match(/, continued/g).length,
    2,
  );
});

testWith("pandoc")("Pandoc makes a docx with its figures, and its citations resolved", () => {
  const box = built();
  const args = ["manuscript.md", "--citeproc", "--fail-if-warnings", "-o", "paper.docx"];
  const { status, stderr } = spawnSync("pandoc", args, { cwd: box.path("reports/main"), encoding: "utf8" });
  assert.is(status, 0, stderr);
  const parts = unzipSync(readFileSync(box.path("reports/main/paper.docx")));
  assert.match(
    strFromU8(parts["word/document.xml"]).replace(/<[^>]*>/g, ""),
    /Peru had 720 deaths \(Bohk-Ewald.* 2020/,
  );
  assert.is(Object.keys(parts).filter((name) => name.endsWith(".png")).length, 2);
});

test("the citation files give this version, and init keeps the files that a folder has", () => {
  assert.is(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version, VERSION);
  assert.is(parseYaml(readFileSync(join(ROOT, "CITATION.cff"), "utf8")).version, VERSION);
  assert.is(parseYaml(original().read("CITATION.cff")).references[0].version, VERSION);
  const mine = { "README.md": "Mine", "manuscript.md": "Mine", "package.json": "{}" };
  const box = sandbox(mine);
  box.run("init", ".");
  for (const [path, text] of Object.entries(mine)) assert.is(box.read(path), text);
});

test("preview serves the report's folder alone, to this machine alone", async () => {
  await withPreview(built(), async (url) => {
    const { hostname, port } = new URL(url);
    const statusOf = (path, headers) =>
      new Promise((resolve) =>
        get({ hostname, port, path, headers }, (response) => resolve(response.resume().statusCode)),
      );
    assert.is(hostname, "127.0.0.1");
    assert.is(await statusOf("/summary.csv"), 200);
    for (const path of ["/../../pipeline.config.ts", "/%2e%2e/%2e%2e/pipeline.config.ts", "/figures", "/%"])
      assert.is(await statusOf(path), 404, path);
    assert.is(await statusOf("/summary.csv", { host: "example.invalid" }), 403);
  });
});

if (executablePath) test.after(async () => (await browser()).close());

(executablePath ? test : test.skip)("a figure opened by itself uses the font that it carries", async () => {
  const page = await (await browser()).newPage();
  await page.goto(pathToFileURL(original().path("reports/main/figures/figure-2.svg")).href);
  assert.match(await page.evaluate("getComputedStyle(document.querySelector('text')).fontFamily"), "Source Sans 3");
});

(executablePath ? test : test.skip)(
  "preview shows an edit, an error and the recovery, keeps the scroll, and holds no lock",
  async () => {
    const box = built();
    await withPreview(box, async (url) => {
      const page = await (await browser()).newPage({ viewport: { width: 390, height: 700 } });
      await page.goto(`${url}manuscript.html`);
      box.edit("manuscript.md", "Peru had", "Peru saw");
      await page.getByText("Peru saw").waitFor();
      await page.waitForLoadState();
      assert.is(await page.evaluate("document.documentElement.scrollWidth"), 390);
      await page.click("a.fact");
      assert.match(await page.innerText(".row:target"), /data\/deaths.csv.*line 4: Peru\s+720.*deaths = 720/s);
      await page.click(".row:target .close");
      await page.evaluate("scrollTo(0, 900)");

      box.edit("manuscript.md", "summary[Peru]", "summary[Perv]");
      assert.match(await page.innerText("#demoscale-error"), /line 6.*Did you mean "Peru"/);
      box.write("manuscript.md", MANUSCRIPT.replace("Peru had", "Peru counted"));
      await page.getByText("Peru counted").waitFor({ state: "attached" });
      await page.waitForFunction("scrollY === 900");
      assert.is(await page.locator("#demoscale-error").count(), 0);
      for (const [fault, said] of [
        [`${MANUSCRIPT}\nAs @nobody said.\n`, "nobody"],
        [`${MANUSCRIPT}\n![Lost](lost.png)\n`, "lost.png"],
        ["---\ntitle: Deaths: a study\n---\n\nText.\n", "not valid YAML"],
      ]) {
        box.write("manuscript.md", fault);
        await page.locator("#demoscale-warnings p", { hasText: said }).waitFor({ state: "visible" });
      }
      assert.not.match(box.run("run").stderr, "Waiting");
    });
  },
);

(executablePath ? test : test.skip)(
  "preview keeps the section that is being read open, in eight tabs at once",
  async () => {
    const box = built();
    await withPreview(box, async (url) => {
      const context = await (await browser()).newContext();
      const pages = await Promise.all(Array.from({ length: 8 }, () => context.newPage()));
      for (const [at, page] of pages.entries()) await page.goto(`${url}${at === 0 ? "index" : "manuscript"}.html`);
      await pages[0].click("#method summary");
      box.edit("data/deaths.csv", ",720,", ",777,");
      await pages[7].getByText("777").first().waitFor();
      await pages[0].locator("#result a.fact", { hasText: "777" }).first().waitFor();
      await pages[0].waitForSelector("#method > details[open]");
      assert.is(await pages[0].locator("#sources > details[open]").count(), 0);
      await context.close();
    });
  },
);

test.run();
