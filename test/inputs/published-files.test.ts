// More files of the kinds that offices publish, with invented numbers, read by the library.
import { gzipSync } from "node:zlib";
import * as xlsx from "@e965/xlsx";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { list } from "../../src/common/format.ts";
import { spelled } from "../../src/common/message.ts";
import { wordingOf } from "../../src/common/notice.ts";
import { readCases, readDeaths, readIfr, readLifeTables, readPopulations } from "../../src/index.ts";
import { LIMITS } from "../../src/inputs/limits.ts";
import { refuseOversizeText, TextSurvey } from "../../src/project/oversize.ts";
import { readDeathsByAge, readExcess, readSurveys } from "../support/readers.ts";
import { rejects } from "../support/sandbox.ts";

const file = (...lines) => ({
  name: "in.csv",
  bytes: Buffer.isBuffer(lines[0]) ? lines[0] : Buffer.from(`${lines.join("\n")}\n`),
});
const only = async (input, options) => (await readDeaths(input, options)).series[0];

const PERIODS = [
  ["date", "2020-W01", "2020-01-05"],
  ["date", "2020W53", "2021-01-03"],
  ["date", "KW 1/2021", "2021-01-10"],
  ["year_week", "2020-09", "2020-03-01"],
  ["week", "202009", "2020-03-01"],
  ["MMWR week", "2020-09", "2020-02-29"],
  ["MMWR week", "2021-01", "2021-01-09"],
  ["date", "2020-02", "2020-02-29"],
  ["date", "2020-20", "2020-05-17"],
  ["date", "2020M12", "2020-12-31"],
  ["month", "Apr 2020", "2020-04-30"],
  ["month", "04/2020", "2020-04-30"],
  ["date", "2020-Q2", "2020-06-30"],
  ["year,week", "2020,20", "2020-05-17"],
  ["year,week", "2020.0,2E+01", "2020-05-17"],
  ["year,month", "２０２０,４", "2020-04-30"],
  ["year,month", "2020,April", "2020-04-30"],
  ["year,time,time_unit", "2020,10,weekly", "2020-03-08"],
  ["år,week", "2020,53", "2021-01-03"],
  ["month", "2020-04-01", "2020-04-30"],
  ["month", "2020-04-15", "2020-04-15"],
  ["month", "Mar-20", "2020-03-31"],
  ["date", "2020-04-01", "2020-04-01"],
  ["week", "2020-05-11", "2020-05-11"],
  ["year,month,day", "2020,5,3", "2020-05-03"],
  ["day,month,year", "3,May,2020", "2020-05-03"],
];
test("a week, a month or a quarter counts on its last day", async () => {
  for (const [header, cells, date] of PERIODS)
    assert.equal((await only(file(`country,${header},deaths`, `Peru,${cells},5`))).dates, [date], cells);
  const starts = file("country,week_start,deaths", "Peru,2020-05-11,5");
  assert.equal((await only(starts, { columns: { date: "week_start" } })).dates, ["2020-05-17"]);
  await rejects(only(file("country,year,day,deaths", "Peru,2020,5,1")), /line 2.*"5" is not a date/);
  assert.equal((await only(file("country,2020-W20,2020-W21", "Peru,1,2"))).dates, ["2020-05-17", "2020-05-24"]);
  await rejects(
    only(file("country,week,deaths", "Peru,2021-W52,1", "Peru,2021-W53,2")),
    /line 3.*"2021-W53" is no week/,
  );
});

test("a year far from its neighbours is named, at either end", async () => {
  const dated = (...dates) => readDeaths(file("country,date,total_deaths", ...dates.map((date) => `Peru,${date},1`)));
  await rejects(dated("2020-04-01", "2020-04-02", "2030-04-03"), /line 4.*"2030-04-03".*Check its year/);
  assert.match((await dated("2020-04-01", "2021-04-03", "2020-04-02")).notes[0], /line 3.*Check its year/);
  assert.equal((await dated("2018-12-31", "2019-12-31", "2020-12-31")).notes, []);
});

