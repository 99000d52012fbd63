// The reader's general operations, on every kind of file that they apply to.
import * as xlsx from "@e965/xlsx";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range } from "../../src/common/collections.ts";
import { spelled } from "../../src/common/message.ts";
import { wordingOf } from "../../src/common/notice.ts";
import { sum } from "../../src/common/statistics.ts";
import { readDeaths, readIfr, readLifeTables, readPopulations } from "../../src/index.ts";
import { parseAge } from "../../src/inputs/cells/ages.ts";
import { DEATHS } from "../../src/inputs/kinds/counts.ts";
import { accountFor, FATES } from "../../src/inputs/reader/account.ts";
import { openAs, readOpen } from "../../src/inputs/reader/read.ts";
import { readDeathsByAge, readExcess, readRecorded, readSurveys } from "../support/readers.ts";
import { rejects } from "../support/sandbox.ts";

const file = (...lines) => ({ name: "in.csv", bytes: Buffer.from(`${lines.flat().join("\n")}\n`) });
const lastCounts = async (input, options) =>
  Object.fromEntries(
    (await readDeaths(input, options)).series
      .filter(({ isTotal }) => !isTotal)
      .map(({ place, region, counts }) => [region || place, counts.at(-1)]),
  );
const people = async (input, options) =>
  (await readPopulations(input, options)).places.map(({ place, groups }) => [
    place,
    sum(groups.map(({ count }) => count)),
  ]);
const AGES = [0, 20, 40, 60, 80];

test("sum adds up the rows, takes a total in place of its parts, and counts a repeated population once", async () => {
  const rows = (...cells) =>
    file(
      "country,sex,date,total_deaths,population",
      cells.map((one) => `Peru,${one}`),
    );
  const summed = async (...cells) => {
    const [{ counts, population }] = (await readDeaths(rows(...cells), { sum: ["sex"] })).series;
    return [counts, population];
  };
  assert.equal(await summed("M,2020-05-01,5,900", "F,2020-05-01,4,900"), [[9], 900]);
  assert.equal(await summed("M,2020-05-01,5,400", "F,2020-05-01,4,500", "unknown,2020-05-01,1,"), [[10], 900]);
  assert.equal(await summed("M,2020-05-01,5,400", "F,2020-05-01,4,500", "Total,2020-05-01,11,900"), [[11], 900]);
  assert.equal(await summed("M,2020-05-01,5,", "F,2020-05-02,4,", "M,2020-05-03,7,"), [[5, 9, 11], null]);
  assert.equal(await summed("M,2020-05-01,5,", "F,2020-05-01,,"), [[null], null]);
  await rejects(summed("M,2020-05-01,5,", "M,2020-05-01,6,"), /line 3.*also on line 2/);
  const ages = file("country,age,date,deaths", "Peru,0-17,2020-05-01,1", "Peru,15-24,2020-05-01,2");
  await rejects(readDeaths(ages, { sum: ["age"] }), /line 3.*overlaps/);
  await rejects(readIfr(file("age,sex,ifr", "0,m,0.1", "0,f,0.1"), { sum: ["sex"] }), /cannot be added up/);
});

test("a population that lacks one sex at an age is refused", () =>
  rejects(
    people(
      file("place,sex,age,population", AGES.flatMap((age) => [`Peru,M,${age},5`, `Peru,F,${age},6`]).toSpliced(5, 1)),
    ),
    /line 6.*no row for "F" at age 40/,
  ));

test("the headers can be places, sexes, ages or years, and give what the long table gives", async () => {
  const long = await people(
    file(
      "place,age,population",
      AGES.map((age) => `Peru,${age},${100 + age}`),
    ),
  );
  const pair = (age) => `${40 + age},60`;
  const layouts = {
    place: ["age,Peru", AGES.map((age) => `${age},${100 + age}`)],
    sex: ["place,age,Männer,Frauen", AGES.map((age) => `Peru,${age},${pair(age)}`)],
    age: [`place,${AGES}`, `Peru,${AGES.map((age) => 100 + age)}`],
    year: ["place,age,2018,2020", AGES.map((age) => `Peru,${age},${90 + age},${110 + age}`)],
  };
  for (const [columnsAre, lines] of Object.entries(layouts)) {
    assert.equal(await people(file(...lines), { columnsAre }), long, columnsAre);
    if (columnsAre !== "place") assert.equal(await people(file(...lines)), long, columnsAre);
  }
  const bySexAndAge = [
    ",Male,,,,,Female,,,,",
    `place,${AGES},${AGES}`,
    `Peru,${AGES.map((age) => 40 + age)},60,60,60,60,60`,
  ];
  assert.equal(await people(file(...bySexAndAge)), long);
  await rejects(people(file(`place,${AGES}`, "Peru,1,2,x,4,5")), /line 2, column 4 \("40"\).*"x"/);
  await rejects(readDeaths(file("date,Peru,Chad", "2020-05-01,about 5,1", "2020-05-02,6,2")), /line 2, column 2/);
  const excess = await readExcess(file("place,2020-06-30,2020-12-31", "Peru,5,9"), { columnsAre: "date" });
  assert.equal(excess.places[0].rows.at(-1).excess.central, 9);
});

