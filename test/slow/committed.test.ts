// What a commit, a lock record and an archive hold is checked, and a report is never mixed in silence.
import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { licenceDoubt, spdxOf } from "../../src/common/licences.ts";
import { hashBytes } from "../../src/engine/hash.ts";
import { projectFiles } from "../support/invented.ts";
import { copyOf, once, sandbox } from "../support/sandbox.ts";

const STAGE = `import { defineStage, rows, tables } from "demoscale";
import { FACTOR } from "./_factor.ts";
export default defineStage({
  description: "A ratio", inputs: [tables.summary], outputs: [],
  run: ({ tables }) => ({ files: { "ratio.txt": String(FACTOR * rows(tables.summary)[0].ratio) } }),
});`;

const original = once(() => {
  const files = projectFiles(["Peru", "Italy"]);
  const box = sandbox({
    ...files,
    "data/raw/v1/deaths.csv": files["deaths.csv"],
    "stages/11-ratio.ts": STAGE,
    "stages/_factor.ts": "export const FACTOR = 1;",
    ".gitignore": "data/raw/\ndata/derived/\nreports/*/index.html\n",
  });
  box.remove("deaths.csv");
  const pin = `path: "v1/deaths.csv", sha256: "${hashBytes(files["deaths.csv"])}", licence: "CC BY-NC 4.0"`;
  box.edit("pipeline.config.ts", 'file: "deaths.csv"', pin);
  box.edit("pipeline.config.ts", 'file: "life.csv"', 'file: "life.csv", licence: "CC0 1.0"');
  box.run("run");
  box.git("init", "-q");
  box.git("add", ".");
  box.git("commit", "-qm", "First");
  return box;
});
const built = () => copyOf(original());

function differs(box, args, pattern) {
  const { status, stdout, stderr } = box.try(...args);
  assert.is(status, 1, stdout + stderr);
  assert.match(stdout, pattern);
}

test("a commit that contains an old report fails, though the working folder has been rebuilt", () => {
  const box = built();
  box.edit("stages/_factor.ts", "1", "2");
  box.git("commit", "-qam", "Double the ratio");
  box.run("run");
  box.run("verify", "--quick");
  differs(box, ["verify", "--commit", "HEAD"], /file ratio.txt changed/);
  differs(box, ["verify", "--commit", "HEAD", "--quick"], /stage 11-ratio/);
  // As in a git hook.
  Object.assign(box.env, { GIT_DIR: box.path(".git"), GIT_INDEX_FILE: box.path(".git/index") });
  const before = box.git("status", "--porcelain", "--branch");
  box.run("verify", "--commit", "HEAD~1");
  assert.is(box.git("status", "--porcelain", "--branch"), before);
  box.fails(1, ["verify", "--commit", "nowhere"], /no commit nowhere/);
});

test("a commit that deleted a figure fails, and one that ignores a file does not", () => {
  const box = built();
  box.git("rm", "-q", "reports/main/figures/figure-2.svg");
  box.git("commit", "-qm", "Lose a figure");
  const missing = /in 1 way:\n +file figures\/figure-2.svg is missing/;
  differs(box, ["verify"], missing);
  box.run("run");
  differs(box, ["verify", "--commit", "HEAD", "--quick"], missing);
});

test("with no data and no cache, an edit to a stage is named, and a comment is not", () => {
  const clone = sandbox();
  clone.git("clone", "-q", original().dir, ".");
  clone.write("stages/_factor.ts", "// Why.\nexport const FACTOR: number = 1;");
  clone.run("verify", "--quick");
  clone.run("status", "--check");
  clone.edit("stages/_factor.ts", "1", "2");
  for (const args of [
    ["verify", "--quick"],
    ["status", "--check"],
  ])
    differs(clone, args, /stage 11-ratio: code stages\/_factor.ts changed/);
  assert.not.ok(clone.has("data/derived"));
  clone.remove("data/locks");
  clone.fails(1, ["verify", "--quick"], /main.json is missing/);
});