const CDC = [
  "Start Date,End Date,Group,State,COVID-19 Deaths,Total Deaths,Footnote",
  "04/12/2020,04/18/2020,By Week,Ohio,10,900,",
  "04/19/2020,04/25/2020,By Week,Ohio,<10,800,suppressed",
  "04/01/2020,04/30/2020,By Month,Ohio,50,4000,",
];
test("weeks beside months are not added up, and deaths from all causes are not taken for COVID-19's", async () => {
  const options = { counts: "daily", missing: "zero" };
  await rejects(
    only(file(...CDC), options),
    /line 4.*overlaps/,
    /"Group", which contains "By Week" and "By Month"/,
    /--where 'Group=By Week'/,
  );
  const { counts, zeroed } = await only(file(...CDC), { ...options, where: { group: "by week" } });
  assert.equal([counts, zeroed], [[10, 10], 1]);
  await rejects(only(file(...CDC), { counts: "daily" }), /line 3.*"<10".*--missing zero/s);
  await rejects(
    only(file(...CDC), { where: { Group: "By Day" } }),
    /no row has "By Day". It contains "By Week" and "By Month"/,
  );
  await rejects(only(file(...CDC), { where: { Grup: "x" } }), /no column "Grup".*Did you mean "Group"/);
});

test("a further key is named, wherever the rows first clash", async () => {
  await rejects(
    only(file("country,date,sex,deaths,population", "Peru,2020-05-13,f,1,50", "Peru,2020-05-13,m,2,60")),
    /"sex"\): this column contains "f" and "m"/,
  );
  await rejects(
    only(file("country,indicator,2020-05-13", "Peru,cases,9", "Peru,deaths,1")),
    /--where indicator=deaths/,
  );
  const { message } = await rejects(
    only(file("country,date,total_deaths,rate", "Peru,2020-05-13,1,0.1", "Peru,2020-05-13,2,0.2")),
    /Remove or correct one/,
  );
  assert.not.match(message, /add them|--where/);
});

test("a key of ages, codes or single sexes gets advice that loses no deaths", async () => {
  const clash = (header, first, second) =>
    readDeaths(file(`country,date,${header},deaths`, `Peru,2020-05-01,${first},5`, `Peru,2020-05-01,${second},6`));
  await rejects(clash("edad", "70-79", "80+"), /"edad".*--age-column edad/s);
  await rejects(clash("dep", "01", "75"), /differ in "dep".*--region-column dep/s);
  await rejects(clash("sex", "M", "F"), /\?\n +--sum sex /);
  await rejects(clash("sex", "M", "Total"), /\n +--where sex=Total .*\n +--where sex=M /);
  const ages = ["All Ages,9", "0-17,1", "15-24,2"].map((row) => `Peru,2020-05-01,${row}`);
  await rejects(readDeaths(file("country,date,age,deaths", ...ages)), /overlaps.*--where 'age=All Ages'/s);
});

test("an age of NA is unknown, and the New of a place's name does not make counts daily", async () => {
  assert.is((await only(file("country,date,age,deaths", "Peru,2020-05-01,NA,5"))).age, "unknown");
  for (const [header, last] of [
    ["New York", 110],
    ["deaths_new_mexico", 110],
    ["new_deaths_new_york", 210],
  ]) {
    const input = file(`date,${header}`, "2020-05-01,100", "2020-05-02,110");
    assert.is((await only(input, { place: "Here", columns: { deaths: header } })).counts[1], last, header);
  }
});

test("deaths and cases can differ in being daily or cumulative", async () => {
  const mixed = file("country,date,deaths,cases", "Peru,2020-05-01,5,100", "Peru,2020-05-02,2,150");
  const { series, reading } = await readDeaths(mixed, { counts: "daily", caseCounts: "cumulative" });
  assert.equal(
    [series[0].counts, series[0].cases],
    [
      [5, 7],
      [100, 150],
    ],
  );
  assert.is(
    reading,
    'places from "country", dates from "date", deaths from "deaths" as daily, cases from "cases" as cumulative',
  );
  const wide = file("country,2020-05-01,2020-05-02", "Peru,100,150");
  assert.equal((await readCases(wide, { counts: "daily", caseCounts: "cumulative" })).series[0].counts, [100, 150]);
  const rows = [9, 4, 7, 3, 8, 2].map((cases, day) => `Peru,2020-05-0${day + 1},${day},${cases}`);
  await rejects(only(file("country,date,total_deaths,cases", ...rows)), /column 4.*--case-counts daily/s);
});

test("a named column that does not exist is an error, in a wide file too", async () => {
  for (const role of ["place", "region", "population"]) {
    await rejects(
      only(file("country,2020-05-13", "Peru,1"), { columns: { [role]: "contry" } }),
      /no column "contry".*Did you mean "country"/,
    );
  }
});