test("a header of several rows is found, or is given, and a file without one has the usual order", async () => {
  const lines = ["Deaths in May", "country,date,Cases,,Deaths,", ",,New,Total,New,Total", "Peru,2020-05-01,1,90,2,30"];
  for (const options of [{}, { headerRows: [2, 3] }])
    assert.equal(await lastCounts(file(lines), options), { Peru: 30 });
  assert.is((await readIfr(file("0\t0.01", "60\t0.04"))).groups[1].central, 0.04);
  assert.equal(await lastCounts(file("Peru,2020-05-01,7"), { headerRows: [] }), { Peru: 7 });
});

test("labels are renamed before rows are chosen, and in every kind of file", async () => {
  const options = { rename: { place: { PE1: "Peru" } }, where: { place: "Peru" } };
  const rows = (header, cells) => file(`place,${header}`, `PE1,${cells}`, "CL1,,,,");
  assert.equal(await lastCounts(rows("date,deaths", "2020-05-01,7"), options), { Peru: 7 });
  assert.is((await readExcess(rows("date,excess", "2020-05-01,7"), options)).places[0].name, "Peru");
  assert.is((await readSurveys(rows("date,prevalence", "2020-05-01,7%"), options)).rounds[0].name, "Peru");
  assert.is((await readRecorded(rows("recorded", "0.5"), options)).rows[0].name, "Peru");
  assert.is((await readDeathsByAge(rows("age,deaths", "0,7"), options)).places[0].name, "Peru");
  const open = { rename: { age: { 999: "80+" } } };
  const table = file(
    "place,age,ex",
    AGES.map((age) => `Peru,${age === 80 ? 999 : age},${85 - age}`),
  );
  assert.equal((await readLifeTables(table, open)).places[0].ages, AGES);
  assert.is((await readIfr(file("age,ifr", "0,0.01", "999,0.1"), open)).groups[1].age, 80);
});

test("where each row is one death, rows are counted, unless some are of people who did not die", async () => {
  const rows = ["2020-04-02,81,M,Peru", "2020-04-03,,F,Peru", "2020-04-02,81,M,Peru", "2020-04-02,67,F,Peru"];
  const { series } = await readDeaths(file("date,age,sex,country", rows), { counts: "rows" });
  assert.equal(
    series.map(({ age, counts }) => [age, counts]),
    [
      [81, [2]],
      ["unknown", [1]],
      [67, [1]],
    ],
  );
  const outcomes = file("date,country,outcome", "2020-04-02,Peru,died", "2020-04-02,Peru,recovered");
  await rejects(readDeaths(outcomes, { counts: "rows" }), /--where outcome=died/);
});

test("a key without a role stops the run although no rows clash, and a remark does not", async () => {
  const staggered = (header, a, b) =>
    file(`country,date,${header},total_deaths`, `Peru,2020-05-01,${a},5`, `Peru,2020-05-02,${b},6`);
  for (const key of [
    ["sex", "1", "2"],
    ["k", "Hombres", "Mujeres"],
    ["k", "0-59", "60+"],
    ["k", "cases", "deaths"],
    ["indicator", "hospital", "home"],
  ])
    await rejects(readDeaths(staggered(...key)), /line 3, column 3/);
  for (const other of [
    ["status", "provisional", "final"],
    ["sex", "both", "both"],
    ["source", "Office", "Press"],
  ])
    assert.equal(await lastCounts(staggered(...other)), { Peru: 6 }, other[0]);
  assert.equal(await lastCounts(staggered("indicator", "a", "b"), { ignore: ["indicator"] }), { Peru: 6 });
  const byPlace = file("place,frequency,recorded", "Peru,m,0.5", "Chad,w,0.2");
  assert.is((await readRecorded(byPlace)).rows.length, 2);
});

test("of two columns of deaths, the one of COVID-19 is taken, and that is said", async () => {
  const input = file("country,date,total_deaths,covid_deaths", "Peru,2020-05-01,900,5");
  const { series, notes } = await readDeaths(input);
  assert.equal(
    [series[0].counts, notes[0].includes('"covid_deaths" was taken as the deaths, and not "total_deaths"')],
    [[5], true],
  );
  const running = file("country,date,total_deaths,covid_deaths", "Peru,2020-05-01,5,5", "Peru,2020-05-02,11,6");
  assert.equal(await lastCounts(running), { Peru: 11 });
});

const regionsOf = (series) =>
  file(
    "country,region,date,total_deaths",
    Object.entries(series).flatMap(([name, counts]) =>
      counts.map((count, day) => `Peru,${name},${43950 + day},${count}`),
    ),
  );

