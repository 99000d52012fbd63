// What a run says while it works, and when it ends.
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { flagWarnings } from "../../src/analysis/flag-warnings.ts";
import { statusText } from "../../src/cli/status-line.ts";
import { onProgress } from "../../src/common/progress.ts";
import { download } from "../../src/inputs/fetch/download.ts";
import { projectFiles } from "../support/invented.ts";
import { sandbox, testWith } from "../support/sandbox.ts";
import { allowLoopbackDownloads, withServer } from "../support/server.ts";

const TALKING_STAGE = `export default { description: "Talk", inputs: [], outputs: [], run() { console.log("Hello"); } };`;
const ERASE = "\r\x1b[K";

// util-linux's `script` gives the command a terminal.
testWith("script")("a terminal is shown each stage and how far it is, and keeps none of that", () => {
  const box = sandbox({ ...projectFiles(["Peru", "Chad"]), "stages/11-talk.ts": TALKING_STAGE });
  const { stdout } = spawnSync("script", ["-qec", `"${process.execPath}" "${box.bin}" run`, "/dev/null"], {
    cwd: box.dir,
    env: { ...process.env, ...box.env, TERM: "xterm" },
    encoding: "utf8",
  });
  assert.match(stdout, /\[\d+\/\d+\] 09-figures +[#-]{16} +\d+%.* drew \d+ of \d+ figures/);
  const kept = stdout.split("\r\n").map((line) => line.split(ERASE).at(-1));
  assert.not.match(kept.join("\n"), /\[\d+\/\d+\]/);
  assert.ok(kept.includes("Hello"));
  assert.equal(kept.slice(-2), ["Open reports/main/index.html", ""]);
});

test("piped output is plain, and ends with the result and the file to open", () => {
  const box = sandbox(projectFiles(["Peru"]));
  const { stdout, stderr } = box.run("run");
  assert.not.match(stderr, /\r|\[K|\[\d+\/\d+\]/);
  assert.match(
    stdout,
    /^By 13 May 2020, an estimated .* in Peru, .* 720 recorded deaths\.\nThe method is .*\nOpen reports.main.index.html\n$/,
  );
  assert.is(box.run("run").stdout, stdout);
});

test("a download says how far it is", async () => {
  allowLoopbackDownloads();
  const said = [];
  onProgress((progress) => said.push(progress));
  const answer = (_, response) => {
    response.setHeader("content-length", 4).write("a");
    setTimeout(() => response.end("bcd"), 200);
  };
  await withServer(answer, (url) => download(`${url}/deaths.csv?key=secret`));
  assert.equal([said[0].doing, said.at(-1).share], ["asking for deaths.csv", 1]);
  assert.not.match(JSON.stringify(said), "secret");
});

test("the line fits any window", () => {
  const status = { stage: "[5/15] 02-clean", doing: `reading ${"long/".repeat(40)}deaths.csv`, share: 0.5 };
  assert.match(statusText(status, 3, 80), /^\[5\/15\] 02-clean +#{8}-{8} +50% +3 s +reading .*….*deaths.csv$/);
  for (let columns = 1; columns < 300; columns++) assert.ok(statusText(status, 3, columns).length < columns);
});

test("the flags of places outside the figures take one line", () => {
  const flags = [
    ["Peru", "falling-counts"],
    ["Chad", "below-confirmed"],
    ["Chad", "few-deaths"],
    ["Mali", "few-deaths"],
  ].map(([place, flag]) => ({ place, flag, detail: "" }));
  assert.equal(flagWarnings(flags, new Set(["Peru"]), "corrected"), [
    "For Chad, the estimate has fewer infections than confirmed cases, which cannot be true.",
    "For Peru, a cumulative count falls at some point.",
    "Table flags lists smaller doubts about 2 places that the figures do not show.",
  ]);
});

test.run();
