import { cpSync, utimesSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { garbageIn, removeGarbage } from "../../src/engine/audit/gc.ts";
import { statusOf } from "../../src/engine/audit/status.ts";
import { verify } from "../../src/engine/audit/verify.ts";
import { readState } from "../../src/engine/store/state.ts";
import { ROOT, rejects, sandbox } from "../support/sandbox.ts";
import { ranIn, runToy, TOY, toyJob } from "../support/toy.ts";

async function built(files) {
  const box = sandbox({ ...TOY, ...files });
  assert.ok((await ranIn(box.dir)).length >= 4);
  return box;
}
const reasons = async (box) =>
  statusOf(await toyJob(box.dir, false))
    .stages.filter(({ status }) => status === "stale")
    .flatMap((stage) => stage.reasons);
const storedTable = async (box, name) =>
  `store/tables/${readState((await toyJob(box.dir)).store, "toy").versions[name].at(-1).hash}.arrow`;
const extraStage = (inputs, outputs, run = "() => ({ tables: {} })") => `
  import * as t from "../lib/tables.ts";
  const named = (name) => t[name] ?? { ...t.total, name };
  export default { description: "", inputs: ${JSON.stringify(inputs)}.map(named), outputs: ${JSON.stringify(outputs)}.map(named), run: ${run} };`;

test("an edit to a module that is imported through another is noticed, and named", async () => {
  const box = await built();
  box.edit("lib/deep.ts", "1", "2");
  assert.equal(await reasons(box), ["code lib/deep.ts changed"]);
  assert.equal(await ranIn(box.dir), ["2-parse", "3-total", "4-report"]);
  assert.is(box.read("report/pages/0.txt"), "0: 12");
});

test("a stage that gives the same table stops the work there", async () => {
  const box = await built();
  box.edit("lib/deep.ts", "1", "-1");
  assert.equal(await ranIn(box.dir), ["2-parse"]);
});

test("a comment, a reformat, a type, a touch or an unread parameter reruns nothing", async () => {
  const box = await built();
  box.write(
    "lib/scale.ts",
    "/*! new */\nimport {FACTOR} from './deep.ts'\n// why\nexport const scale = (value: number): number =>\n  (value * Math.abs(FACTOR))\n",
  );
  box.edit("params.json", '"unused":0', '"unused":1');
  for (const file of ["raw.txt", "lib/deep.ts"]) utimesSync(box.path(file), 1, 1);
  assert.equal(await ranIn(box.dir), []);
});

test("an edit that keeps a file's size and time is noticed", async () => {
  const box = sandbox(TOY);
  for (const [text, total] of [
    ["1 2 3", 6],
    ["1 2 4", 7],
  ]) {
    box.write("raw.txt", text);
    utimesSync(box.path("raw.txt"), 1, 1);
    await runToy(box.dir);
    assert.is(box.read("report/pages/0.txt"), `0: ${total}`);
  }
});

test("a moved folder reruns nothing, and neither does a revert", async () => {
  const [box, moved] = [await built(), sandbox()];
  cpSync(box.dir, moved.dir, { recursive: true });
  assert.equal(await ranIn(moved.dir), []);
  box.edit("params.json", '"offset":0', '"offset":5');
  assert.equal(await reasons(box), ["parameter offset changed from 0 to 5"]);
  await runToy(box.dir);
  box.write("params.json", TOY["params.json"]);
  assert.equal(await ranIn(box.dir), []);
  assert.equal(box.snapshot("report"), moved.snapshot("report"));
});

test("a new version of a package, or of one that it depends on, is noticed and named", async () => {
  const box = await built({
    "node_modules/outer/package.json": '{"name":"outer","version":"1.0.0","dependencies":{"inner":"*"}}',
    "node_modules/outer/index.js": "exports.one = 1;",
    "node_modules/inner/package.json": '{"name":"inner","version":"2.0.0"}',
    "lib/deep.ts": 'export { one as FACTOR } from "outer";',
  });
  box.edit("node_modules/inner/package.json", "2.0.0", "2.1.0");
  assert.equal(await reasons(box), ["package inner changed from 2.0.0 to 2.1.0"]);
  assert.equal(await ranIn(box.dir), ["2-parse"]);
  box.write("node_modules/outer/node_modules/inner/package.json", '{"name":"inner","version":"3.0.0"}');
  assert.equal(await reasons(box), ["package inner changed from 2.1.0 to 3.0.0"]);
});

test("status names a changed source and a changed input table, and changes nothing", async () => {
  const box = await built();
  box.write("raw.txt", "4");
  box.edit("stages/4-report.ts", '": "', '" = "');
  const before = box.snapshot();
  assert.match(
    (await reasons(box)).join(),
    /^source raw \(raw.txt\) changed from \w+ to \w+,code stages\/4-report.ts changed$/,
  );
  assert.equal(box.snapshot(), before);
  await runToy(box.dir, { until: "parse" });
  assert.ok((await reasons(box)).includes("input table numbers changed"));
});

test("a script edited during a run is not recorded as the maker of the old output", async () => {
  const box = sandbox(TOY);
  await runToy(box.dir, {
    onStage: ({ name }) => name === "1-list" && box.edit("stages/3-total.ts", "START = 0", "START = 10"),
  });
  assert.is(box.read("report/pages/0.txt"), "0: 6");
  assert.equal(await ranIn(box.dir), ["3-total", "4-report"]);
  assert.is(box.read("report/pages/0.txt"), "0: 16");
});

test("a source edited during a run is not used", async () => {
  const box = sandbox(TOY);
  await rejects(runToy(box.dir, { onStage: () => box.write("raw.txt", "9") }), /raw.txt changed during the run/);
});

test("a removed report file is put back without a run, and a damaged table is rebuilt", async () => {
  const box = await built();
  const [before, table] = [box.snapshot("report"), await storedTable(box, "numbers")];
  box.remove("report/pages/0.txt");
  box.write("report/pages/1.txt", "edited");
  assert.equal(statusOf(await toyJob(box.dir)).files, ["pages/0.txt is missing", "pages/1.txt differs"]);
  assert.equal(await ranIn(box.dir), []);
  box.write(table, "rubbish");
  assert.equal(await reasons(box), ["stored table numbers is damaged"]);
  assert.equal(await ranIn(box.dir), ["2-parse"]);
  assert.equal([box.snapshot("report"), await reasons(box)], [before, []]);
});

test("damaged records and compiled code are not trusted, and a damaged log is kept", async () => {
  const box = await built();
  const before = box.snapshot("report");
  for (const file of Object.keys(box.snapshot("store")).filter((path) => /^(runs|code|analyses)/.test(path))) {
    box.write(
      `store/${file}`,
      box
        .read(`store/${file}`)
        .replace(/"rows":3|START = 0|"summaries"/, (text) => text.replace(/[30m]/, "7"))
        .replace('"warnings":[]', '"warnings":["x"]'),
    );
  }
  assert.is((await ranIn(box.dir)).length, 4);
  assert.equal(box.snapshot("report"), before);
  assert.ok(Object.keys(box.snapshot("store/analyses")).some((name) => name.includes("damaged")));
});

test("a file that is no longer made is removed, and kept first if somebody has edited it", async () => {
  const box = await built({ "params.json": '{"offset":0,"pages":3}', "report/notes.txt": "mine" });
  box.write("report/pages/2.txt", "mine now");
  box.edit("params.json", "3", "1");
  await runToy(box.dir);
  assert.equal(Object.keys(box.snapshot("report")), ["manifest.json", "notes.txt", "pages/0.txt"]);
  assert.equal(
    Object.keys(box.snapshot("data/kept")).map((name) => box.read(`data/kept/${name}`)),
    ["mine now"],
  );
});

test("a stage that throws leaves the results as they were, and the work before it is kept", async () => {
  const box = await built();
  const before = [box.snapshot("report"), box.read("store/analyses/toy.json")];
  box.write("raw.txt", "5 5");
  box.edit("stages/4-report.ts", "page +", "missing +");
  await rejects(runToy(box.dir), /Stage 4-report failed. missing is not defined/);
  assert.equal([box.snapshot("report"), box.read("store/analyses/toy.json")], before);
  box.write("stages/4-report.ts", TOY["stages/4-report.ts"]);
  assert.equal(await ranIn(box.dir), ["4-report"]);
});

test("a forced stage runs, and a new file joins the graph", async () => {
  const box = await built();
  assert.equal(await ranIn(box.dir, { force: ["3"] }), ["3-total"]);
  box.write(
    "stages/0-late.ts",
    extraStage(["total"], ["copy"], "({ tables }) => ({ tables: { copy: tables.total } })"),
  );
  box.write("stages/_helper.ts", "export const notAStage = 1;");
  assert.equal(await ranIn(box.dir), ["0-late"]);
});

const BAD_STAGES = {
  "a cycle": [
    { "stages/a.ts": extraStage(["y"], ["x"]), "stages/b.ts": extraStage(["x"], ["y"]) },
    /cycle: a needs b needs a/,
  ],
  "an unknown input": [
    { "stages/a.ts": extraStage(["totl"], []) },
    /Stage a reads table "totl", which no stage makes. Did you mean "total"/,
  ],
  "two makers": [{ "stages/a.ts": extraStage([], ["total"]) }, /Table total is made by both 3-total and a/],
  "an undeclared read": [
    { "stages/a.ts": extraStage([], [], "({ params }) => params.offset") },
    /Stage a failed.*"offset" without declaring/,
  ],
  "a missing output": [{ "stages/a.ts": extraStage([], ["x"]) }, /Stage a failed.*output "x"/],
  "a path outside the report": [
    { "stages/a.ts": extraStage([], [], '() => ({ tables: {}, files: { "../x": "" } })') },
    /cannot write "..\/x"/,
  ],
  "two writers of a file": [
    { "stages/a.ts": extraStage([], [], '() => ({ tables: {}, files: { "pages/0.txt": "" } })') },
    /4-report and a both write/,
  ],
  "a syntax error": [{ "lib/deep.ts": "\nexport const = 1;" }, /^lib\/deep.ts, line 2/],
  "a missing import": [{ "lib/deep.ts": 'export * from "./gone.ts";' }, /^lib\/deep.ts, line 1.*gone.ts/],
  "a file that is no stage": [{ "stages/a.ts": "export const x = 1;" }, /stages\/a.ts is not a stage/],
};
for (const [name, [files, pattern]] of Object.entries(BAD_STAGES)) {
  test(`${name} is refused by name`, () => rejects(runToy(sandbox({ ...TOY, ...files }).dir), pattern));
}

test("gc keeps what is current, and every file that is not the store's", async () => {
  const box = await built();
  const old = await storedTable(box, "total");
  box.write("raw.txt", "7 8");
  await runToy(box.dir);
  const strangers = [
    "notes.txt",
    `tables/${"a".repeat(64)}.arrow`,
    `files/${"b".repeat(64)}`,
    `runs/${"c".repeat(64)}.json`,
    `code/${"d".repeat(64)}.mjs`,
    "drafts/x.tmp",
  ];
  for (const path of strangers) box.write(`store/${path}`, "{}");
  const { store } = await toyJob(box.dir);

  removeGarbage(garbageIn(store, 2));
  assert.ok(box.has(old));
  removeGarbage(garbageIn(store, 1));
  assert.not.ok(box.has(old));
  assert.ok(strangers.every((path) => box.has(`store/${path}`)));
  assert.equal(await ranIn(box.dir), []);
});

test("verify builds without the cache, and names what differs", async () => {
  const box = await built();
  const differences = () => verify(box.path("report"), async (store) => ({ ...(await toyJob(box.dir, false)), store }));
  assert.equal(await differences(), []);
  box.edit("stages/3-total.ts", "START +", "Math.random() +");
  await runToy(box.dir);
  const before = box.snapshot();
  assert.equal(await differences(), ["table total changed", "file pages/0.txt changed", "file pages/1.txt changed"]);
  assert.equal(box.snapshot(), before);
});

for (const file of ["store/format.json", "store/analyses/toy.json", "report/manifest.json"]) {
  test(`a newer format in ${file} is refused, and nothing is changed`, async () => {
    const box = await built();
    box.edit(file, /"format": ?1/, '"format":2');
    box.write("raw.txt", "9");
    const before = box.snapshot();
    await rejects(runToy(box.dir), /has format 2/, /Upgrade demoscale/);
    assert.equal(box.snapshot(), before);
  });
}

test("a store of format 1 opens whole", async () => {
  const box = sandbox(TOY);
  cpSync(`${ROOT}/test/stores/format-1`, box.dir, { recursive: true });
  const { store } = await toyJob(box.dir, false);
  const { versions } = readState(store, "toy");
  const totals = await Promise.all(
    versions.total.map(async (version) => (await store.readTable("total", version)).columns.value[0]),
  );
  assert.equal([totals, versions.total[1].cause], [[11, 6], ["parameter offset changed from 5 to 0"]]);
  assert.equal(
    await verify(box.path("report"), async (scratch) => ({ ...(await toyJob(box.dir, false)), store: scratch })),
    [],
  );
});

test.run();
