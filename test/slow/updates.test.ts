import { spawn } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { hashBytes } from "../../src/engine/hash.ts";
import { browser, executablePath } from "../support/browser.ts";
import { deathsCsv, demography, OWN_TABLES, projectFiles } from "../support/invented.ts";
import { copyOf, ROOT, sandbox } from "../support/sandbox.ts";
import { withServer } from "../support/server.ts";

const PLACES = ["Italy", "$(touch hacked) @octocat"];
const FIRST = deathsCsv(PLACES);
const LATER = `${FIRST}Italy,2020-05-20,900,9000\n${FIRST.split("\n")[4].split(",2020")[0]},2020-05-20,1200,9000\n`;
const REVISED = LATER.replace("04-20,320,", "04-20,371,");
const LOGIN = "<!DOCTYPE html>\n<html><body>Please sign in</body></html>\n";

let answer = (response) => response.end(FIRST);
const serve = (text) => {
  answer = (response) => response.end(text);
};
const server = createServer((_, response) => answer(response));
let project: ReturnType<typeof sandbox>;

test.before(async () => {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  project = sandbox(demography(PLACES));
  const url = `http://127.0.0.1:${server.address().port}/weekly.csv`;
  const { status, stderr } = await project.online("init", ".", "--deaths", url, ...OWN_TABLES);
  assert.is(status, 0, stderr);
  project.edit("pipeline.config.ts", 'method: "published"', 'method: "published", formats: []');
  project.remove("vendor");
  project.run("run");
});

test.after(() => {
  server.closeAllConnections();
  server.close();
});

/** The project's files, and its log, without the cache. */
const stateOf = (box) =>
  Object.fromEntries(Object.entries(box.snapshot()).filter(([path]) => !/^data\/derived\/(?!analyses)/.test(path)));

const STAND_IN_FOR_GH = `#!/bin/sh
echo "$1 $2" >> "$RUNNER_TEMP/gh.log"
if [ "$2" = list ]; then echo "$OPEN_PULL_REQUEST"; exit; fi
while [ "$1" != --body-file ]; do shift; done
cp "$2" "$RUNNER_TEMP/body.md"
`;

/** Runs the update workflow's commands on a fresh clone. This copy of demoscale stands for what `npm ci` installs. */
async function playWeek(origin, env = {}) {
  const [clone, temp] = [sandbox(), sandbox({ "bin/gh": STAND_IN_FOR_GH, "gh.log": "" })];
  clone.git("clone", "-q", origin.dir, ".");
  chmodSync(temp.path("bin/gh"), 0o755);
  mkdirSync(clone.path("node_modules/.bin"), { recursive: true });
  symlinkSync(clone.bin, clone.path("node_modules/.bin/demoscale"));
  clone.git("config", "user.useConfigOnly", "true");
  const { steps } = parseYaml(clone.read(".github/workflows/update.yml")).jobs.update;
  let result = {};
  for (const { run } of steps.filter(({ run }) => run && run !== "npm ci")) {
    assert.not.match(run, "${{");
    result = await clone.exec("bash", ["-e", "-c", run], {
      ...env,
      RUNNER_TEMP: temp.dir,
      PATH: `${temp.path("bin")}:${process.env.PATH}`,
    });
    if (result.status !== 0) break;
  }
  assert.not.ok(clone.has("hacked"));
  return { ...result, clone, calls: temp.read("gh.log").trim(), body: temp.has("body.md") && temp.read("body.md") };
}

