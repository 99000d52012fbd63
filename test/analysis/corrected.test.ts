// The method `corrected`, incidence and own surveys, through the commands, on invented files.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hintFor, say, spelled } from "../../src/common/message.ts";
import { estimateCorrected, readLifeTables, SALJE_IFR, VERITY_IFR } from "../../src/index.ts";
import { configText, deathsCsv, demography, OWN_TABLES, PEOPLE } from "../support/invented.ts";
import { near, nearRelative, once, sandbox } from "../support/sandbox.ts";

const PLACES = ["Italy", "Kenya", "Peru", "US", "France", "Georgia"];
const csv = (header, ...rows) => `${header}\n${rows.join("\n")}\n`;
const EXCESS = "place,date,excess,excess_lower,excess_upper";
const box = sandbox(demography(PLACES));

const argsFor = (deaths, excess, flags = []) => {
  box.write("in.csv", deaths);
  box.write("excess.csv", excess);
  return [
    "estimate",
    "--deaths",
    "in.csv",
    ...OWN_TABLES,
    "--method",
    "corrected",
    "--ifr",
    "verity",
    "--excess",
    "excess.csv",
    ...flags,
  ];
};
function estimate(deaths, excess, ...flags) {
  const { stdout, stderr } = box.run(...argsFor(deaths, excess, flags), "--format", "json");
  const undercounts = box.rows("show", "undercount", "--analysis", "estimate");
  const of = (name) => ({
    ...undercounts.find(({ place }) => place === name),
    ...JSON.parse(stdout).find(({ place }) => place === name),
  });
  return { of, stderr };
}

test("U comes from the last row of 2020 and that day's deaths, also past the analysis's last day", () => {
  const deaths = csv("place,date,total_deaths", "Italy,2020-05-13,100", "Italy,2020-12-28,400", "Italy,2021-02-01,900");
  const excess = csv(
    EXCESS,
    "Italy,2020-05-13,900,900,900",
    "Italy,2020-12-28,1200,800,1600",
    "Italy,2021-02-01,1800,1800,1800",
  );
  const early = estimate(deaths, excess, "--date", "2020-05-13").of("Italy");
  assert.equal([early.undercount, early.excess_line, early.recorded_role, early.recorded_line], [3, 3, "deaths", 3]);
  near(early.undercount_sd, Math.log(2) / 3.92, 1e-12);
  assert.is(estimate(deaths, excess).of("Italy").undercount, 2);
});

test("a region takes its own excess deaths, or else its country's, and never those of a country of its name", () => {
  const deaths = csv("place,date,total_deaths,population", "Georgia,2020-05-13,200,1e7", "Utah,2020-05-13,100,3e6");
  const economist = csv(
    "iso3c,date,cumulative_estimated_daily_excess_deaths,cumulative_daily_covid_deaths",
    "USA,2020-12-28,3000,2000",
    "GEO,2020-12-28,900,100",
  );
  const national = estimate(deaths, economist, "--borrow", "US");
  assert.equal([national.of("Georgia, US").undercount, national.of("Utah").excess_of], [1.5, "US"]);

  const plain = csv("place,date,excess,recorded_deaths", "Georgia,2020-05-13,800,", "US,2020-12-28,3000,2000");
  const own = estimate(deaths, plain, "--borrow", "US");
  assert.equal([own.of("Georgia, US").undercount, own.of("Utah").undercount], [4, 1.5]);
});

test("WHO's layout counts a month on its last day", () => {
  const who = csv(
    "location,iso3,year,month,c.report.covid,c.excess.mean,c.excess.low,c.excess.high",
    "Italy,ITA,2020,12,500,1000,900,1100",
    "Italy,ITA,2021,1,600,9000,9000,9000",
  );
  const { undercount, recorded_role } = estimate(deathsCsv(["Italy"]), who).of("Italy");
  assert.equal([undercount, recorded_role], [2, "excessDeaths"]);
});

