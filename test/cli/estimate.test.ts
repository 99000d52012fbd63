// `estimate` and `init` on invented files, and each fault that has been reported against the JHU series.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { estimateInfections, METHODS, readLifeTables, VERITY_IFR } from "../../src/index.ts";
import { deathsCsv, demography, OWN_TABLES, PEOPLE } from "../support/invented.ts";
import { nearRelative, sandbox } from "../support/sandbox.ts";

const PLACES = [
  "Italy",
  "France",
  "Réunion",
  "Canada",
  "South Korea",
  "Namibia",
  "Channel Islands",
  "Hong Kong",
  "Samoa",
  "US",
  "Georgia",
  "Testland",
];
const box = sandbox(demography(PLACES));

const argsFor = (text, flags) => {
  box.write("in.csv", text);
  return ["estimate", "--deaths", "in.csv", ...OWN_TABLES, ...flags];
};
function estimate(text, ...flags) {
  const { stdout, stderr } = box.run(...argsFor(text, flags), "--format", "json");
  const rows = JSON.parse(stdout);
  return {
    rows,
    stderr,
    of: (place) => rows.find((row) => row.place === place),
    deaths: Object.fromEntries(rows.map(({ place, deaths }) => [place, deaths])),
  };
}
const table = (name) => box.rows("show", name, "--analysis", "estimate");
const jhu = (...rows) =>
  `Province/State,Country/Region,Lat,Long,5/11/20,5/12/20,5/13/20\n${rows.map((row) => row.replace(":", ",0,0,")).join("\n")}\n`;
const plain = (header, ...rows) => `${header}\n${rows.join("\n")}\n`;

test("the command and the library give the same numbers, and the method is named", async () => {
  const { places } = await readLifeTables({ name: "life.csv", bytes: Buffer.from(box.read("life.csv")) });
  const [reference, target] = ["China", "Italy"].map((name) => places.find(({ place }) => place === name));
  for (const [method, flags] of [
    ["published", []],
    ["refined", ["--method", "refined"]],
  ]) {
    const { of, stderr } = estimate(deathsCsv(["ita"]), ...flags);
    const { infections, prevalence } = estimateInfections({
      deaths: 720,
      ifr: VERITY_IFR,
      reference,
      target,
      population: PEOPLE,
      ...METHODS[method],
    });
    nearRelative(of("Italy").infections_upper, infections.upper, 1e-12);
    nearRelative(of("Italy").prevalence, prevalence.central, 1e-12);
    assert.is(of("Italy").method, method);
    assert.match(stderr, `Method ${method}`);
  }
});

test("JHU: a count that falls is kept as reported, and listed", () => {
  const { of } = estimate(jhu(",Italy:500,469,470"));
  assert.equal([of("Italy").deaths, of("Italy").flags], [470, "falling-counts"]);
  assert.equal(table("falls"), [{ place: "Italy", measure: "deaths", date: "2020-05-12", fall: 31 }]);
});

