// Totals, through the whole pipeline.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomLcg } from "d3-random";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { describeWidth } from "../../src/analysis/describe.ts";
import { range } from "../../src/common/collections.ts";
import { sum } from "../../src/common/statistics.ts";
import { builtIn } from "../support/built-in.ts";
import { demography, OWN_TABLES, projectFiles } from "../support/invented.ts";
import { nearRelative, once, parseCsv, ROOT, realTest, sandbox } from "../support/sandbox.ts";

const csv = (header, rows) => `${header}\n${rows.map((row) => `${row}\n`).join("")}`;
const ESTIMATE = ["estimate", "--deaths", "deaths.csv", ...OWN_TABLES, "--ifr", "verity", "--method", "corrected"];

/** Counties in states in countries. Some states and countries have a row of their own too. */
function nestedRows(random) {
  const counties = ["Italy", "Peru"].flatMap((country) =>
    range(6).map((at) => ({
      country,
      state: `${country} state ${at % 3}`,
      county: `County ${at}`,
      deaths: Math.ceil(900 * random()),
      people: Math.ceil(1e6 * (1 + random())),
    })),
  );
  const rowOf = (country, state, county) => {
    const own = counties.filter(
      (one) => one.country === country && (!state || one.state === state) && (!county || one.county === county),
    );
    return [
      country,
      state,
      county,
      "2020-05-01",
      sum(own.map(({ deaths }) => deaths)),
      sum(own.map(({ people }) => people)),
    ];
  };
  const outer = counties.flatMap(({ country, state }, at) => [
    ...(at % 6 < 3 && random() < 0.6 ? [rowOf(country, state, "")] : []),
    ...(at % 6 === 0 && random() < 0.5 ? [rowOf(country, "", "")] : []),
  ]);
  return { counties, rows: [...outer, ...counties.map(({ country, state, county }) => rowOf(country, state, county))] };
}

test("on generated regions, no person or death is counted twice, and the order of the rows changes no bit", () => {
  const random = randomLcg(7);
  const box = sandbox({
    ...demography(["Italy", "Peru"]),
    "excess.csv": csv("place,date,excess,excess_lower,excess_upper,recorded_deaths", [
      "Italy,2020-12-31,9000,7000,12000,3000",
    ]),
  });
  for (const _ of range(4)) {
    const { counties, rows } = nestedRows(random);
    const [forwards, backwards] = [rows, rows.toReversed()].map((ordered) => {
      box.write("deaths.csv", csv("country,state,county,date,total_deaths,population", ordered));
      box.run(...ESTIMATE, "--excess", "excess.csv");
      return box.table("groups", "estimate");
    });
    assert.equal(forwards, backwards);
    assert.ok(box.table("summary", "estimate").length > counties.length);
    assert.equal(
      [forwards[0].deaths, forwards[0].population],
      [sum(counties.map(({ deaths }) => deaths)), sum(counties.map(({ people }) => people))],
    );
  }
});

test("under corrected, each day's estimate is that of a run that ends on that day", () => {
  const random = randomLcg(11);
  const days = ["2020-06-30", "2020-12-31", "2021-01-15", "2021-02-14", "2021-03-16"];
  const rising = (size) => days.map((_, at) => Math.ceil(size * (at + 1 + random())));
  const series = ["Italy", "Peru"].map((place) => ({ place, deaths: rising(500), excess: rising(2000) }));
  const box = sandbox({
    ...demography(["Italy", "Peru"]),
    // Peru's deaths end early, and Italy's excess deaths start late.
    "deaths.csv": csv(
      "place,date,total_deaths",
      series.flatMap(({ place, deaths }) =>
        days.slice(0, place === "Peru" ? 4 : 5).map((day, at) => [place, day, deaths[at]]),
      ),
    ),
    "excess.csv": csv(
      "place,date,excess,excess_lower,excess_upper",
      series.flatMap(({ place, excess }) =>
        days
          .map((day, at) => [place, day, excess[at], excess[at] - 900, 2 * excess[at]])
          .slice(place === "Italy" ? 2 : 0),
      ),
    ),
  });
  const tableUpTo = (name, ...flags) => {
    box.run(...ESTIMATE, "--excess", "excess.csv", "--lag", "1", ...flags);
    return box.table(name, "estimate");
  };
  const [whole, byAge] = [tableUpTo("estimates"), box.table("infections_by_age", "estimate")];
  assert.match(
    box.run("explain", "Peru", "--analysis", "estimate", "--date", days[2]).stdout,
    `Undercount, U, of Peru on ${days[2]}`,
  );
  for (const day of days) {
    const upTo = (rows) => rows.filter(({ date }) => date <= day);
    assert.equal(tableUpTo("estimates", "--date", day), upTo(whole), day);
    assert.equal(box.table("infections_by_age", "estimate"), upTo(byAge), day);
  }
});

const GROUPS =
  'groups: { South: ["Peru", "CHL"], Alone: ["Italy"] }, headline: "South", scenarios: { half: { recorded: 0.5 } }';
const project = once(() => {
  const box = sandbox({
    ...projectFiles(
      ["Italy", "Peru", "Chile"],
      `method: "corrected", ifr: "verity", recorded: 0.8, top: 2, manuscript: "m.md", ${GROUPS}`,
    ),
    "m.md": "{{ groups[South].infections | interval }}\n\n{{ sum(groups.deaths) }} and {{ sum(summary.deaths) }}\n",
  });
  return { box, ...box.run("run") };
});