test("no rows, no limits, no recorded deaths to compare with, an early end or a doubtful undercount is flagged", () => {
  const excess = csv(
    EXCESS,
    "Kenya,2020-05-13,9000,,",
    "Peru,2020-12-28,9000,8000,9900",
    "US,2020-04-01,400,300,500",
    "France,2020-05-13,9000,-5,20000",
    "Itly,2020-05-13,1,1,1",
  );
  const { of, stderr } = estimate(deathsCsv(PLACES.slice(0, 5)), excess);
  const expected = {
    Italy: "no-undercount",
    Kenya: "no-excess-limits",
    Peru: "no-undercount",
    US: "excess-ends-early",
    France: "doubtful-undercount",
  };
  for (const [place, flag] of Object.entries(expected)) assert.ok(of(place).flags.split(" ").includes(flag), place);
  assert.match(of("Peru").problem, /line 3.*recorded_deaths/);
  assert.match(stderr, /does not allow for unrecorded deaths[\s\S]*"Itly" \(line 6\)/);
});

test("an excess file that ends before the deaths start, repeats a day or has its limits swapped is refused", () => {
  const refused = (pattern, ...rows) => box.fails(1, argsFor(deathsCsv(["Italy"]), csv(EXCESS, ...rows)), pattern);
  refused(/ends on 2020-03-01, before the first day of the deaths, 2020-04-01/, "Italy,2020-03-01,5,4,6");
  refused(/line 3.*also on line 2/, "Italy,2020-05-13,5,4,6", "ITA,2020-05-13,5,4,6");
  refused(/line 2.*50 must lie between its lower and upper limits, 60 and 40/, "Italy,2020-05-13,50,60,40");
  refused(/line 2.*no partner/, "Italy,2020-05-13,50,40,");
  box.fails(2, ["estimate", "--deaths", "in.csv", "--excess", "who"], /--method corrected/);
});

test("a share given as recorded takes the place of the excess deaths, even a share of one", () => {
  const excess = csv(EXCESS, "Italy,2020-05-13,7200,720,9000");
  for (const share of [1, 0.25]) {
    const { undercount, undercount_sd, basis } = estimate(deathsCsv(["Italy"]), excess, "--recorded", `${share}`).of(
      "Italy",
    );
    assert.equal([undercount, undercount_sd, basis], [1 / share, 0, "recorded"]);
  }
});

test("naming a mapping narrows the choices, and truncation is flagged where it is large", () => {
  const deaths = csv("place,date,total_deaths,total_cases", "Italy,2020-05-13,10,50000");
  const { infections_lower, flags } = estimate(
    deaths,
    csv(EXCESS, "Italy,2020-05-13,10,10,10"),
    "--mapping",
    "none",
  ).of("Italy");
  assert.ok(infections_lower > 50000 && flags.includes("large-cut"));
  assert.equal(
    box.rows("show", "pooled_choices", "--analysis", "estimate").map(({ mapping }) => mapping),
    ["none"],
  );
});

const POOLED = [
  { age: 0, central: 0.001, lower: 0.001, upper: 0.001 },
  { age: 60, central: 0.04, lower: 0.04, upper: 0.04 },
];
const project = once(() => {
  const made = sandbox({
    ...demography(PLACES),
    "deaths.csv": `${deathsCsv(["Italy", "Kenya"])}Peru,2020-04-01,0,3\nPeru,2020-05-13,0,9\n`,
    "excess.csv": csv(EXCESS, "Italy,2020-05-13,1440,1000,2000", "Kenya,2020-05-13,9000,0,20000"),
    "ifr.csv": csv("age,ifr", "0,0.001", "60,0.04"),
    "pipeline.config.ts": configText('method: "corrected", world: true')
      .replace(
        "sources: {",
        'ifrSets: { odriscoll: { source: "ifr" }, brazeau: { source: "ifr" } }, sources: { ifr: { file: "ifr.csv" }, excess: { file: "excess.csv" },',
      )
      .replace('deaths: "deaths",', 'deaths: "deaths", excessDeaths: "excess",'),
  });
  made.run("run");
  return made;
});
const rowOf = (table, place) => project().rows("show", table, "--where", `place=${place}`);

