// One command from a file to a report, and what the terminal shows.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inOrderOfImportance } from "../../src/analysis/importance.ts";
import { approximate } from "../../src/common/format.ts";
import { deathsCsv, demography, OWN_TABLES, projectFiles } from "../support/invented.ts";
import { once, parseCsv, realTest, sandbox } from "../support/sandbox.ts";

const REGIONS = Array.from({ length: 25 }, (_, index) => `Region ${index + 1}`);
const regions = (options) => sandbox({ ...demography(REGIONS), "north.csv": deathsCsv(REGIONS) }, options);
const totalOf = (rows) => rows.reduce((sum, { infections }) => sum + infections, 0);

test("report opens with the title and the total of every region, and ends with the page to open", () => {
  const box = regions();
  const { stdout, stderr } = box.run("report", "north.csv", ...OWN_TABLES, "--title", "The <North> & us");
  const expected = box.rows("estimate", "--deaths", "north.csv", ...OWN_TABLES, "--method", "refined");
  const [title, , , , answer] = box.read("reports/north/README.md").split("\n");
  assert.is(title, "# The &lt;North&gt; &amp; us, up to 13 May 2020");
  assert.match(answer, `${approximate(totalOf(expected))} people had been infected in all 25 places`);
  assert.is(totalOf(parseCsv(box.read("reports/north/summary.csv"))), totalOf(expected));
  assert.match(stderr, "The method refined was chosen");
  assert.match(box.read("reports/north/README.md"), "It shows 10 of the 25 places.");
  box.fails(2, ["explain", "Region 1", "--analysis", "north"], "--analysis estimate");
  assert.match(stdout, /\nOpen reports.north.index\.html\n$/);
});

test("a report made with published says that the method is far too low, and never replaces other files", () => {
  const box = regions();
  box.write("mine/README.md", "Mine");
  const args = ["report", "north.csv", ...OWN_TABLES, "--method", "published", "--out"];
  box.fails(1, [...args, "mine"], "mine");
  box.run(...args, "theirs");
  assert.match(box.read("theirs/README.md").split("\n").slice(0, 7).join(" "), "This method is usually far too low");
  assert.is(box.read("mine/README.md"), "Mine");
});

realTest("report takes corrected, or calibrated with a survey", () => {
  const box = regions({ mirror: true });
  box.edit("people.csv", /^"China".*\n/gm, "");
  const args = ["report", "north.csv", "--borrow", "Spain", "--population", "people.csv"];
  assert.match(box.run(...args).stderr, "The method corrected was chosen");
  box.write("survey.csv", "place,date,prevalence,lower,upper\nRegion 1,2020-04-20,0.01,0.008,0.012\n");
  box.edit("north.csv", /^("Region 25",[\d-]+),\d+/gm, "$1,0");
  assert.match(box.run(...args, "--calibrate", "survey.csv").stderr, "The method calibrated was chosen");
  assert.not.match(box.table("summary", "estimate").at(-1).flags, "mostly-unrecorded");
  assert.match(box.read("reports/north/README.md"), "The method is `calibrated`");
});

const project = once(() => {
  const box = sandbox(projectFiles(["Aland", "The Long Republic of Bland"]));
  box.run("run");
  return box;
});

test("a run with nothing to do has one line about its stages, and --verbose lists them", () => {
  assert.equal(
    project()
      .run("run")
      .stderr.match(/^.*(stages|\d\d-[a-z]).*$/gm).length,
    1,
  );
  assert.ok(
    project()
      .run("run", "--verbose")
      .stderr.match(/^\d\d.* up to date$/gm).length >= 10,
  );
});

test("a table fits the terminal and says what it leaves out, and CSV is always whole", () => {
  const box = project();
  const csv = box.run("show", "summary", "--format", "csv").stdout;
  box.env.COLUMNS = "60";
  const narrow = box.run("show", "summary");
  assert.is(box.run("show", "summary", "--format", "csv").stdout, csv);
  delete box.env.COLUMNS;
  const [, , ...table] = narrow.stdout.split("\n");
  assert.ok(table.every((line) => line.length <= 60));
  assert.match(table[0], /^place +deaths +infections/);
  assert.match(narrow.stderr, /\d+ more columns did not fit: iso3/);
});

test("explain without a place adds the places up", () => {
  const total = totalOf(project().table("summary"));
  assert.match(project().run("explain").stdout, new RegExp(`Infections: \\d+ \\+ \\d+ = ${total.toFixed(0)} `));
});

test("warnings come once, and impossible results first", () => {
  const [small, serious, impossible] = ["falling-counts", "partial-deaths", "below-confirmed"].map((code, at) => ({
    code,
    level: "warning",
    message: `Any words ${at}`,
  }));
  assert.equal(inOrderOfImportance([small, serious, small, impossible]), [impossible, serious, small]);
});

test("the command in a report prints that report's numbers, whichever file was estimated since", () => {
  const box = sandbox({
    ...demography(["Peru", "Chile"]),
    "a.csv": deathsCsv(["Peru"]),
    "b.csv": deathsCsv(["Chile"]),
  });
  for (const name of ["a", "b"]) box.run("report", `${name}.csv`, ...OWN_TABLES, "--out", name);
  const [, command] = /`demoscale (show [^`]*)`/.exec(box.read("a/README.md"));
  assert.equal(
    box.rows(...command.split(" ")).map(({ place }) => place),
    ["Peru"],
  );
});

test("a sum of weeks or of rows cites all its lines", () => {
  const rows = (lines) => `${lines.join("\n")}\n`;
  const box = sandbox({
    ...demography(["Peru"]),
    "weeks.csv": rows(["place,date,new_deaths", "Peru,2020-04-05,3", "Peru,2020-04-12,9", "Peru,2020-04-19,5"]),
    "rows.csv": rows(["place,date", "Peru,2020-04-05", "Peru,2020-04-06", "Peru,2020-04-05", "Peru,2020-04-06"]),
  });
  for (const [file, cited, ...flags] of [
    ["weeks.csv", /lines 2–4: Peru +17\n/],
    ["rows.csv", /lines 2–5: Peru +4\n/, "--counts", "rows"],
  ]) {
    box.run("estimate", "--deaths", file, ...OWN_TABLES, ...flags);
    const { stdout } = box.run("explain", "Peru", "--analysis", "estimate");
    assert.match(stdout, cited);
    assert.not.match(stdout, "daily");
  }
});

test.run();
