// A fresh copy of this repository, with no mirror.
import { spawnSync } from "node:child_process";
import { renameSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkout, once } from "../support/sandbox.ts";

const fresh = once(() => {
  const box = checkout({ isBuilt: false });
  return { box, first: box.run("run", "--offline") };
});

test("it explains what is missing and builds the example; a named analysis fails instead", () => {
  const { box, first } = fresh();
  assert.match(
    first.stderr,
    /^Building "example", from synthetic data, instead.*\n6 sources could not be had:\n +data\/raw\/jhu.*\n +https:[\s\S]*\nTo get the real data: .*DEMOSCALE_MIRROR/,
  );
  assert.not.match(first.stderr, "failed");
  assert.not.ok(box.has("reports/paper"));
  const { stdout, stderr } = box.run("show", "summary");
  assert.match(stdout, "Arvenia");
  assert.match(stderr, /This is the analysis example.*"demoscale run paper"/);
  assert.match(box.run("explain", "Arvenia").stdout, "analysis example");
  box.fails(1, ["run", "paper", "--offline"], /could not be had/);
});

test("every page and figure of the example is marked as synthetic", () => {
  const { box } = fresh();
  const pages = Object.keys(box.snapshot("reports/example")).filter((path) => /\.(md|html|svg|tex)$/.test(path));
  assert.ok(pages.length > 15);
  for (const path of pages) assert.match(box.read(`reports/example/${path}`), "Synthetic data", path);
});

test("the example's infections are recovered to within chance", () => {
  const rows = fresh().box.rows("show", "recovery", "--analysis", "example");
  assert.is(rows.length, 12);
  // A count of n deaths has a relative standard error of 1 ÷ √n.
  for (const { place, error, deaths } of rows) assert.ok(error !== 0 && Math.abs(error) < 4 / Math.sqrt(deaths), place);
});

test("a clean build from prebuilt stages, in another folder, time zone and locale, gives the same bytes", () => {
  const other = checkout();
  Object.assign(other.env, { TZ: "Pacific/Kiritimati", LANG: "tr_TR.UTF-8", LC_ALL: "tr_TR.UTF-8" });
  other.run("run", "example");
  assert.equal(other.snapshot("reports"), fresh().box.snapshot("reports"));
  assert.is(other.read("data/locks/example.json"), fresh().box.read("data/locks/example.json"));
});

test("a changed colour reruns only the figures and the report; a comment, a revert or a move reruns nothing", () => {
  const { box } = fresh();
  const [theme, before] = [box.read("src/figures/charts/palette.ts"), box.snapshot("reports")];
  box.edit("src/figures/charts/palette.ts", "#002d8e", "#123456");
  assert.equal(box.ran("example"), ["09-figures", "10-report"]);
  assert.match(box.read("reports/example/figures/figure-2.svg"), "#123456");
  box.write("src/figures/charts/palette.ts", theme);
  for (const file of ["src/model/infections.ts", "src/report/page/main.ts", "src/report/page/style.css"])
    box.write(file, `/* A remark. */\n${box.read(file)}`);
  assert.equal(box.ran("example"), []);

  renameSync(box.dir, `${box.dir}-moved`);
  box.dir += "-moved";
  box.bin = box.path("bin/demoscale.cjs");
  assert.equal(box.ran("example"), []);
  assert.equal(box.snapshot("reports"), before);
});

test("the page's style and script are inputs of the report, and an edit to the command takes effect at once", () => {
  const { box } = fresh();
  box.edit("src/report/page/style.css", "52rem", "53rem");
  box.edit("src/report/page/viewer.ts", "Show more", "Show further");
  box.edit("src/cli/commands/status.ts", /is out of date/g, "is behind");
  assert.match(
    box.run("status", "example").stdout,
    /10-report\/report +stale\n +code src\/report\/page\/style.css changed\n +code src\/report\/page\/viewer.ts changed\nexample is behind/,
  );
  assert.equal(box.ran("example"), ["10-report"]);
  assert.match(box.read("reports/example/index.html"), /53rem[\s\S]*Show further/);
});

test("the workflow's scripts rebuild the report and print what moved", () => {
  const box = checkout();
  const npm = (...args) =>
    spawnSync("npm", ["run", "--silent", ...args], {
      cwd: box.dir,
      env: { ...process.env, ...box.env },
      encoding: "utf8",
    });
  box.edit("pipeline.config.ts", "seed: 2020", "seed: 2020, formats: []");
  box.write(".gitignore", `${box.read(".gitignore")}node_modules\n`);
  box.git("init", "-q");
  box.git("add", ".");
  box.git("commit", "-qm", "Base");
  box.edit("pipeline.config.ts", "seed: 2020", "seed: 2020, recorded: { Galdor: 0.5 }");
  box.git("commit", "-qam", "Correct Galdor");

  assert.is(npm("ci:rebuild", "--", "paper").status, 1);
  assert.is(npm("ci:rebuild", "--", "example").status, 0);
  assert.match(box.read("reports/example/README.md"), "A given share of deaths recorded is used for Galdor");
  const { status, stdout, stderr } = npm("ci:summary", "--", "HEAD~1", "example");
  assert.is(status, 0, stderr);
  assert.match(stdout, /## Analysis example\n[\s\S]*\| Galdor (\| [\d,]+ ){4}\| \+100% \|/);
  assert.is(box.git("status", "--porcelain"), "");
  assert.match(npm("ci:summary", "--", "0".repeat(40)).stdout, "no base commit");
  assert.is(npm("ci:summary", "--", "a".repeat(40)).status, 0, "the base of a force-push is gone");
});

test.run();
