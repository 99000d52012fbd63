// No command destroys a user's writing, and a name keeps its meaning.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { slug } from "../../src/common/escape.ts";
import { hashBytes } from "../../src/engine/hash.ts";
import { stableNames } from "../../src/figures/stable-names.ts";
import { projectFiles } from "../support/invented.ts";
import { copyOf, once, sandbox } from "../support/sandbox.ts";

const original = once(() => {
  const box = sandbox({
    ...projectFiles(["Київ", "Львів", "Ohio"], 'manuscript: "m.md"'),
    "m.md": "{{ summary[Ohio].deaths }}\n",
  });
  box.edit(
    "pipeline.config.ts",
    'file: "life.csv"',
    'file: "life.csv", licence: "CC BY 4.0", year: 1999, credit: "An office"',
  );
  box.run("run");
  return box;
});
const built = () => copyOf(original());
const keptIn = (box, stderr) => [...stderr.matchAll(/kept as (\S+)\.$/gm)].map(([, path]) => box.read(path));

test("an edited or foreign file in the report's folder is kept, and a file of an earlier run is not", () => {
  const box = built();
  box.write("reports/main/manuscript.md", "An hour of writing");
  box.write("reports/main/INCOMPLETE.md", "My list");
  assert.equal(keptIn(box, box.run("run").stderr), ["My list", "An hour of writing"]);
  assert.is(box.read("reports/main/manuscript.md"), "1,440\n");

  // As in a fresh clone, only the manifest says which files are ours.
  box.remove("data/derived/analyses");
  box.write("m.md", "Other words\n");
  assert.equal(keptIn(box, box.run("run").stderr), []);
});

test("a report that belongs to no analysis is named by run, status and verify", () => {
  const box = built();
  box.write("reports/old/manifest.json", box.read("reports/main/manifest.json"));
  box.write("reports/notes/mine.txt", "Not a report");
  for (const args of [["run"], ["status", "--check"], ["verify", "--all", "--quick"]])
    assert.equal(box.run(...args).stderr.match(/reports\/\w+ belongs to no analysis/g), [
      "reports/old belongs to no analysis",
    ]);
});

test("an export that fails leaves nothing in the way, keeps an edited table, and claims no licence", () => {
  const box = built();
  box.run("run");
  const limited = `trap '' XFSZ; ulimit -f 2; exec "${process.execPath}" "${box.bin}" export out`;
  assert.is(spawnSync("sh", ["-c", limited], { cwd: box.dir, env: { ...process.env, ...box.env } }).status, 1);
  assert.not.ok(box.has("out"));
  box.run("export", "out");
  assert.not.ok("licenses" in JSON.parse(box.read("out/datapackage.json")));

  box.write("out/summary.csv", "My notes");
  assert.equal(keptIn(box, box.run("export", "out").stderr), ["My notes"]);
  box.remove("out/datapackage.json");
  box.run("export", "out");
  box.write("other/summary.csv", "Mine");
  box.fails(1, ["export", "other"], /summary.csv exists/);
  assert.equal(Object.keys(box.snapshot("other")), ["summary.csv"]);
});

test("a macro stays with its place when another place overtakes it", () => {
  const box = built();
  const macros = () =>
    box
      .read("reports/main/numbers.tex")
      .match(/\\dsPlace\w+Deaths\}\{[\d,]+/g)
      .sort();
  const before = macros();
  box.edit("deaths.csv", '"Київ",2020-05-13,720', '"Київ",2020-05-13,2000');
  box.run("run");
  assert.equal(
    macros(),
    before.map((macro) => macro.replace("{720", "{2,000")),
  );
  assert.ok(before.includes("\\dsPlaceOhioDeaths}{1,440"));
});

