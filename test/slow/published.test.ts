// Real files as their publishers lay them out. Each right result was computed apart from this code.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sum } from "../../src/common/statistics.ts";
import { readIfr, readLifeTables, readPopulations, VERITY_IFR } from "../../src/index.ts";
import { readDeathsByAge, readExcess } from "../support/readers.ts";
import { MIRROR, sandbox, unpinnedTest } from "../support/sandbox.ts";
import { inTerminal, typing } from "../support/terminal.ts";

const box = sandbox({}, { mirror: true });
const pathOf = (name) => join(MIRROR, "published", name);
const open = (name) => ({ name, bytes: readFileSync(pathOf(name)) });

/** The file, its flags, the number of places, the deaths of all, and those of some. */
const DEATHS = [
  ["rivm-municipalities.csv", "--region-column Municipality_name --borrow Netherlands", 367, 6141, {}],
  [
    "rivm-municipalities.csv",
    "--region-column Municipality_name --group-by Province --borrow Netherlands",
    12,
    6141,
    { "Noord-Brabant": 1539 },
  ],
  ["sciensano.csv", "--sum SEX --counts daily --borrow Belgium", 4, 33582, { Flanders: 17196 }],
  ["sciensano.csv", "--sum SEX --sum REGION --counts daily --borrow Belgium", 1, 33582, { Belgium: 33582 }],
  ["japan-prefectures.csv", "--columns-are place --borrow Japan", 47, 45538, { Tokyo: 5912 }],
  [
    "india-states.csv",
    "--where Status=Deceased --columns-are place --counts daily --borrow India",
    38,
    6945,
    { MH: 2968 },
  ],
  ["isciii.csv", "--place-column CCAA --deaths-column Fallecidos --borrow Spain", 19, 26251, {}],
  ["isciii.csv", "--sum CCAA --date-column FECHA --deaths-column Fallecidos --place Spain", 1, 26251, { Spain: 26251 }],
  [
    "opencovid19-fr.csv",
    "--place-column maille_nom --deaths-column deces --where granularite=pays --where source_type=ministere-sante",
    1,
    15244,
    { France: 15244 },
  ],
  ["denmark.csv", "--place Denmark --deaths-column Antal_døde --counts daily", 1, 8053, {}],
  ["poland.csv", "--place Poland --deaths-column Zmarli", 1, 380, {}],
  ["turkey.csv", "--place Turkey --deaths-column deaths --counts daily --case-counts daily", 1, 98966, {}],
  ["south-africa-provinces.csv", "--columns-are place --borrow ZAF", 10, 101955, { WC: 22305 }],
];
for (const [name, flags, places, total, some] of DEATHS) {
  unpinnedTest(`${name} ${flags}`, () => {
    const rows = box.rows("estimate", "--deaths", pathOf(name), ...flags.split(" "));
    assert.equal([rows.length, sum(rows.map(({ deaths }) => deaths))], [places, total]);
    for (const [place, deaths] of Object.entries(some))
      assert.is(rows.find((row) => row.place === place).deaths, deaths);
  });
}

const OTHER_KINDS = [
  [
    "destatis-population.csv",
    ["--as", "population", "--place", "Germany", "--population-column", "Stichtag 31.12.2019"],
  ],
  ["destatis-life-table.csv", ["--as", "life-table", "--place", "Germany"]],
];
const withFlags = DEATHS.map(([name, flags]) => [name, flags.replace(/ --borrow \S+/, "").split(" ")]);
for (const [name, flags] of new Map([...withFlags, ...OTHER_KINDS])) {
  unpinnedTest(`${name} reads the same with other encodings, separators and line ends`, () => {
    const { bytes } = open(name);
    const { data } = Papa.parse(bytes.toString(isUtf8(bytes) ? "utf8" : "latin1"));
    const readAs = (content) => {
      box.write("saved.csv", content);
      return box.run("read", "saved.csv", ...flags).stdout;
    };
    const expected = readAs(bytes);
    assert.is(
      readAs(Buffer.from(`\ufeff${Papa.unparse(data, { delimiter: "\t", newline: "\r\n" })}`, "utf16le")),
      expected,
    );
    assert.is(readAs(`\ufeff${Papa.unparse(data, { delimiter: ";", newline: "\r" })}`), expected);
  });
}

unpinnedTest("Turkey's total stops, and that is said", () => {
  const flags = ["--place", "Turkey", "--case-counts", "daily"];
  assert.match(box.run("estimate", "--deaths", pathOf("turkey.csv"), ...flags).stderr, '"totalDeaths" stops at 49,874');
});

const column = (role, name) => [new RegExp(`has the ${role}`), new RegExp(`^${name} `)];
const onePlace = (name) => [
  [/has the place/, /one place/],
  [/Which place/, typing(name)],
];
const within = (country) => [/Which country/, typing(country)];
const rows = (answer) => [/What is to be done/, answer];
const DAILY = [/deaths counted/, /each day/];
const COLUMNS_ARE_PLACES = [/has the deaths/, /each column is a place/];