test("the pipeline and the library pool the same eight choices", async () => {
  const { places } = await readLifeTables({ name: "life.csv", bytes: Buffer.from(box.read("life.csv")) });
  const [china, france, target] = ["China", "France", "Italy"].map((name) =>
    places.find(({ place }) => place === name),
  );
  const sets = [
    { ifr: VERITY_IFR, reference: china },
    ...[SALJE_IFR, POOLED, POOLED].map((ifr) => ({ ifr, reference: france })),
  ];
  const excess = { central: 1440, lower: 1000, upper: 2000, recordedDeaths: 720 };
  const { infections } = estimateCorrected({ deaths: 720, confirmed: 8100, sets, target, population: PEOPLE, excess });
  const [row] = rowOf("summary", "Italy");
  nearRelative(row.infections, infections.central, 1e-12);
  nearRelative(row.infections_upper, infections.upper, 1e-12);
  const byAge = rowOf("infections_by_age", "Italy").filter(({ date }) => date === row.date);
  nearRelative(
    byAge.reduce((total, group) => total + group.infections, 0),
    row.infections,
    1e-12,
  );
  nearRelative(rowOf("scenarios", "Italy")[0].infections, row.infections, 1e-12);
});

test("a place with no deaths has its cases and no upper bound, and every output copes", () => {
  const [{ infections, infections_lower, infections_upper }] = rowOf("summary", "Peru");
  assert.equal([infections, infections_lower, infections_upper], [9, 9, null]);
  assert.match(project().run("explain", "Peru").stdout, "Infections: 9 (9 or more)");
  for (const file of ["README.md", "numbers.tex", "figures/figure-2.svg"])
    assert.not.match(
      project()
        .read(`reports/main/${file}`)
        .replace(/base64,[^)]*/g, ""),
      /NaN|undefined|Infinity/,
    );
});

test("explain can be followed from the excess deaths' line to the truncation", () => {
  const text = project().run("explain", "Italy").stdout;
  const number = (pattern) => Number(pattern.exec(text)[1]);
  const choices = [...text.matchAll(/equal-risk +(\S+)/g)].map(([, value]) => Number(value));
  assert.is(choices.length, 8);
  const k = number(/geometric mean +(\S+)/);
  nearRelative(choices.reduce((a, b) => a * b) ** (1 / 8), k, 1e-6);
  assert.match(
    text,
    /excess.csv .*, line 2: 1440 excess deaths \(1000 to 2000\)\n.*deaths.csv .*, line 4: 720 recorded/,
  );
  nearRelative(number(/^ +sd, .* = (\S+)$/m) ** 2, 0.49 + (Math.log(2) / 3.92) ** 2 + 1 / 720, 1e-7);
  assert.match(
    text,
    /What widens the interval most is the model’s own error, with 94% of the variance; an antibody survey/,
  );
  nearRelative(number(/before truncation +\d+ +(\d+)/), 720 * 2 * k, 1e-5);
  assert.is(number(/after truncation +\d+ +(\d+)/), Math.round(rowOf("summary", "Italy")[0].infections));
});

test("bias compares a survey with the estimate before the correction, and gives the corrected one beside it", () => {
  const [row] = project().rows("bias", "--place", "Italy", "--date", "2020-05-13", "--prevalence", "10%");
  const [[{ per_death }], [{ prevalence, population }]] = [rowOf("per_death", "Italy"), rowOf("summary", "Italy")];
  nearRelative(row.bias, (720 * per_death) / population / 0.1, 1e-12);
  assert.equal([row.recorded, row.estimate], [0.5, prevalence]);
});

