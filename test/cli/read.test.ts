// The command `read`, its questions, and saved readings.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { demography, OWN_TABLES } from "../support/invented.ts";
import { sandbox } from "../support/sandbox.ts";
import { CTRL_C, inTerminal, typing } from "../support/terminal.ts";

const FOREIGN = "Land;Geschlecht;Datum;Fälle;Tote\nItaly;m;13.05.2020;7000;300\nItaly;w;13.05.2020;6000;200\n";
const CHOICES = ["--deaths-column", "Tote", "--sum", "Geschlecht"];
const ANSWERS = [
  [/Which column has the deaths/, /^Tote/],
  [/What is to be done/, /add them up/],
];
const boxWith = (files) => sandbox({ ...demography(["Italy"]), ...files });
const estimate = (...flags) => ["estimate", "--deaths", "in.csv", ...OWN_TABLES, ...flags];
const deathsIn = (box, ...flags) => box.rows(...estimate(...flags))[0].deaths;
const savedIn = (box, name = "in.csv") => JSON.parse(box.read(`${name}.read.json`));

test("an error lists the columns that could be meant, each with its flag and some values", () => {
  const box = boxWith({ "in.csv": FOREIGN });
  box.fails(1, estimate(), /has the deaths\?\n +--deaths-column Tote +200\n +--deaths-column 'Fälle' +6000\n/);
  box.fails(
    1,
    estimate("--deaths-column", "Tote"),
    /--sum Geschlecht .*\n +--where Geschlecht=m .*\n +--where Geschlecht=w/,
  );
  assert.is(deathsIn(box, ...CHOICES), 500);
});

test("counting rows is offered for a list of deaths, and columns as places for a row a day; never for a plain series", () => {
  const offered = (text) =>
    boxWith({ "in.csv": text })
      .try(...estimate())
      .stderr.match(/--counts rows|--columns-are/g);
  const days = ["2020-04-01", "2020-04-02", "2020-04-03", "2020-04-04"];
  const file = (header, rows) => [header, ...rows].join("\n");
  assert.equal(
    offered(
      file(
        "dzień,zgony",
        days.map((day, at) => `${day},${at}`),
      ),
    ),
    null,
  );
  assert.equal(
    offered(
      file(
        "dzień,Nord,Sud",
        days.map((day, at) => `${day},${at},3`),
      ),
    ),
    ["--columns-are"],
  );
  const list = [0, 0, 0, 1, 2, 2, 3, 3, 3, 3].map((day, at) => `${days[day]},${60 + (at % 4)},Nord`);
  assert.equal(offered(file("dzień,wiek,powiat", list)), ["--counts rows"]);
});

test("only the user's choices are saved; their use is said, and flags win over them", () => {
  const box = boxWith({ "in.csv": FOREIGN });
  const { stdout } = box.run("read", "in.csv", ...CHOICES);
  assert.match(stdout, /used +2 +500\n +filtered out +0 +0\n +left out +0 +0\n +in the file +2 +500/);
  box.fails(1, estimate(), /Tote/);

  box.run("read", "in.csv", ...CHOICES, "--save");
  assert.equal(savedIn(box), { columns: { deaths: "Tote" }, sum: ["Geschlecht"] });
  assert.match(box.run(...estimate()).stderr, /The saved reading in.csv.read.json is used: .*"deaths": "Tote"/);
  assert.equal([deathsIn(box, "--where", "Geschlecht=w"), deathsIn(box)], [200, 500]);
  assert.match(box.run("explain", "Italy", "--analysis", "estimate").stdout, /line 3: Italy, w +200/);
});

test("in a terminal, the answers are shown with their total, and then saved", async () => {
  const box = boxWith({ "in.csv": FOREIGN });
  const wrong = [[/the deaths/, /^Fälle/], ANSWERS[1], [/Is this right/, /ask me again/]];
  const { status, screen } = await inTerminal(
    box,
    ["read", "in.csv"],
    [[/What does in.csv contain/, /^deaths$/], ...wrong, ...ANSWERS, [/Is this right/, /^Yes/]],
  );
  assert.is(status, 0, screen);
  assert.match(screen, /used +2 +13,000[\s\S]*Italy +2020-05-13 +500[\s\S]*used +2 +500/);
  assert.equal(savedIn(box), { columns: { deaths: "Tote" }, sum: ["Geschlecht"] });
  assert.is((await inTerminal(box, ["read", "in.csv"], [])).status, 0);
});

