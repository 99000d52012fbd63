// The commands, on a small project with invented data.

import { spawn } from "node:child_process";
import datapackage from "datapackage";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hashBytes } from "../../src/engine/hash.ts";
import { configText, deathsCsv, projectFiles } from "../support/invented.ts";
import { copyOf, near, nearRelative, once, parseCsv, sandbox } from "../support/sandbox.ts";
import { allowLoopbackDownloads, withServer } from "../support/server.ts";

const PLACES = ["Peru", "Italy", "Kenya"];
const OTHER = 'other: { sources: { deaths: "deaths", lifeTable: "life", population: "people" }, method: "refined" },';
const original = once(() => {
  const box = sandbox(projectFiles(PLACES, "", OTHER));
  box.run("run");
  return box;
});
const built = () => copyOf(original());
const moreDeaths = (box) => box.edit("deaths.csv", '"Italy",2020-05-13,1080', '"Italy",2020-05-13,1188');

test("run says what ran, why and how long it took; a second run runs nothing", () => {
  const box = built();
  const { stdout, stderr } = box.run("run", "--force", "map-ifr", "--until", "5", "--verbose");
  assert.is(stdout, "");
  assert.match(
    stderr,
    /^03-ungroup +skipped +\d+\.\d\d s +up to date\n04-map-ifr +ran +\d+\.\d\d s +forced\n05-split-deaths .*\nmain: 1 of 11/m,
  );
  assert.equal(box.ran(), []);
});

test("new death counts rerun neither ungroup nor map-ifr, and nothing shows a stale number in silence", () => {
  const box = built();
  assert.is(box.run("show", "summary").stderr, "");
  moreDeaths(box);
  const before = box.snapshot();
  assert.match(box.run("show", "summary").stderr, /may be out of date.*deaths.csv/);
  const status = box.try("status", "--check");
  assert.is(status.status, 1);
  assert.match(status.stdout, /01-fetch +stale\n +source deaths \(deaths.csv\) changed/);
  assert.equal(box.snapshot(), before);
  const ran = box.ran();
  assert.equal(
    ran.filter((name) => /demography|ifr|ungroup/.test(name)),
    [],
  );
  assert.equal([ran[0], ran.at(-1)], ["01-fetch", "10-report"]);
  assert.match(box.run("log", "scaled_ifr").stdout, /^scaled_ifr@1 /);
  assert.match(box.run("status", "--check").stdout, /main is up to date/);
});

test("status gives a parameter's old and new value", () => {
  const box = built();
  box.write("pipeline.config.ts", configText("lag: 23"));
  assert.match(
    box.run("status").stdout,
    /07-uncertainty\/warnings +up to date\n08-sensitivity\/scenarios +stale\n +parameter lag changed from 18 to 23/,
  );
  box.run("run");
  assert.equal(
    box.rows(
      "show",
      "scenarios",
      "--where",
      "scenario=time-to-death",
      "--columns",
      "confirmed_date,confirmed",
      "--limit",
      "1",
    ),
    [{ confirmed_date: "2020-04-20", confirmed: 3600 }],
  );
  assert.is(box.run("log", "summary").stdout.match(/summary@/g).length, 1);
});

test("show lists tables, filters rows, and gives each column's unit and meaning", () => {
  const box = original();
  assert.ok(box.rows("show").some(({ table, rows }) => table === "scaled_ifr" && rows === 36));
  assert.match(
    box.run("show", "summary", "--format", "csv").stdout,
    /^place,iso3,date,deaths,confirmed,population,infections,infections_lower,infections_upper,prevalence,ratio,crude_ifr,/,
  );
  const rows = box.rows("show", "scaled_ifr", "--where", "place=ita", "--where", "age=0", "--where", "age=80");
  assert.equal(
    rows.map(({ place, iso3, age }) => [place, iso3, age]),
    [
      ["Italy", "ITA", 0],
      ["Italy", "ITA", 80],
    ],
  );
  assert.equal(Object.keys(rows[0]), ["place", "iso3", "age", "ifr", "ifr_lower", "ifr_upper"]);
  assert.match(box.run("show", "summary").stdout, /^prevalence +number, optional +fraction +Infections ÷ population/m);
});

