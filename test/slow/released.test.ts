// Projects that earlier releases made and ran. Each has a stage of its own, and the first also replaces a built-in stage.
// The third has unchanged copies of all its release's stages 03 to 07.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readState } from "../../src/engine/store/state.ts";
import { Store } from "../../src/engine/store/store.ts";
import { recordsOf } from "../../src/engine/table.ts";
import * as library from "../../src/index.ts";
import * as forStages from "../../src/stage.ts";
import { nearRelative, ROOT, sandbox } from "../support/sandbox.ts";

function project(release = "ec0b1f9") {
  const box = sandbox();
  cpSync(join(ROOT, `test/stores/project-${release}`), box.dir, { recursive: true });
  renameSync(box.path("derived"), box.path("data/derived"));
  return box;
}

async function tablesIn(box) {
  const store = new Store(box.path("data/derived"), false);
  const tables = new Map();
  for (const record of Object.values(readState(store, "main").stages)) {
    for (const [name, stored] of Object.entries(record.tables)) {
      tables.set(name, recordsOf((await store.readTable(name, stored)).columns));
    }
  }
  return tables;
}

for (const release of ["ec0b1f9", "94518d6", "73b5a43"]) {
  test(`${release}: its store opens before any run, with a warning that it is old`, async () => {
    const box = project(release);
    const { stdout, stderr } = box.run("show", "summary", "--format", "json");
    assert.equal(JSON.parse(stdout), (await tablesIn(box)).get("summary"));
    assert.match(stderr, "may be out of date");
    assert.match(box.run("log", "per_million").stdout, /^per_million@1 /);
  });

  test(`${release}: it runs, and every table keeps its rows, columns and values`, async () => {
    const box = project(release);
    const before = await tablesIn(box);
    for (const stage of ["clean", "ungroup", "map-ifr", "split-deaths", "estimate", "uncertainty", "sensitivity"]) {
      box.run("run", "--until", stage);
    }
    box.run("run", "--force", "01-fetch", "--force", "09", "--force", "report");
    const after = await tablesIn(box);

    assert.ok(before.size > 30);
    for (const [name, rows] of before) {
      // In these, the second release dropped a round that fell between two reports of deaths.
      if (release === "94518d6" && (name === "validation" || name === "survey_estimates")) continue;
      // The figures' words and the rows that they cite have been corrected since.
      if (release !== "ec0b1f9" && (name === "figures" || name === "charts")) {
        assert.ok(
          Object.keys(rows[0]).every((column) => column in after.get(name)[0]),
          name,
        );
        assert.equal(
          after.get(name).map(({ id }) => id),
          rows.map(({ id }) => id),
        );
        continue;
      }
      const now = after.get(name) ?? box.rows("show", name);
      assert.is(now.length, rows.length, name);
      for (const [index, stored] of rows.entries()) {
        // The first release ignored the project's own mapping in this scenario. The mapping is the same under every setting.
        const isMain = (other) =>
          other.scenario === "main" && other.place === stored.place && other.date === stored.date;
        const row =
          release === "ec0b1f9" && stored.scenario === "unadjusted"
            ? { ...rows.find(isMain), scenario: "unadjusted" }
            : stored;
        for (const [column, value] of Object.entries(row)) {
          if (typeof value === "number") nearRelative(now[index][column], value, 1e-9, `${name}.${column}`);
          else assert.is(now[index][column], value, `${name}.${column}`);
        }
      }
    }
    assert.is(box.rows("show", "summary", "--analysis", "main").length, 2);
    assert.match(box.run("show", "summary@1").stdout, "Peru");
  });

  test(`${release}: its exports are all still there`, () => {
    const { exports, tables, stage = [] } = JSON.parse(project(release).read("exports.json"));
    assert.equal(
      exports.filter((name) => !(name in library)),
      [],
    );
    assert.equal(
      stage.filter((name) => !(name in forStages)),
      [],
    );
    assert.equal(
      tables.filter((name) => !(name in library.tables)),
      [],
    );
  });
}

test("73b5a43: its copies of stages 03 to 07 give the same results as the built-in ones, under calibrated too", () => {
  const [copied, plain] = [project("73b5a43"), project("73b5a43")];
  for (const name of readdirSync(plain.path("stages")).filter((one) => one.startsWith("0")))
    plain.remove(`stages/${name}`);
  const stored = copied.table("summary", "surveyed");
  for (const analysis of ["main", "surveyed"]) {
    for (const box of [copied, plain]) assert.not.match(box.run("run", analysis).stderr, /kept as|never run/);
    for (const table of ["estimates", "scenarios", "incidence"])
      assert.equal(copied.table(table, analysis), plain.table(table, analysis), table);
  }
  assert.equal(
    copied.table("summary", "surveyed").map(({ infections }) => infections),
    stored.map(({ infections }) => infections),
  );
});

for (const release of ["94518d6", "73b5a43"])
  test(`${release}: its program and its manuscript give the same text`, () => {
    const box = project(release);
    box.run("run");
    assert.is(box.read("reports/main/manuscript.md"), box.read("manuscript.out"));
    mkdirSync(box.path("node_modules"));
    symlinkSync(ROOT, box.path("node_modules/demoscale"), "junction");
    assert.is(
      execFileSync(process.execPath, ["program.mjs"], { cwd: box.dir, encoding: "utf8" }),
      box.read("program.out"),
    );
  });

test("its own table keeps a name that a built-in table has taken since", () => {
  for (const name of ["incidence", "per_death", "readings", "totals"]) {
    const box = project();
    box.write("stages/11-per-million.ts", box.read("stages/11-per-million.ts").replaceAll("per_million", name));
    box.run("run");
    assert.equal(Object.keys(box.rows("show", name)[0]), ["place", "infections"]);
    assert.not.equal(box.rows("show", `${name}_built_in`), box.rows("show", name));
    assert.match(box.run("explain", "Peru").stdout, /2. IFRs, as stage 04 made them[\s\S]*80\+ +0.0512/);
    box.run("verify", "--quick");
  }
});

test("the report then names the built-in table for its own figure, and the project's for the project's", () => {
  const box = project();
  const figure = `{ id: "mine", title: "Mine", spec: { data: { values: incidence }, mark: "point" } }`;
  const stage = box.read("stages/11-per-million.ts").replaceAll("per_million", "incidence");
  box.write("stages/11-per-million.ts", stage.replace("files: {", `figures: [${figure}], files: {`));
  box.run("run");
  const report = box.read("reports/main/README.md");
  assert.match(report, /figure-incidence\.svg\)\n\n.* From table `incidence_built_in`/);
  assert.match(report, /mine\.svg\)\n\n.* From table `incidence`/);
  const page = box.read("reports/main/index.html");
  const [, anchor] = /href="#(rows-[\w-]+)">Data: incidence</.exec(page);
  const tableOfAnchor = [...page.split(`id="${anchor}"`)[0].matchAll(/data-table="(\w+)"/g)].at(-1)[1];
  assert.is(tableOfAnchor, "incidence");
});

test.run();
