// The paper, the later data and the world, on the files in the mirror.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sum } from "../../src/common/statistics.ts";
import { findCountry } from "../../src/inputs/places/countries.ts";
import { scaleIfr } from "../../src/model/index.ts";
import { sampleSpline } from "../../src/model/spline.ts";
import { ifrSetsOf, lifeTablesOf } from "../../src/tables/views.ts";
import {
  MIRROR,
  near,
  nearRelative,
  once,
  parseCsv,
  ROOT,
  realTest,
  sandbox,
  sharedProject,
} from "../support/sandbox.ts";

const box = sharedProject();
const expectedText = (name) => readFileSync(join(ROOT, "test/expected", name), "utf8");
const built = (analysis) =>
  once(() => {
    box.run("run", analysis);
    return (table, ...where) =>
      box.rows("show", table, "--analysis", analysis, ...where.flatMap((condition) => ["--where", condition]));
  });
const [paper, july, world] = [built("paper"), built("july-2020"), built("world")];

realTest("the estimates match the authors' functions, and the unadjusted ones to the person", () => {
  const [summary, unadjusted] = [paper()("summary"), paper()("scenarios", "scenario=unadjusted")];
  const expected = parseCsv(expectedText("estimates-2020-05-13.csv"));
  assert.equal(
    summary.slice(0, 10).map(({ place, iso3 }) => [place, iso3]),
    expected.map(({ place, iso3 }) => [place, iso3]),
  );
  for (const [rank, row] of expected.entries()) {
    for (const [bound, tolerance] of [
      ["", 0.002],
      ["_lower", 0.002],
      ["_upper", 0.008],
    ]) {
      nearRelative(summary[rank][`infections${bound}`], row[`infections${bound}`], tolerance, row.place);
      assert.is(Math.round(unadjusted[rank][`infections${bound}`]), row[`unadjusted${bound}`], row.place);
    }
  }
});

realTest("all 200 cells of Tables S2 and S3 are within 1.5 units of the last printed digit, or 0.1%", () => {
  paper();
  let cells = 0;
  for (const name of ["table-s2", "table-s3"]) {
    const ours = parseCsv(box.read(`reports/paper/tables/${name}.csv`));
    assert.ok(ours.some(({ iso3 }) => iso3 === "BRA"));
    for (const { place, life_table, ...printed } of Papa.parse(expectedText(`paper-${name}.csv`).trim(), {
      header: true,
    }).data) {
      for (const [column, text] of Object.entries(printed)) {
        const tolerance = Math.max(1.5 * 10 ** -text.split(".")[1].length, 0.001 * text);
        near(
          ours.find(({ iso3 }) => iso3 === life_table)[column],
          Number(text),
          tolerance,
          `${name}, ${place}, ${column}`,
        );
        cells++;
      }
    }
  }
  assert.is(cells, 200);
});

realTest("the smoothed life expectancies are within 0.002 years of R's", () => {
  const tables = lifeTablesOf(paper()("smoothed_life_expectancy"));
  for (const row of parseCsv(expectedText("smoothed-life-expectancy.csv"))) {
    const { ages, ex } = tables.get(row.country);
    for (const age of [0, 1, 3, 10, 27, 50, 64, 80, 89, 100])
      near(sampleSpline(ages, ex, 101)[age], row[`e${age}`], 0.002, `${row.country} at ${age}`);
  }
});

realTest("77 profiles give a pattern within 0.002 of the authors'", () => {
  const rows = paper()("death_pattern");
  assert.is(rows.length, 9 * (77 + 2));
  const [mean, authors] = ["mean", "authors"].map((name) => rows.filter(({ profile }) => profile === name));
  for (const [group, { share }] of mean.entries()) near(share, authors[group].share, 0.002);
});

