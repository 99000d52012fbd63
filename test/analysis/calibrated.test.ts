import { randomLcg } from "d3-random";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { groupBy } from "../../src/common/collections.ts";
import { addDays } from "../../src/common/dates.ts";
import { estimateCalibrated } from "../../src/model/index.ts";
import { demography, OWN_TABLES } from "../support/invented.ts";
import { near, nearRelative, sandbox } from "../support/sandbox.ts";

const csv = (...lines) => `${lines.flat().join("\n")}\n`;
const REGIONS = { Italy: ["Nord", "Sud, e isole", "Centro"], Peru: ["Costa", "Sierra"] };
const HEADER = "country,region,start,end,prevalence,lower,upper";
const ROUNDS = [
  "Italy,Nord,2020-04-10,2020-04-20,0.02,0.015,0.027",
  'Italy,"Sud, e isole",2020-05-01,2020-05-05,0.004,,',
  "Italy,Nord,2020-05-20,2020-05-30,0.003,0,0.006",
];
const nationalPeople = Object.values(demography(["Italy"]))[1]
  .split("\n")
  .filter((line) => line.includes("Italy"))
  .map((line) => Number(line.split(",")[2]));

/** Weekly deaths that sometimes stand still. Each country's regions share its people equally. */
function project(seed = 1, oldest = 80) {
  const random = randomLcg(seed);
  const [deaths, people] = [[], []];
  for (const [country, regions] of Object.entries(REGIONS)) {
    for (const region of regions) {
      let total = 0;
      for (let week = 0; week < 14; week++) {
        total += week > 0 && random() < 0.7 ? 20 + Math.floor(200 * random()) : +(week === 2);
        deaths.push(`${country},"${region}",${addDays("2020-03-20", 7 * week)},${total}`);
      }
      const counts = nationalPeople.map((count) => count / regions.length);
      if (oldest === 70) counts.push(counts.pop() + counts.pop());
      people.push(
        ...counts.map(
          (count, group) => `${country},"${region}",${10 * group === oldest ? `${oldest}+` : 10 * group},${count}`,
        ),
      );
    }
  }
  const tables = demography(Object.keys(REGIONS));
  const countries = tables["people.csv"]
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.replace(/,(\d+),/, ",,$1,"));
  return sandbox({
    ...tables,
    "people.csv": csv("country,region,age,population", countries, people),
    "deaths.csv": csv("country,region,date,total_deaths", deaths),
    "excess.csv": csv(
      "place,date,cumulative_excess,lower,upper,recorded_deaths",
      "Italy,2020-03-20,0,0,0,0",
      "Italy,2020-06-19,12000,6000,24000,3000",
      "Peru,2020-06-19,5000,4000,6000,2500",
    ),
    "survey.csv": csv(HEADER, ROUNDS),
  });
}
const FILES = ["--deaths", "deaths.csv", ...OWN_TABLES, "--ifr", "verity", "--excess", "excess.csv"];
const CALIBRATE = ["estimate", ...FILES, "--calibrate", "survey.csv"];
const table = (box, name) => box.table(name, "estimate");

test("on generated data, the order of rounds and another country's rounds do not matter, and no series falls", () => {
  for (const seed of [1, 2, 3]) {
    const box = project(seed);
    const estimatesWith = (...flags) => {
      box.run(...flags, "--lag", "0");
      return table(box, "estimates");
    };
    const isInPeru = ({ place }) => REGIONS.Peru.includes(place);
    const estimates = estimatesWith(...CALIBRATE);
    assert.equal(
      table(box, "flags")
        .filter(({ flag }) => flag === "not-calibrated")
        .map(({ place }) => place)
        .sort(),
      REGIONS.Peru,
    );
    for (const days of groupBy(
      estimates.filter((row) => !isInPeru(row)),
      ({ place }) => place,
    ).values())
      for (const column of ["infections", "infections_lower", "infections_upper"]) {
        const values = days.map((day) => day[column]).filter((value) => value !== null);
        assert.equal(
          values,
          values.toSorted((a, b) => a - b),
        );
      }
    assert.equal(
      estimates.filter(isInPeru),
      estimatesWith("estimate", ...FILES, "--method", "corrected").filter(isInPeru),
    );

    box.write("survey.csv", csv(HEADER, "Peru,Costa,2020-05-01,2020-05-05,0.05,,", ROUNDS.toReversed()));
    const more = estimatesWith(...CALIBRATE);
    assert.equal(
      more.filter((row) => !isInPeru(row)),
      estimates.filter((row) => !isInPeru(row)),
    );
    assert.not.equal(more.filter(isInPeru), estimates.filter(isInPeru));
  }
});