test("a file that is not understood gets the columns that could have each role, and no others", async () => {
  const offered = async (...lines) =>
    spelled(wordingOf((await rejects(only(file(...lines)))).notice), "flags").match(/(?<=\n {2})--\S+ \S+/g);
  assert.equal(
    await offered(
      "Datum;Region_Name;Region_Id;Todesfaelle;Todesfaelle_gesamt",
      "2020-W20;Bayern;09;5;500",
      "2020-W20;Berlin;11;1;90",
    ),
    [
      "--deaths-column Todesfaelle",
      "--deaths-column Todesfaelle_gesamt",
      "--deaths-column Region_Id",
      "--place-column Region_Name",
      "--place NAME",
    ],
  );
  assert.equal(await offered("data,deceduti,totale_casi", "2020-05-13T17:00:00,5,90"), [
    "--deaths-column deceduti",
    "--deaths-column totale_casi",
    "--place NAME",
  ]);
  assert.equal(
    await offered("country,born,died,deaths", "Peru,1941-03-02,2020-04-01,1", "Peru,1950-11-20,2020-04-03,2"),
    ["--date-column born", "--date-column died"],
  );
});

const AGES = [0, 1, 20, 60, 80];
const UN_HEADER = "LocID,Location,Variant,Time,Sex,AgeGrp,AgeGrpStart,lx,Lx,ex";
const unRows = (years) =>
  years.flatMap((year) =>
    ["Male", "Total"].flatMap((sex) =>
      AGES.flatMap((age) =>
        [
          ["604,Peru", 80],
          ["900,World", 70],
        ].map(
          ([place, e0]) =>
            `${place},Medium,${year},${sex},${age},${age},1,1,${e0 - 0.8 * age + (year - 2015) - (sex === "Male" ? 3 : 0)}`,
        ),
      ),
    ),
  );
test("the UN's CSV life tables give both sexes of countries: one year, or the mean of a period's years", async () => {
  const annual = file(UN_HEADER, ...unRows([2015, 2016, 2017, 2018, 2019, 2020]));
  const atBirth = async (input, options) =>
    (await readLifeTables(input, options)).places.map(({ place, ex }) => [place, Math.round(ex[0])]);
  assert.equal(await atBirth(annual), [["Peru", 82]]);
  assert.equal(await atBirth(file(gzipSync(annual.bytes)), { period: "2020" }), [["Peru", 85]]);
  assert.equal(await atBirth(file(UN_HEADER, ...unRows([2018, 2019, 2021]))), [["Peru", 84]]);
  await rejects(atBirth(annual, { period: "2030" }), /2018, 2019 and 2020/);
});

test("the HMD's populations take the year after a change of borders", async () => {
  const rows = ["2019-", "2019+"].flatMap((year, step) =>
    ["0", "1-79", "80+"].map((age) => `  ${year}   ${age}   1.00   1.00   ${step + 2}.00`),
  );
  const { places } = await readPopulations(
    file(
      "U.K., Population size (abridged)\tLast modified: 01 Jan 2021",
      "",
      "  Year   Age   Female   Male   Total",
      ...rows,
    ),
  );
  assert.equal([places[0].iso3, places[0].groups.map(({ count }) => count)], ["GBR", [3, 3, 3]]);
});

test("a mistyped life expectancy is refused, too high or too low, and rounding is not", async () => {
  const table = (...ex) =>
    readLifeTables(file("place,age,ex", ...AGES.map((age, index) => `Peru,${age},${ex[index]}`)));
  await rejects(table(80, 79.5, 61, 2.4, 9), /line 4.*61 at age 20 and 2.4 at age 60.*line 5/);
  await rejects(table(80, 79.5, 61, 24, 90 / 3), /line 5.*cannot rise/);
  await rejects(table(18, 79.5, 61, 24, 9), /line 2.*cannot rise/);
  assert.is((await table(80.1, 79, 61, 24, 9)).places.length, 1);
});

test("a life table's last line is named if the fault is there", async () => {
  const rows = ["0,80", "1,79.5", "20,61", "60,24", "80,97"].map((row) => `Peru,${row}`);
  await rejects(readLifeTables(file("place,age,ex", ...rows)), /this line or line 6/);
});

test("an age group with a digit too many or too few is named, and an uneven population is not", async () => {
  const notesFor = async (thousands) => {
    const rows = thousands.map((count, group) => `Peru,${10 * group},${1000 * count}`);
    return (await readPopulations(file("place,age,population", ...rows))).notes.join();
  };
  const uneven = [280, 220, 760, 860, 430, 220, 70, 12, 2];
  assert.is(await notesFor(uneven), "");
  assert.match(await notesFor(uneven.with(3, 8600)), "line 5: Peru has far more people aged 30–39");
  assert.match(await notesFor(uneven.with(1, 22)), "line 3: Peru has far fewer people aged 10–19");
  assert.match(await notesFor(uneven.with(8, 0)), "line 10: Peru has far fewer people aged 80+");
});