test("log gives each version's cause and commit, and diff the cells that changed", () => {
  const box = built();
  box.git("init", "-q");
  moreDeaths(box);
  box.git("add", "deaths.csv");
  box.git("commit", "-qm", "More deaths");
  box.run("run", "--until", "uncertainty");
  const log = JSON.parse(box.run("log", "summary", "--json").stdout);
  assert.equal(
    log.map(({ commit }) => commit),
    [null, box.git("rev-parse", "HEAD")],
  );
  assert.ok(log[1].cause.includes("input table last_estimates changed"));
  assert.match(log[1].cause.at(-1), "upstream, in 01-fetch: source deaths (deaths.csv) changed");
  const deaths = (table) => box.rows("show", table, "--where", "place=Italy")[0].deaths;
  assert.equal(["summary@1", `summary@${log[0].hash.slice(0, 8)}`, "summary"].map(deaths), [1080, 1080, 1188]);

  const { changed } = box.rows("diff", "summary");
  assert.ok(changed.every(({ key }) => key.place === "Italy"));
  near(changed.find(({ column }) => column === "infections").change, 0.1, 1e-12);
  assert.match(
    box.run("diff", "summary", "1", "2", "--format", "markdown").stdout,
    "| Italy | deaths | 1080 | 1188 | +10.0% |",
  );
  assert.match(box.run("diff", "summary", "--tolerance", "11%").stdout, /No differences; \d+ cells within/);

  box.run("run", "other", "--until", "uncertainty");
  assert.match(box.run("diff", "summary", "main", "other").stdout, /Kenya +method +published +refined/);
  box.run("gc");
  assert.match(box.run("log", "summary").stdout, /summary@1 .*no longer stored/);
  assert.is(deaths("summary"), 1188);
});

test("explain can be followed with a calculator, from the source's line to the bounds", () => {
  const box = original();
  const text = box.run("explain", "ita", "--date", "2020-04-20").stdout;
  const [, line, count] = /line (\d+): Italy +(\d+)/.exec(text);
  assert.match(box.read("deaths.csv").split("\n")[line - 1], `"Italy",2020-04-20,${count},`);
  for (const [, years, average] of text.matchAll(/ IFR +([\d.e -]+) mean (\S+)/g)) {
    nearRelative(
      years
        .trim()
        .split(/ +/)
        .reduce((total, ifr) => total + ifr / 10, 0),
      Number(average),
      1e-3,
    );
  }
  const terms = [...text.matchAll(/^ +\d+(?:–\d+|\+) +(\S+) +(\S+) +(\S+) +(\S+)$/gm)].map((match) =>
    match.slice(1).map(Number),
  );
  assert.is(terms.length, 27);
  for (const [share, deaths, ifr, infections] of terms) {
    nearRelative(share * count, deaths, 1e-6);
    near(deaths / ifr, infections, 0.06);
  }
  const [row] = box.rows("show", "estimates", "--where", "place=Italy", "--where", "date=2020-04-20");
  for (const [step, column] of ["infections", "infections_lower", "infections_upper"].entries()) {
    near(
      terms.slice(9 * step, 9 * step + 9).reduce((total, term) => total + term[3], 0),
      row[column],
      0.5,
    );
  }
});

test("bias divides the estimate by the survey, with its interval, before any correction", () => {
  const box = built();
  const [row] = box.rows("show", "estimates", "--where", "place=Peru", "--where", "date=2020-04-20");
  box.write("pipeline.config.ts", configText("recorded: { peru: 0.25 }"));
  const [found] = box.rows("bias", "--place", "PE", "--date", "2020-04-01", "--lag", "19", "--prevalence", "10%");
  for (const bound of ["", "_lower", "_upper"])
    nearRelative(found[`bias${bound}`], row[`prevalence${bound}`] / 0.1, 1e-12);
  nearRelative(
    box.rows("show", "estimates", "--where", "place=Peru", "--where", "date=2020-04-20")[0].infections,
    4 * row.infections,
    1e-12,
  );
  box.fails(
    1,
    ["bias", "--place", "Peru", "--date", "2020-04-02", "--prevalence", "0.1"],
    /no death count on 2020-04-02/,
  );
  box.fails(2, ["bias", "--place", "Peru", "--date", "2020-04-01", "--prevalence", "14"], /fraction/);
});