test("a run that stops early says that the folder is incomplete, and one whose write fails changes nothing", () => {
  const box = built();
  const notice = "reports/main/INCOMPLETE.md";
  box.run("run", "--until", "figures");
  assert.not.ok(box.has(notice), "nothing changed");
  box.edit("pipeline.config.ts", "formats", "recorded: 0.5, formats");
  box.run("run", "--until", "figures");
  differs(box, ["verify", "--quick"], /INCOMPLETE.md says/);
  box.run("run");
  assert.not.ok(box.has(notice));

  box.edit("pipeline.config.ts", "0.5", "0.6");
  box.write(
    "refuse.cjs",
    `const fs = require("node:fs"); const { renameSync } = fs; let refusals = Number(process.env.REFUSALS);
    fs.renameSync = (from, to) => { if (to.endsWith("summary.csv") && refusals-- > 0) throw Object.assign(new Error("busy"), { code: "EPERM" }); renameSync(from, to); };
    require("node:module").syncBuiltinESMExports();`,
  );
  Object.assign(box.env, { NODE_OPTIONS: "--require ./refuse.cjs", REFUSALS: "99" });
  const before = box.snapshot("reports");
  box.fails(1, ["run"], /Cannot replace .*summary.csv \(EPERM\). Close any program/);
  assert.equal(box.snapshot("reports"), before);
  box.env.REFUSALS = "3";
  box.run("run");
  assert.not.ok(box.has(notice), "a refusal for a moment is waited out");
});

test("an archive has the same bytes on every build, lists the licences, and verifies by itself", () => {
  const box = built();
  const { stdout, stderr } = box.run("archive", "a.zip");
  assert.match(stdout, /deaths +CC BY-NC 4.0\nlife +CC0 1.0\npeople +None stated/);
  assert.match(stderr, /deaths restricts its use.*\n.*people states no licence/);
  const other = built();
  other.remove("data/derived");
  other.env.TZ = "Asia/Kolkata";
  other.run("archive", "b.zip");
  const bytes = readFileSync(box.path("a.zip"));
  assert.ok(bytes.equals(readFileSync(other.path("b.zip"))));

  const files = unzipSync(bytes);
  const unpacked = sandbox(files);
  const graph = JSON.parse(unpacked.read("ro-crate-metadata.json"))["@graph"];
  assert.equal(
    graph[1].hasPart.map((part) => decodeURIComponent(part["@id"])),
    Object.keys(files).slice(1),
  );
  assert.is(graph.find(({ name }) => name === "life.csv").license["@id"], "https://spdx.org/licenses/CC0-1.0");
  assert.ok(unpacked.has("data/tables/summary.csv"));
  unpacked.run("verify");
  unpacked.run("verify", "--quick");

  box.run("archive", "a.zip");
  box.write("mine.zip", "Mine");
  box.fails(1, ["archive", "mine.zip"], /would be overwritten/);
});

test("a second analysis is named as unchecked, is checked by --all, and is the one that its archive verifies", () => {
  const box = built();
  box.write("text.md", "Hello");
  const config = box.read("pipeline.config.ts").replace("export default", "const config =");
  const analyses = '{ main: config.analyses.main, other: { ...config.analyses.main, manuscript: "text.md" } }';
  box.write("pipeline.config.ts", `${config}\nexport default { ...config, analyses: ${analyses} };`);
  box.run("run", "other");
  box.run("verify", "--all", "--quick");
  box.run("archive", "other.zip", "--analysis", "other");
  assert.match(
    sandbox(unzipSync(readFileSync(box.path("other.zip")))).run("verify", "--quick").stdout,
    "What other is",
  );

  box.write("text.md", "Goodbye");
  box.git("add", ".");
  box.git("commit", "-qm", "Second");
  assert.match(box.run("verify", "--quick").stderr, "Not checked: other.");
  differs(
    box,
    ["verify", "--all", "--quick", "--commit", "HEAD"],
    /main is made from matches.*other is made from differs/s,
  );
});

test("only real licences get an identifier", () => {
  const terms = ["CC BY 3.0 IGO", "mit", "CC BY 4.0 in later versions", "None stated", null];
  assert.equal(terms.map(spdxOf), ["CC-BY-3.0-IGO", "MIT", undefined, undefined, undefined]);
  assert.equal(
    terms.map((licence) => Boolean(licenceDoubt(licence))),
    [false, false, true, true, true],
  );
});

test.run();
