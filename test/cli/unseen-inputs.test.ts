// Inputs that a key could miss, and the source line of each input.
import { spawn } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { configText, OWN_TABLES, projectFiles } from "../support/invented.ts";
import { sandbox } from "../support/sandbox.ts";

const PLACES = ["Peru", "Italy"];
const stage = (body, head = "") => `import { defineStage } from "demoscale";
${head}
export default defineStage({ description: "Mine", inputs: [], outputs: [], params: ["custom"], async run({ params }) { ${body} } });`;
const MINE = ["--until", "mine"];

test("custom refuses what JSON would change, and names where it is", () => {
  const box = sandbox(projectFiles(PLACES));
  const cases = {
    "{ a: Infinity }": "a is Infinity",
    "{ a: [new Set([1])] }": "a.0 is a Set",
    "{ a: new Date(0) }": "a is a Date",
    "{ a: () => 1 }": "a is a function",
  };
  for (const [value, problem] of Object.entries(cases)) {
    box.write("pipeline.config.ts", configText(`custom: ${value}`));
    box.fails(1, ["run"], `analyses.main.custom.${problem}, which is not plain data`);
  }
});

test("the order of custom's keys is an input", () => {
  const box = sandbox(projectFiles(PLACES, "custom: { a: 1, b: 2 }"));
  box.write("stages/11-mine.ts", stage('return { files: { "out.txt": Object.keys(params.custom).join() } };'));
  box.run("run", ...MINE);
  box.edit("pipeline.config.ts", "a: 1, b: 2", "b: 2, a: 1");
  assert.match(box.run("run", ...MINE, "--verbose").stderr, "the order of the keys in a parameter changed");
  assert.is(box.read("reports/main/out.txt"), "b,a");
});

test("files that a stage loads through createRequire or import.meta.url are inputs", () => {
  const box = sandbox({
    ...projectFiles(PLACES),
    "stages/_a.json": "1",
    "stages/_helper.cjs": 'module.exports = require("./_b");',
    "stages/_b.json": "10",
    "stages/_c.txt": "100",
  });
  box.isCold = true;
  const head =
    'import { createRequire } from "node:module"; import { readFileSync } from "node:fs"; const load = createRequire(import.meta.url);';
  const sum = 'load("./_a.json") + load("./_helper.cjs") + Number(readFileSync(new URL("_c.txt", import.meta.url)))';
  box.write("stages/11-mine.ts", stage(`return { files: { "out.txt": String(${sum}) } };`, head));
  box.run("run", ...MINE);
  for (const [file, total] of [
    ["_a.json", "112"],
    ["_b.json", "122"],
    ["_c.txt", "222"],
  ]) {
    box.edit(`stages/${file}`, "1", "2");
    box.run("run", ...MINE);
    assert.is(box.read("reports/main/out.txt"), total);
  }
});

test("a stage starts from fresh module state, and a file that it reads as text counts byte for byte", () => {
  const box = sandbox({ ...projectFiles(["Peru"]), "stages/_text.json": "[1]" });
  const head =
    'import { readFileSync } from "node:fs"; const text = readFileSync(new URL("_text.json", import.meta.url), "utf8"); let runs = 0;';
  box.write("stages/11-mine.ts", stage('return { files: { "out.txt": text + ++runs } };', head));
  for (const text of ["[1]", "[ 1 ]", "[2]"]) {
    box.write("stages/_text.json", text);
    box.run("run", "--until", "mine", "--force", "mine");
    assert.is(box.read("reports/main/out.txt"), `${text}1`);
  }
  const rewriting = 'import { writeFileSync } from "node:fs"; const url = new URL("_text.json", import.meta.url);';
  box.write("stages/11-mine.ts", stage('writeFileSync(url, "[3]"); return {};', rewriting));
  box.fails(1, ["run", "--until", "mine"], /_text.json changed during the run/);
});

test("explain names the line of every input of the last estimate, and a failed estimate is not skipped", () => {
  const box = sandbox({
    ...projectFiles(PLACES),
    "ifr.csv": "Rates\nage,ifr\n0,0.001\n40,0.01\n80,0.1\n",
    "bad.csv": "place,date,deaths\nPeru,2020-05-13,many\n",
  });
  const flags = [...OWN_TABLES, "--ifr", "ifr.csv", "--reference", "China"];
  box.run("estimate", "--deaths", "deaths.csv", ...flags);
  const { stdout, stderr } = box.run("explain", "Italy", "--analysis", "estimate");
  assert.not.match(stderr, "The last estimate failed");
  const lines = [
    /deaths of 2020-05-13\n +line 7: Italy +1080/,
    /confirmed cases of 2020-05-13\n +line 7: Italy +8100/,
    "population by age of Italy: people.csv, from line 20",
    "life expectancy of Italy: life.csv, from line 46",
    "life expectancy of China: life.csv, from line 2",
    "IFRs of the given file: ifr.csv, from line 3",
  ];
  for (const line of lines) assert.match(stdout, line);

  box.fails(1, ["estimate", "--deaths", "bad.csv", ...flags]);
  assert.match(box.run("show", "summary", "--analysis", "estimate").stderr, "The last estimate failed");
  box.run("estimate", "--deaths", "deaths.csv", ...flags);
  assert.is(box.run("show", "summary", "--analysis", "estimate").stderr, "");
});

test("diff puts the largest number first, and skips the last bits unless asked", () => {
  const box = sandbox(projectFiles(PLACES));
  const run = (choices) => {
    box.write("pipeline.config.ts", configText(choices));
    box.run("run", "--until", "uncertainty");
  };
  run("");
  run("recorded: 0.999999999999999");
  assert.equal(box.rows("diff", "summary").changed, []);
  assert.ok(box.rows("diff", "summary", "--tolerance", "0").changed.length > 0);
  run('method: "refined"');
  const { changed } = box.rows("diff", "summary");
  assert.equal([typeof changed[0].change, typeof changed.at(-1).new], ["number", "string"]);
});

(process.platform === "linux" ? test : test.skip)(
  "without the lock's native module, as on Alpine, runs take turns and a killed one blocks nothing",
  async () => {
    const box = sandbox(projectFiles(PLACES));
    box.write(
      "musl.cjs",
      `const Module = require("node:module"); const load = Module._load;
    Module._load = (name, ...rest) => { if (name === "fs-native-extensions") throw new Error("no build"); return load(name, ...rest); };`,
    );
    box.write(
      "stages/11-mine.ts",
      stage(
        'if (process.env.HOLD) { console.error("holding"); await new Promise((done) => setTimeout(done, 60_000)); } return {};',
      ),
    );
    const start = (env) =>
      spawn(process.execPath, ["--require", "./musl.cjs", box.bin, "run", ...MINE], {
        cwd: box.dir,
        env: { ...process.env, ...box.env, ...env },
      });
    const firstWords = (child) => new Promise((resolve) => child.stderr.once("data", (data) => resolve(String(data))));

    const holder = start({ HOLD: "1" });
    assert.match(await firstWords(holder), "holding");
    const waiter = start({});
    const ended = new Promise((resolve) => waiter.on("exit", resolve));
    const said = await firstWords(waiter);
    holder.kill("SIGKILL");
    assert.match(said, "Waiting");
    assert.is(await ended, 0);
    assert.not.ok(box.has("data/derived/lock"));
  },
);

test.run();