test("a group of one place equals that place, under every scenario", () => {
  const { box } = project();
  const places = box.table("scenarios").filter(({ place }) => place === "Italy");
  const groups = box.table("scenario_groups").filter(({ group }) => group === "Alone");
  assert.is(groups.length, 4);
  for (const [at, place] of places.entries())
    for (const column of Object.keys(place).filter((name) =>
      /^(scenario|confirmed$|infections|prevalence|ratio)/.test(name),
    ))
      assert.is(groups[at][column], place[column], `${place.scenario} ${column}`);
  const inMain = box.table("scenario_groups").flatMap(({ scenario, ...row }) => (scenario === "main" ? row : []));
  assert.equal(inMain, box.table("groups"));
});

test("the terminal, the report, explain and the manuscript all give the leading group's row", () => {
  const { box, stdout, stderr } = project();
  const south = box.table("groups").find(({ group }) => group === "South");
  const parts = box.table("summary").filter(({ place }) => place !== "Italy");
  assert.ok(south.infections_upper < sum(parts.map(({ infections_upper }) => infections_upper)));
  nearRelative(south.mean_ratio_upper, sum(parts.map((row) => row.infections_upper / row.confirmed)) / 2, 1e-12);
  assert.match(stdout, /infected in South \(2 places\)/);
  assert.match(box.read("reports/main/README.md"), /\| South \| 2 \| 2,520 \|[\s\S]*figure-groups.svg/);
  const bounds = [south.infections_lower, south.infections_upper].map(Math.round);
  for (const flags of [[], ["--group", "south"]])
    for (const bound of bounds) assert.match(box.run("explain", ...flags).stdout, String(bound));
  assert.match(box.read("reports/main/manuscript.md").replaceAll(",", ""), `(${bounds.join(" to ")})`);
  assert.equal(stderr.match(/line \d: the rows of table \w+ overlap/g), ["line 3: the rows of table groups overlap"]);
  box.fails(2, ["explain", "--group", "Sout"], /Did you mean "South"/);
});

test("an unknown or repeated place, a built-in name and an unknown headline are errors that name them", () => {
  for (const [keys, ...patterns] of [
    ['groups: { G: ["Pery"] }', /group "G" names "Pery".*Did you mean "Peru"/],
    ['groups: { G: ["Peru", "PER"] }', /group "G" names Peru twice/],
    ['groups: { All: ["Peru"] }', /"All", which is the name of a built-in group/],
    ['world: true, groups: { Africa: ["Peru"] }', /"Africa", which is the name of a built-in group/],
    ["groups: { G: [] }", /groups.G is \[\]/],
    ['headline: "featurd"', /Did you mean "featured"/],
  ])
    sandbox(projectFiles(["Peru"], keys)).fails(1, ["run", "--until", "clean"], ...patterns);
});

test("--group-by refuses a column of continents, and not one of states that share a name", () => {
  const box = sandbox(demography(["Italy", "Spain", "Peru"]));
  const args = ["estimate", "--deaths", "deaths.csv", ...OWN_TABLES, "--group-by"];
  box.write(
    "deaths.csv",
    csv("country,area,date,total_deaths", [
      "Italy,Europe,2020-05-01,900",
      "Spain,Europe,2020-05-01,700",
      "Peru,America,2020-05-01,300",
    ]),
  );
  box.fails(
    1,
    [...args, "area"],
    /line 2.*"Europe" contains several countries.*groups: \{ "Europe": \["Italy", "Spain"\] \}/,
  );
  const rows = ["Italy", "Peru"].flatMap((country, at) =>
    ["North", "South"].flatMap((state) =>
      ["A", "B"].map((county) => [country, state, state + county, "2020-05-01", 100 + at]),
    ),
  );
  box.write("deaths.csv", csv("country,state,county,date,total_deaths", rows));
  assert.is(box.rows(...args, "state").length, 4);
});

realTest("the world and WHO's regions match the independent prototype", () => {
  const table = builtIn("global-2020")();
  const expected = parseCsv(readFileSync(join(ROOT, "test/expected/groups.csv"), "utf8"));
  const groups = table("groups").filter(({ group }) => group !== "featured");
  assert.is(groups.length, 7);
  for (const { group, infections, infections_lower: lower, infections_upper: upper } of groups) {
    const row = expected.find((one) => one.case === (group === "all" ? "world" : group));
    for (const [name, value] of Object.entries({ infections, lower, upper }))
      nearRelative(value, row[name], 1e-4, `${group}, ${name}`);
  }
  assert.is(table("totals", "method=corrected")[0].infections_upper, groups[0].infections_upper);
});

realTest("what makes an interval wide matches the independent prototype", () => {
  const parts = builtIn("global-2020")()("uncertainty");
  for (const [place, ...expected] of [
    ["India", 0.586, 0.414, 0, 9.783, 14.058, 24.789],
    ["Mali", 0.361, 0.637, 0.003, 38.044, 15.707, 85.857],
    ["Singapore", 0.934, 0, 0.066, 1.054, 1.947, 1.875],
  ]) {
    const own = parts.filter((row) => row.place === place);
    assert.equal(
      own.map(({ source }) => source),
      ["model", "undercount", "few-deaths"],
    );
    assert.equal(
      [...own.map(({ share }) => share), ...own.map((row) => row.width_without)].map((value) => +value.toFixed(3)),
      expected,
    );
  }
  assert.not.ok(parts.some(({ place }) => place === "Bhutan"));
  assert.match(
    describeWidth(parts.filter(({ place }) => place === "Mali"))[0],
    "unrecorded deaths, with 64% of the variance; a count of all deaths would narrow it.",
  );
});

test.run();