test("JHU: a renamed country keeps its code, and an unknown name is reported with suggestions", () => {
  for (const name of ['"Korea, South"', "Republic of Korea"])
    assert.is(estimate(jhu(`,${name}:1,2,3`)).of("South Korea").iso3, "KOR");
  const { stderr, deaths } = estimate(jhu(",Itally:1,2,30", ",NA:1,2,3"));
  assert.equal(deaths, { Namibia: 3 });
  assert.match(stderr, /30 deaths in "Itally" \(unknown place \(did you mean Italy/);
});

test("JHU: date headers in another spelling give the same result, or name the option that settles them", () => {
  const text = jhu(",Italy:1,2,3");
  const expected = estimate(text).rows;
  for (const header of ["2020/5/11,2020/5/12,2020/5/13", "11.05.2020,12.05.2020,13.05.2020"]) {
    assert.equal(estimate(text.replace("5/11/20,5/12/20,5/13/20", header)).rows, expected);
  }
  const unclear = text.replace("5/13/20", "5/10/20");
  box.fails(
    1,
    argsFor(unclear, []),
    /in.csv, line 1, column 5/,
    /--date-order dmy +2020-11-05\n +--date-order mdy +2020-05-11/,
  );
  assert.is(estimate(unclear, "--date-order", "mdy").of("Italy").date, "2020-05-12");
});

test("JHU: a blank last day is missing and not zero, and so is a sum with a blank part", () => {
  const { of } = estimate(jhu(",Italy:100,200,", "Yukon,Canada:100,200,300", "Quebec,Canada:10,20,", ",France:1,2,3"));
  assert.equal(
    ["Italy", "Canada"].map((place) => [of(place).date, of(place).deaths, of(place).flags]),
    [
      ["2020-05-12", 200, "ends-early"],
      ["2020-05-12", 220, "ends-early"],
    ],
  );
});

test("JHU: provinces, territories and ships go where they belong, and every row is accounted for", () => {
  const rows = [
    ...[
      "Yukon,Canada:0,0,1",
      "Diamond Princess,Canada:0,0,2",
      "Hubei,China:0,0,4",
      "Unknown,China:0,0,8",
      "Hong Kong,China:0,0,16",
    ],
    ...[
      ",France:0,0,32",
      "Reunion,France:0,0,64",
      "St Martin,France:0,0,128",
      "Unknown,France:0,0,256",
      ",MS Zaandam:0,0,512",
    ],
    ...["Jersey,United Kingdom:0,0,1024", "Guernsey,United Kingdom:0,0,2048", ",Samoa:0,0,4096"],
  ];
  const lookup = plain(
    "code3,Admin2,Province_State,Country_Region",
    "124,,,Canada",
    "344,,Hong Kong,China",
    "638,,Reunion,France",
    "663,,St Martin,France",
    ",,,MS Zaandam",
  );
  const sources = '{ deaths: { file: "in.csv" }, lookup: { file: "lookup.csv" }, life: { file: "life.csv" } }';
  const config = `export default { sources: ${sources}, analyses: { main: { sources: { deaths: "deaths", lookup: "lookup", lifeTable: "life" } } } };`;
  const project = sandbox({
    ...demography(PLACES),
    "in.csv": jhu(...rows),
    "lookup.csv": lookup,
    "pipeline.config.ts": config,
  });
  project.run("run", "--until", "clean");
  assert.equal(
    project.rows("show", "places").map(({ iso3, deaths }) => `${iso3} ${deaths}`),
    ["WSM 4096", "CHI 3072", "REU 64", "FRA 32", "HKG 16", "CHN 12", "CAN 3"],
  );
  const leftOut = project.rows("show", "left_out");
  assert.equal(
    leftOut.map(({ line, deaths, reason }) => [line, deaths, reason]),
    [
      [11, 512, "no life table"],
      [9, 128, "no life table"],
      [10, 256, "its country has a row of its own"],
    ],
  );
  assert.is(leftOut.length + project.rows("show", "used_rows").length, rows.length);
});

test("JHU: a place that appears twice is an error that names both lines", () =>
  box.fails(1, argsFor(jhu(",Italy:1,2,3", ",France:1,2,3", ",ITALY:1,2,3"), []), /line 4/, /also on line 2/));

test("aggregates are left out and listed", () => {
  const { deaths, stderr } = estimate(deathsCsv(["World", "Italy", "European Union"]));
  assert.equal(Object.keys(deaths), ["Italy"]);
  assert.match(stderr, /"European Union" and "World" \(an aggregate/);
});

test("a region borrows its country's life table and age structure, and the output says so", () => {
  const country = estimate(plain("country,date,deaths", "US,2020-05-13,200"), "--method", "refined").of("US");
  const { of, stderr } = estimate(
    plain("place,date,deaths,population", "Georgia,2020-05-13,200,1000000", "Utah,2020-05-13,100,0"),
    "--borrow",
    "usa",
    "--method",
    "refined",
  );
  nearRelative(of("Georgia, US").infections, country.infections, 1e-12);
  nearRelative(of("Georgia, US").prevalence, country.infections / 1e6, 1e-12);
  assert.equal(
    [of("Utah").life_table, of("Utah").prevalence, of("Utah").flags],
    ["US", null, "borrowed no-population"],
  );
  assert.match(stderr, "the life table of US and the age structure of US");

  const columns = estimate(
    plain("country,region,date,deaths", "Italy,North,2020-05-13,5", "France,North,2020-05-13,7", "Italy,,2020-05-13,9"),
  );
  assert.equal(columns.deaths, { Italy: 9, "North, France": 7, "North, Italy": 5 });
  box.fails(1, argsFor(plain("state,date,deaths", "Georgia,2020-05-13,5"), []), /line 2/, /--borrow/);
});

test("another disease: own IFRs, own reference, and deaths by age in any grouping", () => {
  box.write(
    "ifr.csv",
    plain("age,ifr", ...[0, 10, 20, 30, 40, 50, 60, 70, 80].map((age) => `${age},${age < 60 ? 1 : 20}`)),
  );
  const text = plain(
    "place,date,age,deaths",
    "Testland,2020-05-13,0-59,30",
    "Testland,2020-05-13,60-84,40",
    "Testland,2020-05-13,85+,10",
    "Testland,2020-05-13,unknown,80",
  );
  const flags = ["--ifr", "ifr.csv", "--split", "observed"];
  box.fails(2, argsFor(text, flags), /--reference/, /--mapping none/);
  box.fails(1, argsFor(text, [...flags, "--mapping", "none"]), /ifr.csv, line 2, column 2/, /--ifr-unit percent/);
  const { of } = estimate(
    text,
    ...flags,
    "--ifr-unit",
    "percent",
    "--mapping",
    "continuous",
    "--reference",
    "testland",
  );
  nearRelative(of("Testland").infections, 2 * (30 / 0.01 + 50 / 0.2), 1e-9);
  assert.match(estimate(text).stderr, /choose the split "observed"/);
});

test("unrecorded deaths: one factor, or a table by place", () => {
  const text = deathsCsv(["Italy", "France"]);
  box.write("recorded.csv", plain("place,recorded", "FRA,0.25", "Chad,0.5"));
  const [base, halved, listed] = [[], ["--recorded", "0.5"], ["--recorded", "recorded.csv"]].map((flags) =>
    estimate(text, ...flags),
  );
  assert.equal(
    [halved, listed].flatMap(({ of }) =>
      ["Italy", "France"].map((place) => of(place).infections / base.of(place).infections),
    ),
    [2, 2, 1, 4],
  );
  assert.match(listed.stderr, "Rows not used: Chad");
});

test("the date and the lag choose the day of the deaths and of the cases", () => {
  const { deaths, confirmed, confirmed_lagged, ratio_lagged, infections } = estimate(
    deathsCsv(["Italy"]),
    "--date",
    "2020-04-20",
    "--lag",
    "19",
  ).of("Italy");
  assert.equal([deaths, confirmed, confirmed_lagged, ratio_lagged], [320, 3600, 900, infections / 900]);
});

test("implausible results are flagged, not clipped, and point to the corrected method", () => {
  const rows = ["Italy,2021-03-01,99,900000", "France,2021-03-01,900000,1", "Canada,2021-03-01,60000,1"];
  const { of, stderr } = estimate(plain("place,date,total_deaths,total_cases", ...rows));
  assert.equal(
    ["Italy", "France", "Canada"].map((place) => of(place).flags),
    [
      "below-confirmed few-deaths after-2020",
      "prevalence-above-100 age-prevalence-above-100 after-2020",
      "age-prevalence-above-100 after-2020",
    ],
  );
  assert.ok(of("France").prevalence > 1 && of("Italy").ratio < 1);
  assert.match(stderr, /--method corrected[\s\S]*predate vaccines and variants/);
});

test("an estimate for an earlier day than the file's last, or than the one asked for, says so", () => {
  const gap = estimate(
    plain("place,date,new_deaths", "Italy,2020-05-01,100", "Italy,2020-05-02,NA", "Italy,2020-05-03,200"),
  );
  assert.equal([gap.of("Italy").date, gap.of("Italy").flags], ["2020-05-01", "ends-early"]);
  assert.match(gap.stderr, /line 3: a daily count of deaths is missing/);
  assert.match(estimate(deathsCsv(["Italy"]), "--date", "2020-05-01").stderr, "is of 2020-04-20, not 2020-05-01");
});

test("deaths of unknown age may come and go, and a total cannot be less than its age groups", () => {
  const ages = (...rows) =>
    plain("place,date,age,total_deaths", "Italy,2020-05-01,0-59,100", "Italy,2020-05-01,80+,900", ...rows);
  assert.equal(
    estimate(ages("Italy,2020-04-01,0-59,1", "Italy,2020-04-01,80+,9", "Italy,2020-04-01,unknown,5")).deaths,
    { Italy: 1000 },
  );
  const { deaths, stderr } = estimate(ages("Italy,2020-05-01,total,1500"));
  assert.equal(deaths, { Italy: 1500 });
  assert.match(stderr, /some ages below 80 have no row[\s\S]*unknown age.*500 in Italy/);
  box.fails(
    1,
    argsFor(ages("Italy,2020-05-01,total,500"), []),
    /line 4: the total of Italy is 500, but its age groups add up to 1000/,
  );
});

test("a name, a count or a factor that does nothing, or the opposite of what is likely meant, is pointed out", () => {
  const text = plain("place,date,deaths,population", "Italy,2020-05-01,10,9700", "Italy,2020-05-02,15,9700");
  box.write("cases.csv", plain("place,date,total_cases", "Itly,2020-05-02,7"));
  const { stderr } = estimate(text, "--confirmed", "cases.csv", "--recorded", "5");
  for (const part of [
    'no estimate uses "Testland"',
    "left out the cases of",
    "no count of cases",
    "give 0.2",
    "Is it in thousands?",
  ])
    assert.match(stderr, part);
  box.fails(1, argsFor(text, ["--borrow", "Itly=France"]), /"borrow" names "Itly".*Did you mean "Italy"/);

  box.write("cases.csv", plain("place,date,total_cases", "Italy,2020-05-01,1000", "Italy,2020-05-02,1100"));
  const { deaths, confirmed } = estimate(text, "--confirmed", "cases.csv", "--counts", "daily").of("Italy");
  assert.equal([deaths, confirmed], [25, 1100]);
});

test("--out writes a report even of one day, with no cases and no deaths, and overwrites nobody's files", () => {
  estimate(plain("place,date,deaths", "Italy,2020-05-13,0"), "--out", "out");
  assert.equal(
    Object.keys(box.snapshot("out/figures")).filter((name) => name.endsWith(".pdf")),
    ["2", "s1", "s3"].map((id) => `figure-${id}.pdf`),
  );
  assert.not.match(box.read("out/README.md"), /NaN|undefined|Infinity/);
  estimate(deathsCsv(["France"]));
  box.fails(1, ["show", "scenarios", "--analysis", "estimate"], /last estimate did not make/);
  box.write("mine/README.md", "mine");
  box.fails(1, argsFor(deathsCsv(["Italy"]), ["--out", "mine"]), /README.md exists/);
});

test("init makes a project that runs, and will not overwrite one", () => {
  const { rows } = estimate(deathsCsv(["Italy"]), "--method", "refined");
  const args = ["init", "project", "--deaths", "in.csv", ...OWN_TABLES, "--method", "refined"];
  assert.match(box.run(...args).stdout, `cd project && node ${box.bin} run`);
  box.fails(1, args, /pipeline.config.ts exists/);
  const project = sandbox();
  project.dir = box.path("project");
  project.run("run", "--until", "uncertainty");
  assert.equal(project.rows("show", "summary"), rows);
});

test.run();