test("a doubtful undercount is marked in the figures", () => {
  for (const id of ["2", "3", "incidence", "ranking", "undercount"]) {
    const svg = project().read(`reports/main/figures/figure-${id}.svg`);
    assert.ok(svg.includes("Kenya †") && !svg.includes("Italy †"), id);
  }
});

test("incidence carries the last day's infections for each death, and marks the last 30 days", () => {
  const [days, [last]] = [rowOf("incidence", "Italy"), rowOf("summary", "Italy")];
  assert.equal([days.at(-1).date, days.filter((day) => day.provisional).length], [last.date, 30]);
  nearRelative(days[20].new_infections_upper / days[20].new_infections, last.infections_upper / last.infections, 1e-12);
  assert.ok(rowOf("incidence", "Peru").every((day) => day.new_infections === 0 && day.new_infections_upper === null));
});

test("own surveys of regions are scored with no other source, and those that cannot be are named", () => {
  box.write(
    "in.csv",
    csv(
      "place,date,total_deaths,population",
      ...["Georgia", "Utah"].flatMap((name) => [`${name},2020-05-03,100,1e6`, `${name},2020-05-13,200,1e6`]),
    ),
  );
  box.write(
    "surveys.csv",
    csv(
      "place,start,end,prevalence,lower,upper",
      "Georgia,2020-04-28,2020-05-04,2%,1%,3%",
      "Utah,2020-05-06,2020-05-06,0.9,0.001,0.95",
      "Utah,2020-06-01,2020-06-09,0.1,,",
      "Ohio,2020-05-01,2020-05-01,0.1,,",
    ),
  );
  const args = [
    "estimate",
    "--deaths",
    "in.csv",
    ...OWN_TABLES,
    "--borrow",
    "US",
    "--method",
    "refined",
    "--surveys",
    "surveys.csv",
  ];
  const { stdout, stderr } = box.run(...args, "--format", "json");
  assert.match(
    stderr,
    /refined is off by[\s\S]*"Ohio" .*\(no such place[\s\S]*1 survey round could not be compared.*line 4/,
  );

  const atEnd = JSON.parse(stdout)[0].prevalence;
  const logErrors = [Math.log((0.75 * atEnd) / 0.02), Math.log(atEnd / 0.9)].map(Math.abs);
  const [score] = box.rows("show", "method_scores", "--analysis", "estimate", "--where", "method=refined");
  nearRelative(score.error, Math.exp((logErrors[0] + logErrors[1]) / 2), 1e-12);
  nearRelative(score.tau, 1.4826 * Math.log(score.error), 1e-12);
  assert.equal([score.places, score.rounds, score.coverage, score.overlap], [2, 2, 0.5, 1]);
});

test("without a method, estimate says how far off the default can be", () => {
  box.write("in.csv", deathsCsv(["Italy"]));
  const said = (...flags) => box.run("estimate", "--deaths", "in.csv", ...OWN_TABLES, ...flags).stderr;
  assert.match(said(), /^No method was named.*factor of 18; use --method corrected/m);
  assert.not.match(said("--method", "published"), "No method");
});

test("a hint names only what the running command has", () => {
  const text = say`Use ${hintFor("--a x, --b and --c 'y z'", 'a: "x"')}, not --offline.`;
  assert.equal(
    [spelled(text, "flags"), spelled(text, "config")],
    ["Use --a x, --b and --c 'y z', not --offline.", 'Use a: "x" in the config, not --offline.'],
  );

  const deaths = csv("place,date,deaths,cases", "Italy,2020-05-13,10,900000", "Nowhere,2020-05-13,1,1");
  const { stderr } = sandbox({
    ...demography(["Italy"]),
    "deaths.csv": deaths,
    "pipeline.config.ts": configText(),
  }).run("run", "--until", "uncertainty");
  assert.match(stderr, 'use method: "corrected" in the config');
  assert.not.match(stderr, / --\w/);
});

test.run();
