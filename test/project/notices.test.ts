// A run has one list of notices, and every command and page draws on it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectFiles } from "../support/invented.ts";
import { copyOf, once, sandbox } from "../support/sandbox.ts";

const warning = (text) =>
  `export default { description: "", inputs: [], outputs: [], run: ({ warn }) => void warn(${text}) };`;

const original = once(() => {
  const box = sandbox({ ...projectFiles(["Peru"]), "stages/11-mine.ts": warning('"Mind <this>."') });
  box.write("deaths.csv", `${box.read("deaths.csv")}Atlantis,2020-05-13,500,9000\nWorld,2020-05-13,1220,17100\n`);
  box.run("run");
  return box;
});

test("run --json has each notice with its code, and what it is about", () => {
  const { notices } = JSON.parse(copyOf(original()).run("run", "--json").stdout);
  const { message, ...lost } = notices.find(({ code }) => code === "deaths-left-out");
  assert.equal(lost, { code: "deaths-left-out", level: "warning", file: "deaths.csv", line: 5, places: ["Atlantis"] });
  assert.match(message, /^Left out 500 deaths.*"borrow" in the config/);
  assert.equal(notices.find(({ code }) => code === "totals-left-out").places, ["World"]);
  assert.equal(notices.find(({ code }) => code === "stage-warning").message, "Mind <this>.");
});

test("the terminal and the report have the same warnings, whichever command builds", () => {
  const box = copyOf(original());
  const warningsOf = (...args) => box.run(...args).stderr.match(/^warning: (?!Source).*/gm);
  const all = warningsOf("run");
  for (const args of [
    ["export", "out"],
    ["site", "site"],
    ["archive", "a.zip"],
  ])
    assert.equal(warningsOf(...args), all, args[0]);
  const report = box.read("reports/main/README.md");
  for (const text of ["Left out 500 deaths", "Mind &lt;this&gt;."]) assert.match(report, text);
});

test("a changed warning changes the report, and a kept copy does not", () => {
  const box = copyOf(original());
  const before = box.snapshot("reports");
  box.write("reports/main/summary.csv", "Mine");
  assert.ok(JSON.parse(box.run("run", "--json").stdout).notices.some(({ code }) => code === "copy-kept"));
  assert.equal(box.snapshot("reports"), before);
  box.write("stages/11-mine.ts", warning('{ code: "mine", message: "Mind that." }'));
  assert.match(box.run("run", "--json").stdout, '"code": "mine"');
  assert.match(box.read("reports/main/README.md"), "Mind that.");
});

test("a summary of changes has the warnings that are new, and not those whose counts have moved", () => {
  const box = copyOf(original());
  box.write(".gitignore", "data/derived\n");
  box.git("init", "-q");
  box.git("add", "-A");
  box.git("commit", "-qm", "first");
  const codes = () =>
    JSON.parse(box.run("changes", "--format", "json").stdout).analyses[0].notices.map(({ code }) => code);
  box.edit("deaths.csv", "13,500,", "13,501,");
  assert.equal(codes(), []);
  box.write("deaths.csv", `${box.read("deaths.csv")}Lemuria,2020-05-13,50000,900000\n`);
  assert.equal(codes(), ["deaths-left-out"]);
});

test("pin refuses a file for its own fault, and not for that of a file with a longer name", () => {
  const box = copyOf(original());
  box.edit("pipeline.config.ts", 'file: "life.csv"', 'path: "life.csv"');
  box.write("data/raw/life.csv", "no,life,table\n1,2,3\n");
  box.fails(1, ["pin", "life"], /data\/raw\/life.csv, line 1/, /Nothing in the project was changed/);
  box.write("data/raw/life.csv", box.read("life.csv"));
  box.edit("pipeline.config.ts", 'file: "deaths.csv"', 'file: "data/raw/life.csv.deaths.csv"');
  box.write("data/raw/life.csv.deaths.csv", "place,date,total_deaths\nPeru,2020-05-13,many\n");
  assert.match(box.run("pin", "life").stderr, "stops for another reason");
});

test.run();
