import iconv from "iconv-lite";
import { test } from "uvu";
import * as assert from "uvu/assert";
import writeXlsx from "write-excel-file/node";
import { findCountry, readCases, readDeaths, readIfr, readLifeTables, readPopulations } from "../../src/index.ts";
import { readRecorded } from "../support/readers.ts";
import { rejects } from "../support/sandbox.ts";

const file = (content) => ({ name: "in.csv", bytes: Buffer.from(content) });
const xlsx = (rows) => writeXlsx(rows, { dateFormat: "yyyy-mm-dd" }).toBuffer();
const counts = async (content, options) =>
  (await readDeaths(file(content), options)).series.map(({ place, dates, counts }) => [place, dates, counts]).sort();

const CLEAN = "country,date,deaths\nCôte d'Ivoire,2020-05-02,950\nCôte d'Ivoire,2020-05-13,1234\nItaly,2020-05-13,7\n";
const EXPECTED = [
  ["Côte d'Ivoire", ["2020-05-02", "2020-05-13"], [950, 1234]],
  ["Italy", ["2020-05-13"], [7]],
];
const withDates = (second, thirteenth) => CLEAN.replace("2020-05-02", second).replaceAll("2020-05-13", thirteenth);
const [header, ...lines] = CLEAN.trim().split("\n");

const SAVED_AS = {
  "a clean file": CLEAN,
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16 with tabs": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16le", { addBOM: true }),
  "big-endian UTF-16 without a mark": iconv.encode(CLEAN, "utf-16be"),
  "Windows-1252": iconv.encode(CLEAN, "windows-1252"),
  "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
  "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
  "semicolons and decimal commas": `sep=;\n${CLEAN.replaceAll(",", ";").replace("1234", "1.234,0").replace("950", "950,0")}`,
  "a thousands comma": CLEAN.replace("1234", '"1,234"'),
  "a thousands space": CLEAN.replace("1234", "1\u202f234"),
  "title rows, empty rows and a footnote": `Deaths, by country\n\n${CLEAN.replace("\nItaly", "\n,,\n\nItaly")}\nSource: invented\n`,
  "a row of totals": `${CLEAN}Total,,2191\n`,
  "full-width digits": CLEAN.replace("950", "９５０"),
  "stray spaces and capitals": CLEAN.replaceAll(",", " , ").replace("country", " COUNTRY"),
  "rows in reverse": [header, ...lines.toReversed()].join("\n"),
  "the day first": withDates("02.05.2020", "13.05.2020"),
  "the month first": withDates("5/2/20", "5/13/20"),
  "month names": withDates('"May 2nd, 2020"', "13-May-20"),
  "dates with times": withDates("2020-05-02T00:00:00Z", "2020/5/13 12:00 AM"),
  "spreadsheet serial numbers": withDates("43953", "43964"),
};
for (const [name, content] of Object.entries(SAVED_AS)) {
  test(`the same counts from ${name}`, async () => assert.equal(await counts(content), EXPECTED));
}

test("the same counts from a workbook with real dates, behind a sheet of notes", async () => {
  const rows = lines
    .map((line) => line.split(","))
    .map(([place, date, deaths]) => [place, new Date(date), Number(deaths)]);
  const sheets = [
    { sheet: "Notes", data: [["Read me"]] },
    { sheet: "Data", data: [["Deaths"], [], header.split(","), ...rows], dateFormat: "yyyy-mm-dd" },
  ];
  const bytes = await writeXlsx(sheets).toBuffer();
  assert.equal(await counts(bytes), EXPECTED);
  assert.equal((await readDeaths(file(bytes))).series[0].lines, [4, 5]);
  await rejects(counts(bytes, { sheet: "Dta" }), /Notes, Data/);
});

const LAYOUTS = {
  "jhu-global": "Province/State,Country/Region,Lat,Long,5/12/20,5/13/20\n,Namibia,1.5,2,3,5\n",
  "jhu-us": "iso3,Admin2,Province_State,Country_Region,Population,5/12/20,5/13/20\nUSA,Ash,Utah,US,900,3,5\n",
  owid: "date,location,new_cases,new_deaths,total_cases,total_deaths\n2020-05-12,Namibia,9,3,9,3\n2020-05-13,Namibia,1,2,10,5\n",
  who: "Date_reported,Country_code,Country,WHO_region,New_deaths,Cumulative_deaths\n2020-05-12T00:00:00Z,NA,Namibia,AFRO,3,3\n2020-05-13T00:00:00Z,NA,Namibia,AFRO,2,5\n",
  ecdc: "dateRep,cases,deaths,countriesAndTerritories,geoId\n13/05/2020,1,2,Namibia,NA\n12/05/2020,9,3,Namibia,NA\n",
  plain: "place,date,new_deaths\nNA,2020-05-12,3\nNA,2020-05-13,2\n",
  wide: "country,2020-05-13,2020-05-12\nNamibia,5,3\n",
};
for (const [layout, text] of Object.entries(LAYOUTS)) {
  test(`layout ${layout} is known by its header`, async () => {
    const read = await readDeaths(file(text));
    assert.equal(
      [read.layout, read.series[0].dates, read.series[0].counts],
      [layout, ["2020-05-12", "2020-05-13"], [3, 5]],
    );
  });
}

