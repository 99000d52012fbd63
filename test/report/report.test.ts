import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { verdict } from "../../src/analysis/claims/verdict.ts";
import { approximate, compact, percent, significant, whole } from "../../src/common/format.ts";
import { AWKWARD, projectFiles } from "../support/invented.ts";
import { copyOf, once, parseCsv, sandbox } from "../support/sandbox.ts";

const project = once(() => {
  const box = sandbox(projectFiles(AWKWARD, "world: true, title: '<i>50% & $x_1$</i>'"));
  box.edit("pipeline.config.ts", '["svg"]', '["png", "pdf"]');
  box.run("run");
  return { box, read: (path) => box.read(`reports/main/${path}`) };
});

test("CSV: a name is not a formula, and JSON has it unchanged", () => {
  const { box, read } = project();
  assert.equal(
    box
      .rows("show", "summary")
      .map(({ place }) => place)
      .sort(),
    AWKWARD.toSorted(),
  );
  for (const csv of [
    box.run("show", "summary", "--format", "csv").stdout,
    read("summary.csv"),
    read("tables/table-s2.csv"),
  ]) {
    assert.equal(
      parseCsv(csv)
        .map(({ place }) => place)
        .sort(),
      AWKWARD.map((name) => name.replace(/^=/, "'=")).sort(),
    );
  }
});

test("SVG, HTML and Markdown: a name is not markup", () => {
  const { read } = project();
  for (const path of [
    "figures/figure-2.svg",
    "figures/figure-3.svg",
    "index.html",
    "README.md",
    "tables/table-s2.md",
  ]) {
    assert.match(read(path), "&lt;b&gt;x&lt;/b&gt;", path);
    assert.not.match(read(path), /<b>x|<i>|<\/script>y/, path);
  }
  assert.match(read("README.md"), "| a\\_b &amp; 5% |");
  assert.match(read("README.md"), "| \\[a\\|b\\](c) |");
});

test("LaTeX: a name is not a command", () => {
  const { read } = project();
  for (const text of [
    "a\\_b \\& 5\\% &",
    "\\textless{}b\\textgreater{}x",
    "{[}a\\textbar{}b{]}(c)",
    "\\textbackslash{}input\\{x\\}",
  ]) {
    assert.match(read("tables/table-s2.tex"), text);
  }
  const macros = read("numbers.tex").match(/^\\newcommand\{.*?\}/gm);
  assert.ok(macros.every((macro) => /\{\\ds[A-Za-z]+\}$/.test(macro)));
  assert.is(new Set(macros).size, macros.length);
  const [, total] = /dsInfections\}\{(.*)\}/.exec(read("numbers.tex"));
  assert.match(read("README.md"), `an estimated ${total} `);
});

test("a name never becomes a path", () => {
  const paths = Object.keys(project().box.snapshot("reports"));
  assert.is(paths.filter((path) => /places\/.*svg$/.test(path)).length, AWKWARD.length);
  for (const path of paths) assert.match(path, /^main\/((figures|figures\/places|tables)\/)?[\w-]+(\.\w+)+$/);
});

test("PNG is marked as 300 dpi, PDF is vector with its fonts, and SVG embeds its own", () => {
  const { box, read } = project();
  const png = readFileSync(box.path("reports/main/figures/figure-2.png"));
  assert.is(Math.round(png.readUInt32BE(png.indexOf("pHYs") + 4) * 0.0254), 300);
  assert.is(png.readUInt32BE(16), Math.round((/ width="(\d+)"/.exec(read("figures/figure-2.svg"))[1] * 300) / 96));
  assert.match(read("figures/figure-2.pdf"), "/FontFile2");
  assert.not.match(read("figures/figure-2.pdf"), /Helvetica|\/Subtype \/Image/);
  assert.match(read("figures/figure-2.svg"), "@font-face");
  assert.match(JSON.parse(read("figures/figure-2.vl.json")).$schema, "vega-lite");
});

test("a figure drawn alone has the bytes that it has after all the others", () => {
  const box = copyOf(project().box);
  const before = box.snapshot("reports");
  const last = box.rows("show", "figures").at(-1);
  const spoilt = before[join("main", "figures", `${last.id}.pdf`)];
  box.remove(`data/derived/files/${spoilt}`);
  box.isCold = true;
  assert.equal(box.ran(), ["09-figures"]);
  assert.equal(box.snapshot("reports"), before);
});

test("a reader that closes the pipe early causes no error", () => {
  const { box } = project();
  const { stdout, stderr } = spawnSync(
    "sh",
    ["-c", '"$@" | head -1', "sh", process.execPath, box.bin, "show", "matched_ages", "--format", "json"],
    { cwd: box.dir, encoding: "utf8" },
  );
  assert.equal([stdout, stderr], ["[\n", ""]);
});

test("a verdict follows from the printed precision", () => {
  const cases = [
    ["3.1 million", 3_149_000, true],
    ["3.1 million", 3_151_000, false],
    ["3.10%", 0.0307, false],
    ["590k", 589_725, true],
    ["more than 13", 12.92, false],
    ["almost 5", 4.83, true],
    ["almost 5", 5.1, false],
    ["at most 0.5%", 0.0051, true],
    ["less than 2", 2.1, false],
    ["26 April 2020", "2020-04-25", false],
    ["4", undefined, false],
  ];
  for (const [printed, value, agrees] of cases) assert.is(verdict(printed, value).agrees, agrees, printed);
});

test("numbers round across a power of ten", () => {
  const texts = [
    whole(1234567.5),
    significant(9.996, 3),
    percent(0.000997),
    compact(999_600),
    approximate(999_499),
    percent(null),
  ];
  assert.equal(texts, ["1,234,568", "10.0", "0.10%", "1.00M", "999,000", "n/a"]);
});

test.run();