test("the stages agree with the library, for a regional and a national round", () => {
  const box = project();
  box.write(
    "survey.csv",
    csv(HEADER, "Italy,Nord,2020-05-01,2020-05-01,0.02,,", "Italy,,2020-05-01,2020-05-01,0.01,0.008,0.013"),
  );
  box.run(...CALIBRATE, "--lag", "0");
  const perDeath = new Map(table(box, "per_death").map(({ place, per_death }) => [place, per_death]));
  const people = nationalPeople.reduce((a, b) => a + b);
  const on = (date, week, places = REGIONS.Italy) => ({
    date,
    countryDeaths: (3000 * week) / 13,
    regions: table(box, "counts")
      .filter((row) => row.date === date && places.includes(row.place))
      .map(({ place, deaths }) => ({ region: place, deaths, perDeath: perDeath.get(place), population: people / 3 })),
  });
  // The regions have their country's ages, and so its infections for each death.
  const country = {
    population: people,
    perDeath: perDeath.get("Nord"),
    undercount: { central: 4, lower: 2, upper: 8 },
  };
  const rounds = [
    { ...on("2020-05-08", 7, ["Nord"]), prevalence: 0.02 },
    { ...on("2020-05-08", 7), prevalence: 0.01, lower: 0.008, upper: 0.013 },
  ];
  for (const { region, infections } of estimateCalibrated({ country, rounds, ...on("2020-06-19", 13) })) {
    const row = table(box, "summary").find(({ place }) => place === region);
    nearRelative(row.infections, infections.central, 1e-10, region);
    nearRelative(row.infections_upper, infections.upper, 1e-10, region);
  }
  const { stdout } = box.run("explain", "Centro", "--analysis", "estimate");
  assert.match(
    stdout,
    /Undercount, U, of Italy on 2020-06-19.*before the survey.*line 2 +Nord.*line 3 +Italy.*after the survey/s,
  );
});