test("graph prints text, Mermaid and SVG", () => {
  const graph = (format) => original().run("graph", "--format", format).stdout;
  assert.match(graph("text"), /04-map-ifr: .*\n +reads +ungrouped_ifr, smoothed_life_expectancy\n +writes +scaled_ifr/);
  assert.match(graph("mermaid"), /^flowchart TD\n[\s\S]*stage9 --> table_scaled_ifr/);
  assert.match(graph("svg"), "<title>07-uncertainty/summary reads death_shares from 05-split-deaths</title>");
  assert.not.match(graph("svg"), /03-ungroup reads .* from 02-clean\/counts/);
});

test("export writes a data package that is valid against the published profile", async () => {
  const box = built();
  box.edit("pipeline.config.ts", 'file: "deaths.csv"', 'file: "deaths.csv", credit: "Invented", licence: "CC0 1.0"');
  box.run("export", "out");
  const descriptor = JSON.parse(box.read("out/datapackage.json"));
  const profile = await datapackage.Profile.load("tabular-data-package");
  assert.equal(profile.validate(descriptor).errors, []);
  assert.not.ok(profile.validate({ ...descriptor, resources: [{ name: "x" }] }).valid);
  const exported = descriptor.resources.map(({ name }) => name);
  const listed = box.rows("show").map(({ table }) => table);
  assert.equal(
    exported.filter((name) => listed.includes(name)),
    listed,
  );
  assert.equal(parseCsv(box.read("out/variants.csv")), [], "a table of no use is there, and empty");
  for (const { path, hash, schema } of descriptor.resources) {
    assert.is(hash, `sha256:${hashBytes(box.read(`out/${path}`))}`);
    assert.is(box.read(`out/${path}`).split("\n")[0], schema.fields.map(({ name }) => name).join());
  }
  assert.equal(parseCsv(box.read("out/summary.csv")), box.rows("show", "summary"));
  assert.equal(
    [descriptor.sources[0].licence, descriptor.sources[0].hash],
    ["CC0 1.0", `sha256:${hashBytes(box.read("deaths.csv"))}`],
  );
  box.run("export", "out");
  box.write("mine/summary.csv", "mine");
  box.fails(1, ["export", "mine"], /summary.csv exists/);
});

test("verify exits with 1 and names what differs", () => {
  const box = built();
  box.run("verify");
  moreDeaths(box);
  box.write("reports/main/README.md", "edited");
  const { status, stdout } = box.try("verify");
  assert.is(status, 1);
  for (const text of [
    "source deaths (deaths.csv) changed",
    "table summary changed",
    "file figures/figure-2.svg changed",
    "README.md on disk",
  ])
    assert.match(stdout, text);
  assert.not.match(stdout, "scaled_ifr");
});

const COMMITS = ["1".repeat(40), "2".repeat(40)];
function pinned(url = "http://127.0.0.1:1") {
  const box = built();
  const pin = `path: "v1/deaths.csv", /* kept */ url: "${url}/${COMMITS[0]}/deaths.csv", sha256: "${hashBytes(box.read("deaths.csv"))}"`;
  box.edit("pipeline.config.ts", 'file: "deaths.csv"', pin);
  box.write("data/raw/v1/deaths.csv", box.read("deaths.csv"));
  return box;
}