test("COVerAGE-DB gives the complete profiles of both sexes, by region and day", async () => {
  const rows = [
    "All,01.05.2020,b,0,1.5",
    "All,01.05.2020,b,60,8",
    "All,01.05.2020,f,0,1",
    "All,02.05.2020,b,0,NA",
    "All,02.05.2020,b,60,9",
    "Lima,02.05.2020,b,0,4",
  ];
  const { places } = await readDeathsByAge(
    file("Counts of deaths", "Country,Region,Date,Sex,Age,Deaths,AgeInt", ...rows.map((row) => `Peru,${row},10`)),
  );
  assert.equal(
    places.map(({ name, within, profiles }) => [
      name,
      within,
      profiles.map(({ date, groups }) => [date, groups.length]),
    ]),
    [
      ["Peru", "", [["2020-05-01", 2]]],
      ["Lima", "Peru", [["2020-05-02", 1]]],
    ],
  );
});

test("of two sources' profiles of one day, the fuller is used, and that is said", async () => {
  const rows = ["A,01.05.2020,b,0,1", "A,01.05.2020,b,60,2", "B,01.05.2020,b,0,1", "B,01.05.2020,b,6E+01,7"];
  const { places, notes } = await readDeathsByAge(
    file("Country,Code,Date,Sex,Age,Deaths,AgeInt", ...rows.map((row) => `Peru,${row},10`)),
  );
  assert.equal(
    places[0].profiles.map(({ line }) => line),
    [4],
  );
  assert.match(notes.join(), "the most deaths");
});

test("every reader's columns can be named", async () => {
  const named = (...roles) => ({ columns: Object.fromEntries(roles.map((role, index) => [role, "ABCD"[index]])) });
  const byAge = file("A,B,C", ...AGES.map((age) => `Peru,${age},${85 - age}`));
  assert.is((await readLifeTables(byAge, named("place", "age", "ex"))).places[0].ex[4], 5);
  assert.is(
    (await readPopulations(byAge, { ...named("place", "age", "population"), unit: "thousands" })).places[0].groups[4]
      .count,
    5000,
  );
  assert.is((await readDeathsByAge(byAge, named("place", "age", "deaths"))).places[0].profiles[0].groups[4].count, 5);
  assert.is(
    (await readIfr(file("A,B,C,D", "0,0.02,0.01,0.03"), named("age", "ifr", "lower", "upper"))).groups[0].upper,
    0.03,
  );
  const dated = file("A,B,C", "Peru,2020-05-13,0.5");
  assert.is((await readExcess(dated, named("place", "date", "excess"))).places[0].rows[0].excess.central, 0.5);
  assert.is((await readSurveys(dated, named("place", "date", "prevalence"))).rounds[0].prevalence.central, 0.5);
});

test("excess deaths that rise and fall like a wave are no running total, and a quiet month or year can be", async () => {
  const notesFor = async (...excess) =>
    (await readExcess(file("place,date,excess", ...excess.map((one, month) => `Peru,2020-M${month + 1},${one}`))))
      .notes;
  await rejects(notesFor(900, 1500, 1200, 700, 400), /line 4.*fall in 3 of 4/, /counts: "daily".*--as excess --save/s);
  assert.match((await notesFor(-20, -90, -300, -700, -650)).join(), "read as cumulative");
  assert.equal(await notesFor(-20, -50, 900, 1500, 1480, 1700, 2500), []);
});