/** Each file of deaths, the answers that it needs, and the deaths that `estimate` then finds without a flag. */
const ANSWERED = [
  ["rivm-municipalities.csv", [rows(/^Municipality_name +they are regions/), within("Netherlands")], 6141],
  ["sciensano.csv", [rows(/add them up/), DAILY, within("Belgium")], 33582],
  ["japan-prefectures.csv", [COLUMNS_ARE_PLACES, within("Japan")], 45538],
  ["india-states.csv", [COLUMNS_ARE_PLACES, rows(/Deceased/), DAILY, within("India")], 6945],
  ["isciii.csv", [column("deaths", "Fallecidos"), column("place", "CCAA"), within("Spain")], 26251],
  [
    "opencovid19-fr.csv",
    [
      column("deaths", "deces"),
      column("place", "maille_nom"),
      rows(/source_type = ministere-sante/),
      within("France"),
      [/Is this right/, /only some of its rows/],
      [/Which column/, /^granularite/],
      [/Which rows/, /^pays/],
    ],
    15244,
  ],
  ["denmark.csv", [column("deaths", "Antal_døde"), ...onePlace("Denmark"), DAILY], 8053],
  ["poland.csv", [column("deaths", "Zmarli"), ...onePlace("Poland")], 380],
  ["turkey.csv", [...onePlace("Turkey"), [/cases counted/, /each day/], column("deaths", "deaths")], 98966],
  ["south-africa-provinces.csv", [COLUMNS_ARE_PLACES, within("South Africa")], 101955],
];
for (const [name, answers, total] of ANSWERED) {
  unpinnedTest(`${name} is read by answering the questions`, async () => {
    box.write(name, open(name).bytes);
    const { status, screen } = await inTerminal(
      box,
      ["read", name, "--as", "deaths"],
      [...answers, [/Is this right/, /^Yes/]],
    );
    assert.is(status, 0, screen);
    assert.is(sum(box.rows("estimate", "--deaths", name).map(({ deaths }) => deaths)), total);
  });
}

unpinnedTest("the CDC's deaths by age are those from COVID-19", async () => {
  const { places } = await readDeathsByAge(open("cdc-deaths-by-age.csv"), { missing: "zero" });
  const [{ groups }] = places.find(({ name }) => name === "California").profiles;
  assert.is(sum(groups.map(({ count }) => count)), 1768);
});

unpinnedTest("excess deaths, by week and by month", async () => {
  const on = async (name, options, place, day) => {
    const { rows } = (await readExcess(open(name), options)).places.find((one) => one.name === place);
    return Object.values(rows.find(({ date }) => date === day).excess).map(Math.round);
  };
  assert.is((await on("economist-weekly.csv", { counts: "daily" }, "Italy", "2020-12-27"))[0], 107282);
  assert.equal(await on("who-excess.xlsx", {}, "ITA", "2020-12-31"), [100431, 90655, 110827]);
});

const POPULATIONS = [
  ["eurostat-population.csv", {}, "Belgium", 11455519],
  [
    "istat-regions.csv",
    { columns: { place: "denominazione_regione" } },
    "Veneto",
    4879133,
    /Lombardia lacks ages 0 to 4/,
  ],
  ["pyramid-italy.csv", { place: "Italy" }, "Italy", 60550092],
  [
    "destatis-population.csv",
    { place: "Germany", columns: { population: "Stichtag 31.12.2019" } },
    "Germany",
    83166711,
  ],
  ["brazil-states.csv", {}, "SP", 46289333],
  ["un-data-portal.xlsx", { unit: "thousands", year: 2020 }, "Albania", 2866800, /./, 100],
];
for (const [name, options, place, people, said = /^/, rounding = 1] of POPULATIONS) {
  unpinnedTest(name, async () => {
    const { places, notes } = await readPopulations(open(name), options);
    const total = sum(places.find((one) => one.place === place).groups.map(({ count }) => count));
    assert.is(Math.round(total / rounding) * rounding, people);
    assert.match(notes.join(), said);
  });
}

unpinnedTest("a state whose code is also a country's gets its own people", () => {
  box.write("states.csv", "state,date,total_deaths\nSP,2020-06-01,7000\nRO,2020-06-01,150\n");
  const rows = box.rows(
    "estimate",
    "--deaths",
    "states.csv",
    "--borrow",
    "Brazil",
    "--population",
    pathOf("brazil-states.csv"),
  );
  assert.equal([rows[0].population, Math.round(rows[1].population / 1e5)], [46289333, 18]);
});

unpinnedTest("Eurostat's life expectancy, and IFRs without a header", async () => {
  const { places } = await readLifeTables(open("eurostat-life-expectancy.tsv.gz"), { period: "2017" });
  const { ages, ex } = places.find(({ place }) => place === "Italy");
  assert.equal([ex[0], ex[ages.indexOf(80)]], [83.1, 9.7]);
  assert.equal((await readIfr(open("verity-no-header.txt"))).groups, VERITY_IFR);
});

unpinnedTest("a life table for men beside one for women gives their mean", async () => {
  const [{ ages, ex }] = (await readLifeTables(open("destatis-life-table.csv"), { place: "Germany" })).places;
  assert.equal([ages.length, ex[0], ex[80]], [101, (78.48 + 83.27) / 2, (8 + 9.5) / 2]);
});

test.run();