test("pin moves a source to a new commit, and records the hash", async () => {
  allowLoopbackDownloads();
  const later = deathsCsv(["Kenya"]);
  const answer = (request, response) =>
    response.writeHead(request.url === `/${COMMITS[1]}/deaths.csv` ? 200 : 404).end(later);
  await withServer(answer, async (url) => {
    const box = pinned(url);
    const pin = (commit) =>
      new Promise((resolve) =>
        spawn(process.execPath, [box.bin, "pin", "deaths", "--commit", commit], { cwd: box.dir }).on("close", resolve),
      );
    const before = box.read("pipeline.config.ts");
    assert.equal([await pin("3".repeat(40)), box.read("pipeline.config.ts")], [1, before]);
    assert.is(await pin(COMMITS[1]), 0);
    assert.match(
      box.read("pipeline.config.ts"),
      `/* kept */ url: "${url}/${COMMITS[1]}/deaths.csv", sha256: "${hashBytes(later)}"`,
    );
    box.run("run", "--until", "uncertainty");
    assert.equal([box.rows("show", "summary").length, box.has("data/raw/v1/deaths.csv")], [1, true]);
  });
});

test("with no data, status --check compares the pins with the manifest and says what it could not check", () => {
  const box = pinned();
  box.run("run");
  box.remove("data/raw");
  box.remove("data/derived");
  assert.match(
    box.run("status", "--check").stdout,
    /the code, the packages.*\nThey agree.\nCould not check: that a clean build/,
  );
  box.remove("data");
  assert.match(box.run("status", "--check").stdout, /They agree.\nCould not check: whether the code/);
  assert.not.ok(box.has("data"));
  moreDeaths(box);
  assert.match(box.run("pin", "deaths", "--file", "deaths.csv").stderr, /now has no URL/);
  box.remove("data");
  const { status, stdout } = box.try("status", "--check");
  assert.is(status, 1);
  assert.match(stdout, /They differ:\n +source deaths .* changed from/);
});

test("a mistake gets one message with the place and the fix, and leaves the results as they were", () => {
  const box = pinned();
  box.run("run");
  const results = () => [box.snapshot("reports"), box.read("data/derived/analyses/main.json")];
  const [before, config] = [results(), box.read("pipeline.config.ts")];
  const withChoice = (choice, ...patterns) => {
    box.write("pipeline.config.ts", config.replace("formats:", `${choice}, formats:`));
    box.fails(1, ["run"], ...patterns);
    box.write("pipeline.config.ts", config);
  };
  withChoice('method: "best"', /pipeline.config.ts: analyses.main.method is "best". Choose from: published, refined/);
  withChoice("lag: -1", /analyses.main.lag is -1, but must be a whole number of days/);
  withChoice("lags: 1", /unknown key "lags". Did you mean "lag"/);
  withChoice('ifr: "verty"', /analyses.main.ifr is "verty".*Did you mean "verity"/);
  withChoice('reference: "Itly"', /"reference" names Itly.*Did you mean "Italy"/);
  withChoice('date: "2019-01-01"', /runs from 2020-04-01 to 2020-05-13/);
  withChoice("lag: ,", /pipeline.config.ts, line 4/);
  box.fails(2, ["run", "mian"], /Unknown analysis "mian"/, /main/);
  box.fails(2, ["run", "--until", "figurs"], /Unknown stage "figurs"/, /09-figures/);
  box.fails(2, ["run", "--untill", "3"], /Did you mean "--until"/);
  box.fails(2, ["show", "sumary"], /Did you mean "summary"/);
  box.fails(2, ["show", "summary", "--where", "plaec=Peru"], /Did you mean "place"/);
  box.fails(2, ["show", "summary@9"], /no version "9"/);
  box.fails(2, ["shw"], /Did you mean "show"/);
  box.fails(1, ["explain", "Kenia"], /Did you mean "Kenya"/);

  box.write("data/raw/v1/deaths.csv", "damaged");
  box.fails(1, ["run"], /data\/raw\/v1\/deaths.csv has the SHA-256/, /Delete the file/);
  box.remove("data/raw/v1/deaths.csv");
  box.fails(1, ["run", "main"], /data\/raw\/v1\/deaths.csv: not in the mirror/, /DEMOSCALE_MIRROR/);
  box.remove("life.csv");
  box.fails(1, ["run"], /Source life: life.csv does not exist/);
  assert.equal(results(), before);
});

test.run();
