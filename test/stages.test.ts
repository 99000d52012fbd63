// What each stage reads and writes, on invented data.

import { from } from "arquero";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { estimateInfections, SALJE_IFR, scaleIfr, VERITY_IFR } from "../src/index.ts";
import { attach } from "../src/tables/verbs.ts";
import { PEOPLE, projectFiles } from "./support/invented.ts";
import { copyOf, nearRelative, once, parseCsv, sandbox } from "./support/sandbox.ts";

const READERS = ["01c-demography", "01d-ifr-sets", "02-clean", "02b-evidence"];
const UNTIL = ["--until", "sensitivity"];

const original = once(() => {
  const box = sandbox(projectFiles(["Peru", "Italy", "France"], 'compareIfr: [{ ifr: "salje" }], top: 3'));
  box.run("run", ...UNTIL);
  return box;
});
const built = () => copyOf(original());
function lifeTableOf(box, place) {
  const own = parseCsv(box.read("life.csv")).filter((row) => row.place === place);
  return { ages: own.map(({ age }) => age), ex: own.map(({ ex }) => ex) };
}

test("a change of top reads no source again, and estimates nothing again", () => {
  const box = built();
  box.edit("pipeline.config.ts", "top: 3", "top: 1");
  assert.equal(box.ran(...UNTIL), [
    "02d-featured",
    "02-clean/groups",
    "06b-by-age",
    "07b-summary",
    "07-uncertainty/groups",
    "07d-warnings",
    "08-sensitivity",
    "08-sensitivity/scenario-warnings",
  ]);
});

test("an extra source, or another credit, leaves the other sources unread", () => {
  const box = built();
  box.write("notes.csv", "a\n1\n");
  box.edit(
    "pipeline.config.ts",
    'sources: { deaths: { file: "deaths.csv"',
    'sources: { notes: { file: "notes.csv", decimal: "comma" }, deaths: { credit: "Invented", file: "deaths.csv"',
  );
  box.edit("pipeline.config.ts", "top: 3", 'top: 3, extraSources: ["notes"]');
  assert.equal(box.ran(...UNTIL), ["01-fetch", "01b-sort-sources"]);
});

test("a stage's name stands for its parts", () => {
  const box = built();
  assert.equal(
    box.ran("--force", "clean", ...UNTIL).filter((name) => READERS.includes(name)),
    READERS.slice(0, 3),
  );
  box.remove("data/derived");
  box.run("run", "--until", "clean");
  assert.equal(
    box.rows("show", "places").map(({ featured }) => featured),
    [true, true, true],
  );
  assert.equal(box.rows("show", "left_out"), []);
});

test("a scenario's scaled IFRs can be seen, and are the library's", () => {
  const box = original();
  const shown = box.rows("show", "scaled_ifr_by_choice", "--where", "ifr_set=salje", "--where", "place=Peru");
  const tables = { reference: lifeTableOf(box, "France"), target: lifeTableOf(box, "Peru") };
  assert.equal(
    shown.map(({ ifr }) => ifr),
    scaleIfr({ ifr: SALJE_IFR, mapping: "grid", ...tables }).groups.central,
  );
});

test("the stages and the library give the same estimate and bounds under every split", () => {
  const box = built();
  const observed = [
    { age: 0, count: 3 },
    { age: 45, count: 20 },
    { age: 75, count: 60 },
  ];
  box.write("ages.csv", `place,age,deaths\n${observed.map(({ age, count }) => `Peru,${age},${count}`).join("\n")}\n`);
  box.edit("pipeline.config.ts", "sources: { deaths: {", 'sources: { ages: { file: "ages.csv" }, deaths: {');
  box.edit("pipeline.config.ts", 'deaths: "deaths",', 'deaths: "deaths", deathsByAge: "ages",');
  const config = box.read("pipeline.config.ts");
  const place = {
    reference: lifeTableOf(box, "China"),
    target: lifeTableOf(box, "Peru"),
    population: PEOPLE,
    observed,
  };

  for (const split of ["pattern", "rates", "equal-risk", "observed"]) {
    box.write("pipeline.config.ts", config.replace("top: 3", `split: "${split}", recorded: 0.8`));
    box.run("run", "--until", "uncertainty");
    const [row] = box.rows("show", "summary", "--where", "place=Peru");
    const { infections } = estimateInfections({
      ...place,
      deaths: row.deaths,
      recorded: 0.8,
      ifr: VERITY_IFR,
      mapping: "grid",
      split,
    });
    nearRelative(row.infections, infections.central, 1e-12, split);
    nearRelative(row.infections_lower, infections.lower, 1e-12, split);
    nearRelative(row.infections_upper, infections.upper, 1e-12, split);
  }
});