test("Ctrl-C saves nothing, at the first question or the last", async () => {
  const box = boxWith({ "in.csv": FOREIGN });
  const before = box.snapshot();
  for (const answers of [[[/the deaths/, CTRL_C]], [...ANSWERS, [/Is this right/, CTRL_C]]]) {
    const { status, screen } = await inTerminal(box, ["read", "in.csv", "--as", "deaths"], answers);
    assert.equal([status, box.snapshot()], [1, before]);
    assert.match(screen, "Nothing was saved.");
  }
});

test("nothing is asked in CI, even in a terminal", async () => {
  const { status, screen } = await inTerminal(boxWith({ "in.csv": FOREIGN }), ["read", "in.csv"], [], { CI: "true" });
  assert.is(status, 1);
  assert.match(screen, "--deaths-column Tote");
});

test("report asks about each of its files, and goes on to the report", async () => {
  const box = boxWith({ "in.csv": FOREIGN });
  const people = OWN_TABLES[OWN_TABLES.indexOf("--population") + 1];
  box.write(people, box.read(people).replace(/^.*/, "place,age,Leute").replaceAll("\n", ",1\n").replace(",1", ",Nr"));
  const yes = [/Is this right/, /^Yes/];
  const answers = [...ANSWERS, yes, [/the population/, /^Leute/], yes];
  const { status, screen } = await inTerminal(box, ["report", "in.csv", ...OWN_TABLES], answers);
  assert.is(status, 0, screen);
  assert.match(box.read("reports/in/README.md"), "500 recorded deaths");
  assert.equal(savedIn(box, people), { columns: { population: "Leute" } });
});

test("the kind of file, the line of the header and the name of the one place can be answered too", async () => {
  const box = boxWith({
    "in.csv": "Stand,2020\nDag,Doden\n2020-05-12,4\n2020-05-13,9\n",
    "in.csv.read.json": '{ "headerRows": [1] }',
  });
  const { status, screen } = await inTerminal(
    box,
    ["read", "in.csv"],
    [
      [/What does in.csv contain/, /^deaths$/],
      [/the deaths/, /the header is on another line/],
      [/Which line/, /^line 2/],
      [/the deaths/, /^Doden/],
      [/the place/, /one place/],
      [/Which place/, typing("Italy")],
      [/Is this right/, /^Yes/],
    ],
  );
  assert.is(status, 0, screen);
  assert.is(deathsIn(box), 9);
});

test("a saved reading that is broken is named, and a file of another kind is recognised", () => {
  const box = boxWith({ "in.csv": "a,b\nx,y\n" });
  const { status, stdout } = box.try("read", "in.csv");
  assert.is(status, 1);
  assert.match(stdout, "header (line 1): a | b");
  box.write("in.csv.read.json", '{\n  "sum": ["a"],\n}\n');
  box.fails(1, ["read", "in.csv", "--save"], /in.csv.read.json, near line 2/);
  box.write("in.csv.read.json", '\ufeff{ "summ": [] }');
  box.fails(1, estimate(), /in.csv.read.json.*"summ".*"sum"/);
  assert.match(box.run("read", OWN_TABLES[OWN_TABLES.indexOf("--life-table") + 1]).stdout, "is read as life-table");
});

test("a saved reading is a tracked input of a project", () => {
  const box = boxWith({ "in.csv": FOREIGN });
  box.run("read", "in.csv", ...CHOICES, "--save");
  box.run("init", ".", "--deaths", "in.csv", ...OWN_TABLES);
  box.run("run", "--until", "07-uncertainty");
  assert.is(box.rows("show", "summary")[0].deaths, 500);
  box.edit("data/deaths.csv.read.json", '"sum"', '"where": { "Geschlecht": "m" }, "sum"');
  box.run("run");
  assert.is(box.rows("show", "summary")[0].deaths, 300);
  assert.match(box.read("reports/main/manifest.json"), "data/deaths.csv.read.json");
  assert.is(box.rows("show", "left_out").find(({ role }) => role === "deaths").reason, "filtered out");
});

test.run();