realTest("every row of the deaths file is used or left out, and no death is lost", () => {
  const file = Papa.parse(
    readFileSync(join(MIRROR, "jhu/2020-05-13/time_series_covid19_deaths_global.csv"), "utf8").trim(),
  ).data.slice(1);
  const [used, left] = ["used_rows", "left_out"].map((table) => paper()(table, "role=deaths"));
  assert.equal(
    [...used, ...left].map(({ line }) => line).sort((a, b) => a - b),
    file.map((_, index) => index + 2),
  );
  assert.is(
    sum([...paper()("summary"), ...left].map(({ deaths }) => deaths)),
    sum(file.map((row) => Number(row.at(-1)))),
  );
});

realTest("the check of the claims finds the known differences, and every figure and table is written", () => {
  const verdict = (section, claim) => paper()("claims", `section=${section}`, `claim=${claim}`)[0].agrees;
  assert.equal([verdict("Abstract", "US, infections"), verdict("Appendix 6", "US, upper ratio")], [true, true]);
  assert.equal(
    [
      verdict("Introduction", "Belgium, lower bound of prevalence"),
      verdict("Results", "Italy, deaths for each one recorded"),
    ],
    [false, false],
  );
  assert.not.ok(paper()("claims").some(({ recomputed }) => recomputed === "n/a"));
  for (const id of ["1", "2", "3", "s1", "s2", "s3", "s4", "s5", "s6", "s7", "s8"]) {
    for (const extension of ["svg", "png", "pdf", "vl.json"])
      assert.ok(box.has(`reports/paper/figures/figure-${id}.${extension}`));
  }
  assert.is(Object.keys(box.snapshot("reports/paper/tables")).length, 9);
  assert.equal(box.ran("paper"), []);
});

realTest("infections first peak on 7 March in Italy, 10 March in Spain and 19 March in the UK", () => {
  const peak = (place) =>
    paper()("incidence", `place=${place}`).reduce((a, b) => (b.new_infections > a.new_infections ? b : a)).date;
  assert.equal(["Italy", "Spain", "United Kingdom"].map(peak), ["2020-03-07", "2020-03-10", "2020-03-19"]);
});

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
  const [tables, sets] = [lifeTablesOf(world()("life_expectancy")), ifrSetsOf(world()("ifr_sets"))];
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

const global2020 = built("global-2020");

realTest(
  "global-2020 is within 0.5% of the prototype in every column, and no place is outside what is possible",
  () => {
    const [summary, ...others] = ["summary", "undercount", "per_death"].map((table) => global2020()(table));
    const expected = parseCsv(expectedText("corrected-2020-12-31.csv"));
    assert.is(expected.length, 14);
    for (const { iso3, ...values } of expected) {
      const row = summary.find((other) => other.iso3 === iso3);
      const ours = Object.assign({}, ...others.map((rows) => rows.find(({ place }) => place === row.place)), row);
      for (const [column, value] of Object.entries(values))
        nearRelative(ours[column], value, 0.005, `${iso3} ${column}`);
    }
    for (const row of summary) {
      assert.ok(
        row.confirmed <= row.infections_lower && (row.infections_upper ?? row.infections) <= row.population,
        row.place,
      );
    }
  },
);

realTest("on the 48 survey rounds, corrected has an error of 1.6, holds 91% and gives τ = 0.72", () => {
  const [{ rounds, error, coverage, tau }] = global2020()("method_scores", "method=corrected");
  assert.equal([rounds, error.toFixed(1), coverage.toFixed(2), tau.toFixed(2)], [48, "1.6", "0.91", "0.72"]);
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
  realTest(`${name} gives estimates as it is`, () => {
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

realTest("US counties borrow the US life table, and keep their own populations", () => {
  const rows = box.rows("estimate", ...sample("jhu/2020-05-13/time_series_covid19_deaths_US.csv"));
  assert.ok(rows.length > 3200 && rows.some(({ population, infections }) => population === null && infections > 0));
  assert.equal([rows[0].life_table, rows[0].prevalence], ["US", rows[0].infections / rows[0].population]);
  assert.is(rows.find(({ iso3 }) => iso3 === "PRI").life_table, "Puerto Rico");
});

realTest("a published table of undercount ratios and a pooled IFR set can be used as they are", () => {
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