test("names that shorten alike each get a name of their own, in any order", () => {
  const names = ["St. Louis", "St Louis", "Ohio", "東京", "Район 1", "Округ 1"];
  const [forwards, backwards] = [names, names.toReversed()].map((all) => names.map(stableNames(all, slug)));
  assert.equal(forwards, backwards);
  assert.equal([new Set(forwards).size, forwards[2], forwards.includes("st-louis")], [6, "ohio", false]);
  assert.is(stableNames(["Район 1"], slug)("Район 1"), forwards[4]);
});

test("a project's stage keeps any file name, and the report's links follow the built-in file", () => {
  const box = built();
  const mine = ["references.bib", "figures/figure-incidence.svg", "INCOMPLETE.md"];
  const files = JSON.stringify(Object.fromEntries(mine.map((path) => [path, "Mine"])));
  box.write(
    "stages/11-mine.ts",
    `export default { description: "Mine", inputs: [], outputs: [], run: () => ({ files: ${files} }) };`,
  );
  assert.not.match(box.run("run").stderr, "kept as");
  for (const path of mine) assert.is(box.read(`reports/main/${path}`), "Mine");
  assert.match(
    box.read("reports/main/README.md"),
    /figures\/figure-incidence-built-in.svg[\s\S]*references-built-in.bib/,
  );
  assert.match(box.read("reports/main/references-built-in.bib"), "bohk-ewald-2020");
  box.run("status", "--check");
  box.run("verify", "--quick");
});

test("every reference with a known year has it, and the page carries the notices of what it bundles", () => {
  const entries = original()
    .read("reports/main/references.bib")
    .split(/^@\w+\{/m)
    .slice(1);
  const years = Object.fromEntries(entries.map((entry) => [entry.split(",")[0], /year = \{(\d+)/.exec(entry)?.[1]]));
  assert.equal(
    [years.deaths, years.life, years.people, years["bohk-ewald-2020-preprint"]],
    ["2020", "1999", undefined, "2020"],
  );
  assert.ok(years.demoscale);
  for (const notice of [/papaparse: The MIT License/, /SIL OPEN FONT LICENSE Version 1.1/])
    assert.match(original().read("reports/main/index.html"), notice);
});

test("an archive warns of a source that may not be shared, can leave it out, and then says what it needs", () => {
  const box = built();
  const sha256 = hashBytes(box.read("deaths.csv"));
  const url = "http://127.0.0.1:9/deaths.csv";
  box.write("data/raw/deaths.csv", box.read("deaths.csv"));
  box.edit(
    "pipeline.config.ts",
    'file: "deaths.csv"',
    `path: "deaths.csv", url: "${url}", sha256: "${sha256}", licence: "Terms that forbid redistribution"`,
  );
  assert.match(box.run("archive", "all.zip").stderr, /deaths has terms that forbid redistribution.*--leave-out deaths/);
  box.fails(2, ["archive", "a.zip", "--leave-out", "daeths"], /Did you mean "deaths"/);
  assert.not.match(box.run("archive", "a.zip", "--leave-out", "deaths", "--published", "2024-02-29").stderr, "forbid");

  const unpacked = sandbox(unzipSync(readFileSync(box.path("a.zip"))));
  const crate = JSON.parse(unpacked.read("ro-crate-metadata.json"));
  const entity = (id) => crate["@graph"].find((one) => one["@id"] === id);
  assert.equal(
    [crate["@context"], entity("./").datePublished],
    ["https://w3id.org/ro/crate/1.2/context", "2024-02-29"],
  );
  assert.equal(
    [entity(url).sha256, entity("life.csv").creditText, unpacked.has("data/raw/deaths.csv")],
    [sha256, "An office", false],
  );
  unpacked.fails(
    1,
    ["verify"],
    new RegExp(`made without 1 source.*\\n +data/raw/deaths.csv, with the SHA-256 ${sha256}, from ${url}`),
  );
  unpacked.write("data/raw/deaths.csv", box.read("deaths.csv"));
  unpacked.run("verify");
});

test.run();
