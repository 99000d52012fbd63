// The longer checks on the files in the mirror.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findCountry } from "../../src/inputs/places/countries.ts";
import { scaleIfr } from "../../src/model/index.ts";
import { ifrSetsOf, lifeTablesOf } from "../../src/tables/views.ts";
import { builtIn } from "../support/built-in.ts";
import { MIRROR, nearRelative, parseCsv, realTest, sandbox, sharedProject, unpinnedTest } from "../support/sandbox.ts";

const box = sharedProject();
const [paper, july, world] = ["paper", "july-2020", "world"].map((name) => builtIn(name));

realTest("july-2020 picks its own ten countries, and its titles follow the data", () => {
  const featured = july()("places", "featured=true").map(({ place }) => place);
  assert.equal(
    featured.filter(
      (place) =>
        !paper()("summary")
          .slice(0, 10)
          .some((row) => row.place === place),
    ),
    ["Mexico", "India", "Peru"],
  );
  for (const id of ["1", "2", "3", "s3", "s4", "s5", "s6", "s8"]) {
    const svg = box.read(`reports/july-2020/figures/figure-${id}.svg`);
    assert.ok(svg.includes("22 July 2020") && svg.includes(">Mexico") && !/13 May|Belgium/.test(svg), id);
  }
});

realTest("july-2020 agrees with the article's abstract, but for the lower bound of the ratio", () => {
  assert.equal(
    july()("claims").map(({ agrees }) => agrees),
    [true, false, true, true, true, true, true],
  );
  assert.match(box.read("reports/july-2020/README.md"), "checked against the abstract of [the journal article]");
});

realTest("China's peak is that of January, and not that of the deaths reported on 17 April", () => {
  builtIn("global-2020")();
  assert.match(
    box.read("reports/global-2020/figures/figure-curves.vl.json"),
    /"China †","nameTop":-?\d+,"note":"Peak on \d+ Jan/,
  );
});

realTest("the refined method: at most 3 countries below their cases, and a survey error of 1.8 or less", () => {
  const [refined] = world()("validation", "ifr_set=verity", "mapping=continuous", "split=equal-risk", "lag=0");
  assert.equal([refined.survey_countries, refined.age_countries], [14, 31]);
  assert.ok(refined.below_confirmed <= 3 && refined.survey_error <= 1.8);
  const summary = world()("summary");
  assert.is(summary.filter(({ deaths, ratio }) => deaths >= 100 && ratio < 1).length, refined.below_confirmed);
  assert.equal(
    world()("methods", "method=published").map((row) => row.infections),
    july()("summary").map((row) => row.infections),
  );
});

realTest("all 201 countries get finite, positive, ordered IFRs from every built-in set under both mappings", () => {
  const [tables, sets] = [lifeTablesOf(world()("life_expectancy")), ifrSetsOf(world()("ifr_sets"), "verity")];
  assert.equal([tables.size, sets.map(({ reference }) => reference)], [201, ["China", "France", "France", "France"]]);
  for (const [place, target] of tables) {
    assert.is(findCountry(place).name, place);
    for (const { name, groups, reference } of sets) {
      for (const mapping of ["grid", "continuous"]) {
        const { central, lower, upper } = scaleIfr({
          ifr: groups,
          mapping,
          reference: tables.get(reference),
          target,
        }).groups;
        assert.ok(
          central.every((ifr, age) => lower[age] > 0 && lower[age] <= ifr && ifr <= upper[age] && upper[age] <= 1),
          `${place}, ${name}, ${mapping}`,
        );
      }
    }
  }
});

realTest("a config needs no pins to name the method corrected, or WHO's excess deaths", () => {
  const project = sandbox({ "deaths.csv": "place,date,total_deaths\nItaly,2020-12-31,50000\n" }, { mirror: true });
  project.run("init", ".", "--deaths", "deaths.csv", "--method", "refined");
  project.edit("pipeline.config.ts", '"refined"', '"corrected"');
  const undercount = () => {
    project.run("run", "--until", "uncertainty");
    return project.rows("show", "undercount")[0];
  };
  assert.equal([undercount().date, project.rows("show", "pooled_choices").length], ["2020-12-28", 8]);
  project.edit("pipeline.config.ts", 'deaths: "deaths"', 'deaths: "deaths", excessDeaths: "who"');
  const { date, excess, undercount: factor } = undercount();
  assert.equal([date, factor], ["2020-12-31", excess / 50000]);
});

const jhu = (folder) =>
  ["deaths", "confirmed"].flatMap((kind) => [
    `--${kind}`,
    join(MIRROR, `jhu/${folder}/time_series_covid19_${kind}_global.csv`),
  ]);
const sample = (name) => ["--deaths", join(MIRROR, name)];
const AS_THEY_ARE = {
  "JHU of May 2020": [jhu("2020-05-13"), "2020-05-13"],
  "JHU of July 2020": [jhu("2020-07-22"), "2020-07-22"],
  "JHU of 2023": [jhu("2023-03-09"), "2023-03-09"],
  OWID: [sample("samples/owid-full_data-2020-05-23.csv"), "2020-05-23"],
  WHO: [sample("samples/who-global-data-2020-06-25.csv"), "2020-06-25"],
  ECDC: [sample("samples/ecdc-casedistribution-2020-05-18.csv"), "2020-05-18"],
};
for (const [name, [flags, date]] of Object.entries(AS_THEY_ARE)) {
  unpinnedTest(`${name} gives estimates as it is`, () => {
    const rows = box.rows("estimate", ...flags);
    assert.ok(rows.length > 175);
    assert.equal([rows[0].iso3, rows[0].date, rows[0].ratio > 0], ["USA", date, true]);
    // The model is linear, so every source must give the same infections for each death.
    nearRelative(rows[0].crude_ifr, paper()("summary", "iso3=USA")[0].crude_ifr, 1e-12);
    const unknown = box
      .rows("show", "left_out", "--analysis", "estimate")
      .filter(({ reason }) => reason.startsWith("unknown"));
    assert.equal(
      unknown.filter((row) => !/international|olympics|undefined|^Other|^England/i.test(row.name)),
      [],
    );
  });
}

unpinnedTest("US counties borrow the US life table, and keep their own populations", () => {
  const rows = box.rows("estimate", ...sample("jhu/2020-05-13/time_series_covid19_deaths_US.csv"));
  assert.ok(rows.length > 3200 && rows.some(({ population, infections }) => population === null && infections > 0));
  assert.equal([rows[0].life_table, rows[0].prevalence], ["US", rows[0].infections / rows[0].population]);
  assert.is(rows.find(({ iso3 }) => iso3 === "PRI").life_table, "Puerto Rico");
});

unpinnedTest("a published table of undercount ratios and a pooled IFR set can be used as they are", () => {
  const flags = [...jhu("2020-05-13"), "--ifr", "brazeau", "--reference", "France"];
  const ratios = join(MIRROR, "samples/karlinsky-kobak-excess-mortality-2020.csv");
  const [plain, corrected] = [[], ["--recorded", ratios]].map((more) =>
    box.rows("estimate", ...flags, ...more).find(({ iso3 }) => iso3 === "ALB"),
  );
  nearRelative(
    corrected.infections / plain.infections,
    parseCsv(readFileSync(ratios, "utf8")).find((row) => row.Country === "Albania")["Undercount ratio"],
    1e-12,
  );
});

test.run();