test("tables of no use are left out of listings and the graph, and are empty when asked for by name", () => {
  const box = built();
  const listed = box.rows("show").map(({ table }) => table);
  const graph = box.run("graph").stdout;
  for (const table of ["variants", "surveys", "recovery", "undercount", "claims"]) {
    assert.not.ok(listed.includes(table), table);
    assert.not.match(graph, new RegExp(`(reads|writes) .*\\b${table}\\b`));
    assert.equal(box.rows("show", table), []);
  }
  assert.ok(listed.includes("falls"), "an empty table that is of use stays");
  assert.match(box.run("show", "variants", "--format", "csv").stdout, /^place,ifr_set,mapping,split,/);
  assert.equal(JSON.parse(box.run("log", "variants", "--json").stdout), []);
});

test("show groups the tables by step, and lists those that only carry data with --all or as JSON", () => {
  const box = original();
  const [usual, all] = [box.run("show").stdout, box.run("show", "--all").stdout];
  assert.match(
    usual,
    /^02-clean\n {2}life_expectancy .*\n(?: {2}.*\n)* {2}group_places .*\n(?: {2}.*\n)*03-ungroup\n/m,
  );
  for (const table of ["count_files", "count_lines", "counts_left_out", "scaled_ifr_by_choice"]) {
    assert.not.match(usual, table);
    assert.match(all, table);
    assert.ok(box.rows("show").some((row) => row.table === table));
  }
  assert.equal(Object.keys(box.rows("show")[0]), ["table", "stage", "version", "rows", "hash", "description"]);
});

test("of several profiles of deaths by age, the latest up to the place's last day is used", () => {
  const box = built();
  const profiles = { "2020-04-01": 1, "2020-05-10": 2, "2020-06-01": 3 };
  const rows = Object.entries(profiles).flatMap(([date, young]) => [
    `Peru,${date},0-59,${young}`,
    `Peru,${date},60+,9`,
  ]);
  box.write("ages.csv", `place,date,age,deaths\n${rows.join("\n")}\n`);
  box.edit("pipeline.config.ts", "sources: { deaths: {", 'sources: { ages: { file: "ages.csv" }, deaths: {');
  box.edit("pipeline.config.ts", 'deaths: "deaths",', 'deaths: "deaths", deathsByAge: "ages",');
  box.run("run", "--until", "clean");
  assert.equal(
    box.table("observed_deaths").map(({ deaths }) => deaths),
    [2, 9],
  );
});

test("a lost join key is an error that names it, and a missing value is not", () => {
  const left = from([{ place: "A" }, { place: "B" }]);
  assert.throws(() => attach(left, from([{ place: "A", rate: 1 }]), "place", "rate"), /no rate for place B/);
  const right = from([
    { name: "B", rate: null },
    { name: "A", rate: 2 },
  ]);
  assert.equal(attach(left, right, { place: "name" }, "rate").objects(), [
    { place: "A", rate: 2 },
    { place: "B", rate: null },
  ]);
  assert.equal(attach(left.filter("d.place === 'B'"), right.orderby("name"), { place: "name" }, "rate").objects(), [
    { place: "B", rate: null },
  ]);
});

test("a project's stage that drops a place stops the run", () => {
  const box = built();
  box.write(
    "stages/05-split-deaths.ts",
    `import { defineStage, tables } from "demoscale";
    export default defineStage({
      description: "Equal shares", inputs: [tables.scaledIfr], outputs: [tables.deathShares],
      run: ({ tables }) => ({ tables: { death_shares: tables.scaled_ifr.filter("d.place !== 'Peru'")
        .derive({ split: "'equal'", share: "1 / 9", share_lower: "1 / 9", share_upper: "1 / 9" }) } }),
    });`,
  );
  box.fails(1, ["run", ...UNTIL], /06-estimate\/infections failed.*no per_death for place Peru/);
});

test.run();