test("cases come with the deaths, or from a file of their own", async () => {
  assert.equal((await readDeaths(file(LAYOUTS.ecdc))).series[0].cases, [9, 10]);
  assert.equal((await readCases(file(LAYOUTS.owid))).series[0].counts, [9, 10]);
});

test("options name the columns and say how they count", async () => {
  const text = "Land;Tag;Tote\nPeru;1.2.2020;4\nPeru;2.2.2020;1\n";
  const options = { columns: { place: "land", date: "Tag", deaths: "Tote" }, counts: "daily", dateOrder: "dmy" };
  assert.equal(await counts(text, options), [["Peru", ["2020-02-01", "2020-02-02"], [4, 5]]]);
  await rejects(counts(text), /in.csv, line 1/, /has the deaths\?\n +--deaths-column Tote/);
});

const table = (...rows) => `country,date,deaths\n${rows.join("\n")}\n`;
const REFUSED = {
  "day and month that cannot be told apart": [
    table("Peru,01/02/2020,1"),
    /line 2, column 2/,
    /2020-02-01 or 2020-01-02/,
    /--date-order dmy/,
  ],
  "a year that may come first": [table("Peru,20/05/13,1", "Peru,20/05/14,2"), /line 2, column 2/, /--date-order ymd/],
  "two orders of day and month": [table("Peru,13/02/2020,1", "Peru,02/14/2020,2"), /line 3, column 2/],
  "a day that is not in the calendar": [table("Peru,2020-02-30,1"), /line 2, column 2 \("date"\)/, /YYYY-MM-DD/],
  "text in a count": [
    table("Peru,2020-02-01,1", "Peru,2020-02-02,100+"),
    /line 3, column 3 \("deaths"\): "100\+" is not a number/,
  ],
  "a point that may be either mark": [table("Peru,2020-02-01,1.234"), /line 2, column 3/, /1.234 or 1234/, /--decimal/],
  "a negative total": [table("Peru,2020-02-01,-4"), /line 2, column 3/, /negative/],
  "a duplicate under another name": [
    table("US,2020-02-01,1", "Peru,2020-02-01,1", "usa,2020-02-01,2"),
    /line 4/,
    /also on line 2/,
  ],
  "daily counts under a header that does not say so": [
    table("Peru,2020-02-01,5", "Peru,2020-02-02,2", "Peru,2020-02-03,6"),
    /line 3/,
    /--counts daily/,
  ],
  "a short row": [table("Peru,2020-02-01", "Peru,2020-02-02,1"), /line 2, column 3/, /ends after 2 of 3/],
  "a long row": [table("Peru,2020-02-01,1,234"), /line 2, column 4/, /quotes/],
  "a row without a place": [table(",2020-02-01,1"), /line 2, column 1/],
  "an open quotation mark": [table('"Peru,2020-02-01,1', "Peru,2020-02-02,1"), /line 2/, /quotation/],
  "a fault after a cell of two lines": [table('"Costa\nRica",2020-02-01,1', "Peru,2020-02-01,x"), /line 4, column 3/],
  "overlapping ages": [
    "country,date,age,deaths\nPeru,2020-02-01,0-49,1\nPeru,2020-02-01,40+,1\n",
    /line 3, column 3/,
    /line 2/,
  ],
  "a stray byte in UTF-8": [Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xeb, 10])]), /line 5/, /UTF-8/],
  "a header and no rows": [table(), /no rows/],
  "an empty file": ["", /is empty/],
  "a damaged old Excel file": [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0, 0]), /Save it again as/],
};
for (const [name, [content, ...patterns]] of Object.entries(REFUSED)) {
  test(`refuses ${name}`, () => rejects(counts(content), /^in\.csv/, ...patterns));
}

test("what is assumed is said", async () => {
  const notes = async (content) => (await readDeaths(file(content))).notes.join("\n");
  assert.match(await notes(CLEAN), /read as cumulative/);
  assert.match(await notes(SAVED_AS["Windows-1252"]), /Windows-1252/);
  assert.match(await notes(SAVED_AS["a thousands comma"]), /"1,234" was read as 1234/);
  assert.match(
    await notes(SAVED_AS["title rows, empty rows and a footnote"]),
    /line 10: "Source: invented" is a footer/,
  );
});

test("types are declared, not guessed: codes keep their zeros, and a thousand blanks change nothing", async () => {
  const blanks = Array.from({ length: 1001 }, (_, day) => `004,${43000 + day},`);
  const [[place, , values]] = await counts(table(...blanks, "004,44500,12"));
  assert.equal([place, values[0], values.at(-1)], ["004", null, 12]);
});

test("a negative count is read as spreadsheets and accounts show it", async () => {
  for (const three of ["-3", "(3)", "3-", "−3"]) {
    const bytes = Buffer.from(`place,date,new_deaths\nPeru,2020-05-12,10\nPeru,2020-05-13,${three}\n`);
    assert.equal([...(await readDeaths({ name: "in.csv", bytes })).series[0].counts], [10, 7], three);
  }
});