test("four weeks of the update workflow, after which every commit still verifies", async () => {
  const [author, origin] = [copyOf(project), sandbox()];
  origin.git("init", "-q", "--bare", "-b", "main");
  author.git("init", "-q", "-b", "main");
  author.git("add", ".");
  author.git("commit", "-qm", "Start");
  author.git("push", "-q", origin.dir, "main");
  const merge = () => origin.git("branch", "-f", "main", "data-update");

  serve(FIRST);
  const same = await playWeek(origin);
  assert.equal(
    [same.status, same.calls, origin.git("branch", "--list", "data-update")],
    [0, "pr list", ""],
    same.stderr,
  );

  serve(LATER);
  const grown = await playWeek(origin);
  assert.equal([grown.status, grown.calls], [0, "pr list\npr list\npr create"], grown.stderr);
  assert.match(grown.body, /\| New days, up to 20 May 2020 \| \+300 \|/);
  assert.match(grown.body, /\| Italy \| 720 \| 900 \|/);
  assert.match(grown.body, /had recorded 1,080 deaths\. \| .* had recorded 1,200 deaths\./);
  assert.match(grown.body, "There is nothing to check");

  // The pull request stays open. A co-author adds to it, while the author goes on with the default branch.
  const other = sandbox();
  other.git("clone", "-q", "-b", "data-update", origin.dir, ".");
  other.write("wording.md", "Deaths rose.\n");
  other.git("add", ".");
  other.git("commit", "-qm", "Reword");
  other.git("push", "-q");
  author.edit("pipeline.config.ts", "formats: []", 'formats: [], title: "Weekly"');
  author.run("run");
  author.git("commit", "-qam", "Give it a title");
  author.git("push", "-q", origin.dir, "main");

  serve(REVISED);
  const revised = await playWeek(origin, { OPEN_PULL_REQUEST: "7" });
  assert.equal([revised.status, revised.calls], [0, "pr list\npr list\npr comment"], revised.stderr);
  assert.match(revised.body, "The deaths of Italy on 20 April 2020 went from 320 to 371.");
  assert.is(origin.git("show", "data-update:wording.md"), "Deaths rose.");
  assert.match(origin.git("show", "data-update:reports/main/README.md"), /^# Weekly, up to 20 May/);
  merge();

  serve(LOGIN);
  const broken = await playWeek(origin);
  assert.equal([broken.status, broken.calls, broken.clone.git("status", "--porcelain")], [1, "pr list", ""]);
  assert.match(broken.stderr, /is a web page.*\nNothing in the project was changed/);

  const reviewer = sandbox();
  reviewer.git("clone", "-q", origin.dir, ".");
  const commits = reviewer.git("rev-list", "--no-merges", "--topo-order", "HEAD").split("\n");
  assert.is(commits.length, 5);
  const changes = reviewer.rows("changes", commits.at(-1));
  assert.equal([changes.changed, changes.analyses[0].deaths], [true, { old: 1800, new: 2100 }]);
  assert.is(reviewer.rows("changes").changed, false);
  assert.is(reviewer.git("status", "--porcelain"), "");
  for (const commit of commits) reviewer.run("verify", "--all", "--commit", commit);
});

test("a download that is no whole, readable file leaves the project as it was", async () => {
  const box = copyOf(project);
  const before = stateOf(box);
  for (const [respond, cause] of [
    [(response) => response.end(""), /is empty/],
    [(response) => response.end(LATER.slice(0, -3)), /truncated/],
    [(response) => response.end(FIRST.slice(0, 100)), /truncated/],
    [(response) => response.end('{"error":"quota"}\n'), /deaths\.csv/],
    [(response) => response.end(LATER.replace("900,9000", "many,9000")), /deaths\.csv, line 8/],
    [(response) => response.writeHead(404).end(LATER), /answered 404/],
    [
      (response) => response.writeHead(200, { "content-length": 9999 }).write(FIRST, () => response.destroy()),
      /cut off/,
    ],
  ]) {
    answer = respond;
    const { status, stderr } = await box.online("update");
    assert.is(status, 1, stderr);
    assert.match(stderr, cause);
    assert.equal(stateOf(box), before);
  }
});

test("an update that is killed while it builds changes nothing, and one killed among its renames is undone", async () => {
  serve(LATER);
  for (const [trap, isUntouched] of [
    ["figures/figure-2.svg", false],
    ["/runs/", true],
  ]) {
    const box = copyOf(project);
    const before = stateOf(box);
    const killer = sandbox({
      "kill.cjs": `const fs = require("node:fs"), { renameSync } = fs;
        fs.renameSync = (from, to) => { renameSync(from, to); if (to.includes("${trap}")) process.kill(process.pid, "SIGKILL"); };
        require("node:module").syncBuiltinESMExports();`,
    });
    const env = { ...process.env, DEMOSCALE_OFFLINE: "0" };
    const child = spawn(process.execPath, ["-r", killer.path("kill.cjs"), box.bin, "update"], { cwd: box.dir, env });
    assert.is(await new Promise((resolve) => child.on("close", (_, signal) => resolve(signal))), "SIGKILL");
    assert.is(JSON.stringify(stateOf(box)) === JSON.stringify(before), isUntouched);
    box.run("status", "--check");
    assert.equal(stateOf(box), before);
  }
});

test("update names a place that vanished, and downloads a file that is missing", async () => {
  const box = copyOf(project);
  serve(deathsCsv(["Italy"]));
  const { stdout } = await box.online("update");
  assert.match(stdout, /1 place vanished: \$\(touch hacked\) @octocat\.\n- The file data\/deaths.csv shrank/);
  box.run("verify");
  box.remove("data/deaths.csv");
  box.fails(1, ["run"], /demoscale update/);
  assert.is(JSON.parse((await box.online("update", "--format", "json")).stdout).changed, true);
  assert.is(JSON.parse((await box.online("update", "--format", "json")).stdout).changed, false);
});

test("a region that goes on under another name is compared with itself", async () => {
  const box = copyOf(project);
  box.edit("pipeline.config.ts", "formats: []", 'formats: [], borrow: "Italy"');
  const csv = (name, more = "") =>
    `country,region,date,total_deaths\nItaly,${name},2020-05-01,300\nItaly,Sud,2020-05-01,200\n${more}`;
  box.write("data/deaths.csv", csv("Nord"));
  serve(csv("Settentrione", "Italy,Settentrione,2020-05-08,340\nItaly,Sud,2020-05-08,210\n"));
  const [{ renamings, causes }] = JSON.parse((await box.online("update", "--format", "json")).stdout).analyses;
  assert.equal(
    renamings.map(({ reading }) => reading),
    [{ rename: { region: { Settentrione: "Nord" } } }],
  );
  assert.equal([causes.newDays.deaths, causes.places.deaths], [50, 0]);
});

test("pin fills in a missing hash from the first URL that works, and refuses a page or an unreadable file", async () => {
  const bodies = { "/good": FIRST, "/page": LOGIN, "/junk": "sorry\ntry later\n" };
  await withServer(
    ({ url }, response) => response.writeHead(url in bodies ? 200 : 404).end(bodies[url]),
    async (url) => {
      const box = sandbox(projectFiles(PLACES));
      box.edit(
        "pipeline.config.ts",
        'file: "deaths.csv"',
        `path: "d.csv", url: ["${url}/gone", "${url}/page", "${url}/good"]`,
      );
      box.fails(1, ["run"], /no sha256 yet.*demoscale pin deaths/);
      assert.is((await box.online("pin", "deaths")).status, 0);
      assert.match(box.read("pipeline.config.ts"), `path: "d.csv", sha256: "${hashBytes(FIRST)}", url: [`);
      box.remove("data/raw");
      assert.is((await box.online("run", "--until", "02-clean")).status, 0);
      const before = stateOf(box);
      for (const [path, cause] of [
        ["page", /is a web page/],
        ["junk", /d\.csv/],
      ]) {
        const { status, stderr } = await box.online("pin", "deaths", "--url", `${url}/${path}`);
        assert.is(status, 1);
        assert.match(stderr, cause);
        assert.equal(stateOf(box), before);
      }
    },
  );
});

(executablePath ? test : test.skip)("every link of the site works from a sub-path", async () => {
  const box = copyOf(project);
  box.run("site", "public");
  box.write("public/mine.txt", "kept");
  box.run("site", "public");
  assert.is(box.read("public/mine.txt"), "kept");
  const respond = ({ url }, response) => {
    const path = decodeURIComponent(url)
      .replace(/^\/repo\//, "public/")
      .replace(/\/$/, "/index.html");
    const type = path.endsWith(".html") ? { "content-type": "text/html" } : {};
    if (path.startsWith("public/") && box.has(path)) response.writeHead(200, type).end(readFileSync(box.path(path)));
    else response.writeHead(404).end();
  };
  await withServer(respond, async (url) => {
    const page = await (await browser()).newPage();
    const seen = new Set([`${url}/repo/`]);
    for (const address of seen) {
      assert.is((await fetch(address)).status, 200, address);
      if (!/(\/|\.html)$/.test(address)) continue;
      await page.goto(address);
      const links = await page.$$eval("a[href], img[src]", (all) => all.map((one) => one.href ?? one.src));
      for (const link of links.filter((one) => String(one).startsWith(url))) seen.add(link.split("#")[0]);
    }
    for (const path of ["index.html", "manuscript.html", "summary.csv"])
      assert.ok(seen.has(`${url}/repo/main/${path}`), path);
  }).finally(async () => (await browser()).close());
  box.write("other/index.html", "my own front page");
  box.fails(1, ["site", "other"], /would be overwritten/);
});

test("other rounding changes no built-in result, and verify says when a project's stage differs in the last bits", () => {
  const box = sandbox(
    projectFiles(
      PLACES,
      'method: "corrected", ifr: "verity", reference: "Italy", recorded: 0.5, formats: ["png", "pdf"]',
    ),
  );
  const stage = (factor) => `import { defineStage, defineTable, rows, tables } from "demoscale/stage";
    const logs = defineTable({ name: "logs", description: "Logs", key: ["place"], columns: { place: tables.summary.columns.place, value: tables.summary.columns.infections } });
    export default defineStage({ description: "Logs", inputs: [tables.summary], outputs: [logs],
      run: ({ tables }) => ({ tables: { logs: rows(tables.summary).map(({ place, infections }) => ({ place, value: ${factor} * Math.log(infections) })) } }) });`;
  const onOtherProcessor = () => {
    box.env.NODE_OPTIONS = `--require "${join(ROOT, "test/support/other-rounding.cjs")}"`;
    const result = box.try("verify");
    delete box.env.NODE_OPTIONS;
    return result;
  };
  box.run("run");
  assert.is(onOtherProcessor().status, 0);
  box.write("stages/11-logs.ts", stage(1));
  box.run("run");
  assert.match(onOtherProcessor().stdout, /table logs differs only in the last bits/);
  box.write("stages/11-logs.ts", stage(1.0001));
  assert.match(onOtherProcessor().stdout, /table logs changed/);
});

test.run();