test("a total within 1% of its parts is not added to them, wherever it stands", async () => {
  const parts = { Ash: [103, 340, 820, 1210], Elm: [71, 160, 290, 1330], Oak: [15, 420, 470, 510] };
  const total = [189, 925, 1571, 3066];
  for (const series of [
    { XX: total, ...parts },
    { ...parts, XX: total },
  ]) {
    assert.equal(await lastCounts(regionsOf(series), { sum: ["region"] }), { Peru: 3050 });
    assert.equal(Object.keys(await lastCounts(regionsOf(series), { groupBy: "country" })), Object.keys(parts));
  }
  const subtotal = { Ash: parts.Ash, Coast: [118, 760, 1290, 1720], Elm: parts.Elm, Oak: parts.Oak };
  assert.equal(await lastCounts(regionsOf(subtotal), { sum: ["region"] }), { Peru: 3050 });
  assert.equal(await lastCounts(regionsOf(subtotal), { sum: ["region"], totals: [] }), { Peru: 4770 });
  assert.equal(await lastCounts(regionsOf(parts), { sum: ["region"], totals: ["Oak"] }), { Peru: 2540 });
});

test("regions that agree with others by chance are kept", async () => {
  const steady = Object.fromEntries([1, 2, 3].map((size) => [`R${size}`, [100 * size, 200 * size, 400 * size]]));
  assert.is(Object.keys(await lastCounts(regionsOf(steady))).length, 3);
  const steps = fc.array(fc.array(fc.integer({ min: 7, max: 900 }), { minLength: 9, maxLength: 9 }), {
    minLength: 3,
    maxLength: 30,
  });
  for (const regions of fc.sample(fc.noBias(steps), { seed: 20, numRuns: 60 })) {
    const series = Object.fromEntries(
      regions.map((own, at) => [`R${at}`, own.map((_, day) => sum(own.slice(0, day + 1)))]),
    );
    assert.equal(await lastCounts(regionsOf(series), { sum: ["region"] }), { Peru: sum(regions.flat()) });
  }
});

test("what is used, filtered out and left out adds up to the file, and what is used is the result", async () => {
  const cells = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 24, maxLength: 24 });
  for (const counts of fc.sample(cells, { seed: 21, numRuns: 20 })) {
    const keys = (at) => [
      ["Peru", "Chad"][at % 2],
      ["M", "F", "Total"][(at >> 1) % 3],
      ["a", "b"][Math.floor(at / 6) % 2],
      43950 + Math.floor(at / 12),
    ];
    const input = file(
      "country,sex,source,date,new_deaths",
      range(24).map((at) => [...keys(at), counts[at]].join()),
    );
    const options = { sum: ["sex"], where: { source: "a" } };
    const outcome = await readOpen(DEATHS, openAs(DEATHS, input, options), options);
    const { fates } = accountFor(outcome.table);
    assert.equal(
      FATES.map((fate) => fates[fate].values),
      [4, 12, 8],
    );
    assert.is(sum(FATES.map((fate) => fates[fate].sum)), sum(counts));
    assert.is(fates.used.sum, sum(outcome.result.series.map((one) => one.counts.at(-1))));
  }
});

test("rows of several measures are never added up, and each can be kept", async () => {
  const refused = await rejects(
    readDeaths(file("date,country,status,count", "2020-05-01,Peru,Confirmed,9", "2020-05-01,Peru,Deceased,2"), {
      columns: { deaths: "count" },
    }),
  );
  const text = spelled(wordingOf(refused.notice), "flags");
  assert.match(text, /\n +--where status=Deceased .*\n +--where status=Confirmed /);
  assert.not.match(text, "--sum");
});

test("ages are read as offices write them", () => {
  const labels = [
    "From 5 to 9 years",
    "5 bis unter 10 Jahre",
    "De 5 a 9 años",
    "5 à 9 ans",
    "Y5-9",
    "A05..09",
    "age_5_9",
  ];
  for (const label of labels) assert.equal(parseAge(label), { from: 5, to: 9 }, label);
  for (const label of ["85 years or over", "85 Jahre und älter", "85 y más años", "Y_GE85"])
    assert.equal(parseAge(label), { from: 85 }, label);
  for (const label of ["5-Sep", "Oct-14", "2019", "70 or younger"]) assert.is(parseAge(label), undefined, label);
});

test("an Excel 95 file is read in its own code page", async () => {
  const sheet = xlsx.utils.aoa_to_sheet([
    ["place", "date", "deaths"],
    ["Kxxxx", "2020-05-01", 7],
  ]);
  const bytes = Buffer.from(xlsx.write(xlsx.utils.book_new(sheet), { type: "buffer", bookType: "biff5" }));
  // The record that names the code page, and the name in Windows-1251.
  bytes.writeUInt16LE(1251, bytes.indexOf(Buffer.from([0x42, 0, 2, 0])) + 4);
  Buffer.from([0xca, 0xf3, 0xf0, 0xf1, 0xea]).copy(bytes, bytes.indexOf("Kxxxx"));
  assert.equal(await lastCounts({ name: "in.xls", bytes }), { Курск: 7 });
});

test("the library refuses an option that it does not have a meaning for", () =>
  rejects(
    readDeaths(file("country,date,deaths", "Peru,2020-05-01,1"), { counts: "weekly" }),
    /"weekly".*daily, cumulative, rows/,
  ));

test.run();