test("the order of a date is used also if the month is a word, or nothing stands between its parts", async () => {
  const dateOf = async (text, dateOrder) =>
    (
      await readDeaths(
        { name: "in.csv", bytes: Buffer.from(`place,date,total_deaths\nPeru,${text},1\n`) },
        { dateOrder },
      )
    ).series[0].dates[0];
  assert.is(await dateOf("20-May-13", "ymd"), "2020-05-13");
  assert.is(await dateOf("20-May-13", "dmy"), "2013-05-20");
  assert.is(await dateOf("01052020", "dmy"), "2020-05-01");
  assert.is(await dateOf("01052020", "mdy"), "2020-01-05");
});

test("after a missing daily count, the total is missing", async () => {
  const [[, , values]] = await counts(table("Peru,2020-02-01,1", "Peru,2020-02-02,", "Peru,2020-02-03,2"), {
    counts: "daily",
  });
  assert.equal(values, [1, null, null]);
});

test("places are found by name, alias or code, in any case", () => {
  for (const name of ["South Korea", "korea, south", "Republic of Korea", "KOR", "kr", "410", "South_Korea"])
    assert.is(findCountry(name).iso3, "KOR", name);
  const names = [
    "NA",
    "Congo",
    "Congo (Kinshasa)",
    "Côte d’Ivoire",
    "St. Lucia",
    "Taiwan*",
    "Kosovo[1]",
    "AND",
    "Niger",
    "Channel Islands",
  ];
  assert.equal(
    names.map((name) => findCountry(name).iso3),
    ["NAM", "COG", "COD", "CIV", "LCA", "TWN", "XKK", "AND", "NER", "CHI"],
  );
  assert.equal(["England", "World", "constructor", "", "../x"].map(findCountry), [null, null, null, null, null]);
});

test("IFRs come as fractions or percent, in any grouping", async () => {
  const expected = [
    { age: 0, central: 0.0007, lower: 0, upper: 0.002 },
    { age: 65, central: 0.056, lower: 0.03, upper: 0.09 },
  ];
  const percent = "age,ifr,ifr_lower,ifr_upper\n65+,5.6,3,9\n0-64,0.07,0,0.2\n";
  const groups = async (text, options) => (await readIfr(file(text), options)).groups;
  assert.equal(await groups(percent, { unit: "percent" }), expected);
  assert.equal(await groups("age;ifr;lower;upper\n<65;0,07%;0%;0,2%\n65 and over;5,6%;3%;9%\n"), expected);
  await rejects(groups(percent), /line 2, column 2/, /percentage/, /--ifr-unit percent/);
  await rejects(groups("age,ifr,lower,upper\n0,0.01,0.02,0.03\n"), /line 2/, /between its lower and upper/);
  await rejects(groups("age,ifr\n0-9,0.01\n20-29,0.02\n"), /line 3, column 1/, /10 to 19/);
});

test("the UN's layout gives countries only, for one period or an interpolated year", async () => {
  const head = (time, ages) => ["Region, subregion, country or area *", "Country code", "Type", time, ...ages];
  const lives = await xlsx([
    ["World Population Prospects"],
    head("Period", ["0", "1", "20", "50", "100+"]),
    ["WORLD", 900, "World", "2015-2020", "...", "...", "...", "...", "..."],
    ["Peru", 604, "Country/Area", "2010-2015", 60, 61, 45, 20, 2],
    ["Peru", 604, "Country/Area", "2015-2020", 70, 71, 55, 25, 3],
  ]);
  const { places, passedOver } = await readLifeTables(file(lives));
  assert.equal(places, [{ place: "Peru", iso3: "PER", line: 5, ages: [0, 1, 20, 50, 100], ex: [70, 71, 55, 25, 3] }]);
  assert.equal(
    passedOver.map(({ rows }) => rows),
    [1, 1],
  );
  await rejects(readLifeTables(file(lives), { period: "2023" }), /2015-2020/, /--life-table-period/);

  const people = await xlsx([
    head("Year", ["0-4", "5-79", "80+"]),
    ["Peru", 604, "Country/Area", 2015, 10, 50, 5],
    ["Peru", 604, "Country/Area", 2020, 20, 100, 5],
  ]);
  assert.equal(
    (await readPopulations(file(people))).places[0].groups.map(({ count }) => Math.round(count)),
    [18_000, 90_000, 5000],
  );
});

test("a life table or population that the model cannot use is refused with its line", async () => {
  await rejects(readLifeTables(file("place,age,ex\nPeru,0,70\nPeru,50,25\n")), /line 2/, /five ages/);
  await rejects(readPopulations(file("place,age,population\nPeru,0,70\nPeru,55,25\n")), /line 2/, /60 or above/);
});

test("the share recorded comes as a fraction or as an undercount ratio", async () => {
  const values = async (text) => (await readRecorded(file(text))).rows.map(({ value }) => value);
  assert.equal(await values("Country,Undercount ratio\nPeru,4\nChad,nan\n"), [0.25, null]);
  await rejects(values("place,recorded\nPeru,60\n"), /line 2, column 2/, /percentage/);
});

test.run();