test("a round that cannot be used is named with its line, and bad input is refused", () => {
  const box = project();
  const unusable = [
    "Italy,Nord,2020-05-01,2020-05-01,0,,",
    "Italy,Nord,2021-05-01,2021-05-01,0.1,,",
    "Italy,Nord,2020-03-13,2020-03-13,0.1,,",
  ];
  box.write("survey.csv", csv(HEADER, ROUNDS[0], unusable));
  const { stderr } = box.run(...CALIBRATE);
  for (const pattern of [/line 3 \(a result of zero/, /do not cover.*line 4/, /no death had been recorded.*line 5/])
    assert.match(stderr, pattern);
  for (const [rows, pattern] of [
    [unusable, /survey\.csv: no round can be used/],
    [[ROUNDS[0], "Italy,Nord,2020-05-01,2020-05-01,4.9,3.9,6.3"], /survey\.csv, line 3/],
    [["Italy,Nord,2020-05-01,2020-05-01,0.1,0.2,0.3"], /survey\.csv, line 2.*between its lower and upper/],
    [
      Array.from({ length: 1001 }, (_, at) => `Italy,Nord,2020-05-01,2020-05-01,${0.01 + at / 1e5},,`),
      /1,001 rounds in Italy/,
    ],
  ]) {
    box.write("survey.csv", csv(HEADER, rows));
    box.fails(1, CALIBRATE, pattern);
  }
  box.fails(2, [...CALIBRATE, "--method", "refined"], /cannot go with --method refined/);
  box.fails(2, ["estimate", ...FILES, "--method", "calibrated"], /--calibrate FILE/);
});

test("a whole country takes only national rounds, with a warning, and so does a round after vaccines", () => {
  const box = project();
  box.write("deaths.csv", csv("country,date,total_deaths", "Italy,2020-03-01,5", "Italy,2021-04-01,9000"));
  box.write("survey.csv", csv("place,start,end,prevalence", "Italy,2021-02-01,2021-02-01,0.1"));
  const { stderr } = box.run(...CALIBRATE);
  assert.match(stderr, /line 2: .*vaccines/);
  assert.match(stderr, /Italy: a whole country.*did not improve/);
});

test("a round that calibrates is not scored, and a national survey is compared with the regions' sum", () => {
  const box = project();
  box.write(
    "all.csv",
    csv(HEADER, ROUNDS, "Italy,Centro,2020-05-01,2020-05-01,0.01,,", "Italy,,2020-05-01,2020-05-01,0.01,,"),
  );
  assert.match(
    box.run(...CALIBRATE, "--surveys", "all.csv").stderr,
    /2 survey rounds in 2 places that it did not use, calibrated/,
  );
  const rounds = groupBy(table(box, "survey_rounds"), ({ method }) => method);
  assert.equal([rounds.get("corrected").length, rounds.get("calibrated").map(({ line }) => line)], [5, [5, 6]]);
  const deaths = table(box, "counts").filter(
    ({ place, date }) => date === "2020-05-08" && REGIONS.Italy.includes(place),
  );
  assert.is(
    rounds.get("calibrated")[1].deaths,
    deaths.reduce((total, row) => total + row.deaths, 0),
  );
});

test("a last age group of 70+ is split like its country's, and flagged", () => {
  const [whole, open] = [project(1), project(1, 70)].map((box) => box.rows(...CALIBRATE));
  for (const [at, row] of open.entries()) {
    nearRelative(row.infections, whole[at].infections, 1e-10);
    assert.match(row.flags, "oldest-ages-split");
  }
});

test("it works in a project: scenarios, incidence, the report and the manuscript", () => {
  const box = project();
  box.run("init", ".", ...CALIBRATE.slice(1));
  box.edit(
    "pipeline.config.ts",
    'method: "calibrated",',
    'formats: [], world: true, scenarios: { same: { method: "calibrated" }, plain: { method: "corrected" } },',
  );
  box.write(
    "manuscript.md",
    "{{ params.method }} {{ calibration[Nord].survey_factor | decimals 3 }}\n\n{{ figure figure-calibration }}\n",
  );
  box.run("run");
  const under = (name) =>
    box.table("scenarios").find(({ scenario, place }) => scenario === name && place === "Centro").infections;
  const { infections } = box.table("summary").find(({ place }) => place === "Centro");
  assert.equal([under("main"), under("same")], [infections, infections]);
  assert.is.not(under("plain"), infections);
  const daily = box.table("incidence").filter(({ place }) => place === "Centro");
  near(daily.reduce((total, row) => total + row.new_infections, 0) / infections, 1.2, 0.3);
  assert.match(box.read("reports/main/manuscript.md"), /^calibrated 0\.\d{3}\n/);
  assert.match(
    box.read("reports/main/README.md"),
    /What the survey changes.*figure-calibration.*It is measured on 19 June 2020/s,
  );
  assert.match(box.read("reports/main/figures/figure-calibration.svg"), />Surveyed<.*>Not surveyed</s);
  assert.match(box.run("explain", "Centro", "--scenario", "plain").stdout, "method corrected");
});

test.run();
