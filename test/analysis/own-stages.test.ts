// A project's stage is used, or the run says that it is not; and what it makes is checked like any other estimate.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { demography, projectFiles } from "../support/invented.ts";
import { nearRelative, ROOT, sandbox } from "../support/sandbox.ts";

function replace(box, path, from, to) {
  box.write(`stages/${path}.ts`, readFileSync(join(ROOT, `stages/${path}.ts`), "utf8"));
  if (from) box.edit(`stages/${path}.ts`, from, to);
}

const noticesOf = (box, ...flags) => JSON.parse(box.run("run", "--json", ...flags).stdout).notices;
const codesOf = (...given) => noticesOf(...given).map(({ code }) => code);

test("an estimate outside its own bounds is flagged on the last day, and named on any other", () => {
  const box = sandbox(projectFiles(["Peru"]));
  replace(box, "06-estimate/infections", "* d.per_death", "* d.per_death * 9");
  assert.ok(codesOf(box, "--until", "uncertainty").includes("outside-bounds"));
  replace(box, "06-estimate/infections", "* d.per_death", "* d.per_death * (d.deaths < 100 ? 9 : 1)");
  const [notice] = noticesOf(box, "--until", "07-uncertainty/check-bounds");
  assert.equal([notice.code, notice.places], ["estimates-outside-bounds", ["Peru"]]);
  assert.match(notice.message, "Peru on 2020-04-01");
});

test("a file in whose place the method runs a built-in one gets a warning, unless the project has that file too", () => {
  const box = sandbox(projectFiles(["Peru", "Chile"], 'method: "corrected", ifr: "verity", recorded: 0.8'));
  const until = ["--until", "uncertainty"];
  replace(box, "06-estimate/infections");
  assert.is(
    noticesOf(box, ...until).find(({ code }) => code === "stage-not-run").file,
    "stages/06-estimate/infections.ts",
  );
  const [before] = box.table("groups");

  // A group's interval follows the project's own estimates and bounds.
  replace(box, "06-estimate/corrected-infections", "correctedBound(d", "2 * correctedBound(d");
  replace(box, "07-uncertainty/corrected-bounds", /correctedBound\(d/g, "2 * correctedBound(d");
  assert.not.ok(codesOf(box, ...until).includes("stage-not-run"));
  for (const column of ["infections", "infections_lower", "infections_upper"])
    nearRelative(box.table("groups")[0][column], 2 * before[column], 0.01, column);
});

function regions(survey) {
  return sandbox({
    ...demography(["Peru"]),
    "deaths.csv":
      "place,date,total_deaths,population\nCosta,2020-04-01,100,3e6\nCosta,2020-05-01,900,3e6\nSierra,2020-04-01,20,3e6\nSierra,2020-05-01,600,3e6\n",
    "excess.csv": "place,date,excess,excess_lower,excess_upper,recorded_deaths\nPeru,2020-05-01,6000,5000,7000,1500\n",
    "survey.csv": `place,date,prevalence,lower,upper\n${survey}\n`,
    "pipeline.config.ts": `export default {
      sources: Object.fromEntries(["deaths", "life", "people", "excess", "survey"].map((name) => [name, { file: name + ".csv" }])),
      analyses: { main: { sources: { deaths: "deaths", lifeTable: "life", population: "people", excessDeaths: "excess", calibration: "survey" }, ifr: "verity", borrow: "Peru", scenarios: { again: { ifr: "verity" } } } },
    };`,
  });
}

test("calibrated uses a project's stage 05 for the country too, also in a scenario", () => {
  const box = regions("Costa,2020-04-24,10%,8%,12%");
  const perDeath = () => {
    box.run("run", "--until", "sensitivity");
    const [{ per_death }] = box.table("country_per_death");
    // The regions borrow their country's life table and ages.
    nearRelative(per_death, box.table("per_death")[0].per_death, 1e-12);
    const [main, again] = ["main", "again"].map(
      (name) => box.table("scenarios").find(({ scenario }) => scenario === name).infections,
    );
    assert.is(again, main);
    return per_death;
  };
  const builtIn = perDeath();
  replace(box, "05-split-deaths", '"d.at_risk",', '"d.at_risk * (100 - d.age)",');
  assert.ok(perDeath() > 1.1 * builtIn);
});

test("a repeated round is an error, and one that the result contradicts is flagged with its line", () => {
  regions("Costa,2020-04-24,10%,8%,12%\ncosta,2020-04-24,0.1,0.08,0.12").fails(
    1,
    ["run"],
    /survey.csv, line 3: this round repeats the one on line 2/,
  );
  const flagsWith = (survey) => {
    const box = regions(survey);
    box.run("run", "--until", "uncertainty");
    return box.table("flags").filter(({ flag }) => flag === "surveys-disagree");
  };
  const [{ place, detail }, ...others] = flagsWith("Costa,2020-04-24,0.1%,0.05%,0.2%");
  assert.equal([place, others], ["Costa", []]);
  assert.match(detail, /line 2 found 0.050% to 0.20%.*false positives/);
  assert.equal(flagsWith("Costa,2020-04-24,10%,8%,12%"), []);
});

test("deaths that end early and were later revised are flagged", () => {
  const box = regions("Costa,2020-04-24,10%,8%,12%");
  box.write(
    "excess.csv",
    "place,date,excess,recorded_deaths\nCosta,2020-05-01,4000,4000\nCosta,2020-12-31,9000,9000\nSierra,2020-05-01,600,600\nSierra,2020-12-31,2000,2000\n",
  );
  box.run("run", "--until", "uncertainty");
  assert.equal(
    box.table("flags").filter(({ flag }) => flag === "partial-deaths"),
    [
      {
        place: "Costa",
        flag: "partial-deaths",
        detail: "the file has 900 deaths on 2020-05-01, and the file of excess deaths has 4,000 recorded",
      },
    ],
  );
});

test.run();