function workbook(bookType, change = () => {}) {
  const sheet = xlsx.utils.aoa_to_sheet([
    ["country", "date", "total_deaths"],
    ["Côte d'Ivoire", { t: "n", v: 43964, z: "yyyy-mm-dd" }, 7],
  ]);
  const book = xlsx.utils.book_new(sheet, "Data");
  change(book);
  return xlsx.write(book, { type: "buffer", bookType });
}
test("a workbook whose damaged row number is in the billions is read at once", async () => {
  const parts = unzipSync(workbook("xlsx"));
  const path = "xl/worksheets/sheet1.xml";
  parts[path] = Buffer.from(String(Buffer.from(parts[path])).replace(/(r="[A-Z]?)2"/g, '$13999999999"'));
  const start = performance.now();
  assert.equal((await only(file(Buffer.from(zipSync(parts))))).lines, [3999999999]);
  assert.ok(performance.now() - start < 3000);
});

test("xlsx, xls and ods give the same counts, in any time zone", async () => {
  for (const zone of ["Pacific/Kiritimati", "America/Adak", "UTC"]) {
    process.env.TZ = zone;
    for (const type of ["xlsx", "xls", "ods"]) {
      const { place, dates, counts } = await only(file(workbook(type)));
      assert.equal([place, dates, counts], ["Côte d'Ivoire", ["2020-05-13"], [7]], `${type} in ${zone}`);
    }
  }
});

test("a name that is merged down holds for each row, and a merged count is not repeated", async () => {
  const sheet = xlsx.utils.aoa_to_sheet([
    ["country", "region", "date", "deaths", "cases"],
    ["Peru", "Lima", "2020-05-01", 100, 900],
    [null, null, "2020-05-02", 120, null],
  ]);
  sheet["!merges"] = ["A2:A3", "B2:B3", "E2:E3"].map(xlsx.utils.decode_range);
  for (const bookType of ["xlsx", "xls", "ods"]) {
    const { series } = await readDeaths(file(xlsx.write(xlsx.utils.book_new(sheet), { type: "buffer", bookType })));
    assert.equal(
      series.map(({ region, counts, cases }) => ({ region, counts, cases })),
      [{ region: "Lima", counts: [100, 120], cases: [900, null] }],
      bookType,
    );
  }
});

test("a sheet named for cases is not taken for the deaths, nor the other way round", async () => {
  const counts = { "Confirmed cases": 900, "Confirmed deaths": 10 };
  for (const names of [Object.keys(counts), Object.keys(counts).toReversed()]) {
    const book = xlsx.utils.book_new();
    for (const name of names)
      xlsx.utils.book_append_sheet(
        book,
        xlsx.utils.json_to_sheet([{ country: "Peru", "2020-05-01": counts[name] }]),
        name,
      );
    const input = file(xlsx.write(book, { type: "buffer" }));
    assert.equal([(await only(input)).counts, (await readCases(input)).series[0].counts], [[10], [900]]);
  }
});

test("a formula that was never computed is neither empty nor zero", async () => {
  const parts = unzipSync(workbook("xlsx"));
  const path = "xl/worksheets/sheet1.xml";
  const withCell = (xml) =>
    file(Buffer.from(zipSync({ ...parts, [path]: Buffer.from(strFromU8(parts[path]).replace("<v>7</v>", xml)) })));
  await rejects(only(withCell("<f>3+4</f>")), /line 2, column 3.*formula with no saved value/);
  assert.equal((await only(withCell("<f>3+4</f><v>7</v>"))).counts, [7]);
});

test("lists keep names with commas apart", () => {
  assert.equal(
    [list(["a", "b", "c"]), list(["Ash, Ohio", "Ash, Utah", "Elm"], 2)],
    ["a, b and c", "Ash, Ohio; Ash, Utah; and 1 more"],
  );
});

test("files past a limit are refused before they are read", async () => {
  await rejects(only({ name: "in.csv", bytes: new Uint8Array(LIMITS.bytes + 1) }), /too large/, /500,000,000/);
  await rejects(only(file("country,date,deaths", "\n".repeat(LIMITS.rows))), /too large.*rows/);
  await rejects(only(file(`country,date,deaths${",x".repeat(LIMITS.columns)}`)), /too large.*columns/);
  await rejects(
    only(file(`country,date,deaths${",x".repeat(997)}`, "\n".repeat(LIMITS.cells / 1000))),
    /too large.*cells/,
  );
  const wide = Buffer.from(`${"1,".repeat(1019)}1\n`.repeat(LIMITS["daily counts"] / 1000 + 2));
  const survey = new TextSurvey(wide.length);
  for (let at = 0; at < wide.length; at += 250_000) survey.look(wide.subarray(at, at + 250_000));
  assert.throws(() => refuseOversizeText("in.csv", survey, true), /daily counts/);
  assert.not.throws(() => refuseOversizeText("in.csv", survey, false));

  const swollen = Buffer.from(zipSync({ "xl/sharedStrings.xml": Buffer.from("<sst/>") }, { level: 0 }));
  swollen.writeUInt32LE(LIMITS["unpacked bytes"] + 1, swollen.indexOf("PK\x01\x02") + 24);
  await rejects(only(file(swollen)), /too large.*unpacked bytes/);
});

test("lines are counted across the pieces of a long file with quoted line breaks", async () => {
  const rows = Array.from(
    { length: 20_000 },
    (_, index) => `"Costa\nRica",${43000 + (index % 2000)},${index},Region ${Math.floor(index / 2000)}`,
  );
  await rejects(only(file("country,date,total_deaths,region", ...rows, "Peru,43000,many,")), /line 40002, column 3/);
});

test.run();
