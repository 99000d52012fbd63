import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MIRROR, near, nearRelative, parseCsv, ROOT, sandbox, unpinnedTest } from "../support/sandbox.ts";

unpinnedTest("Spain and India match the independent prototype", () => {
  const box = sandbox({}, { mirror: true });
  const expected = parseCsv(readFileSync(join(ROOT, "test/expected/calibrated.csv"), "utf8"));
  for (const [country, set, date] of [
    ["Spain", "development", "2020-06-22"],
    ["India", "test", "2020-10-31"],
  ]) {
    const path = (name) => join(MIRROR, "regions", `${name}.csv`);
    const files = [
      "--deaths",
      path(`${set}/deaths`),
      "--population",
      path(`${set}/population`),
      "--calibrate",
      path(`calibration-${country.toLowerCase()}`),
    ];
    const rows = [
      ...box.rows("estimate", ...files, "--where", `country=${country}`, "--date", date),
      ...box.table("calibration", "estimate"),
    ];
    const wanted = expected.filter((row) => row.case === country);
    assert.ok(wanted.length >= 17);
    for (const { case: _, place, ...values } of wanted) {
      const found = Object.assign({}, ...rows.filter((row) => row.place === place));
      for (const [column, value] of Object.entries(values))
        near(found[column], value, 1e-4 * value, `${place} ${column}`);
    }
  }
});

unpinnedTest("the total of Spain's regions matches the independent prototype, with and without its survey", () => {
  const box = sandbox({}, { mirror: true });
  const path = (name) => join(MIRROR, "regions", `${name}.csv`);
  const files = ["--deaths", path("development/deaths"), "--population", path("development/population")];
  for (const [method, ...flags] of [["corrected"], ["calibrated", "--calibrate", path("calibration-spain")]]) {
    box.run("estimate", ...files, "--where", "country=Spain", "--date", "2020-06-22", "--method", method, ...flags);
    const [{ infections, infections_lower: lower, infections_upper: upper }] = box.table("groups", "estimate");
    const row = parseCsv(readFileSync(join(ROOT, "test/expected/groups.csv"), "utf8")).find(
      (one) => one.case === `Spain, ${method}`,
    );
    for (const [name, value] of Object.entries({ infections, lower, upper }))
      nearRelative(value, row[name], 1e-4, `${method}, ${name}`);
  }
});

unpinnedTest("the manual's table of evidence is what the script prints", () => {
  const { status, stdout, stderr } = spawnSync("npm run --silent evidence", {
    shell: true,
    cwd: ROOT,
    encoding: "utf8",
  });
  assert.is(status, 0, stderr);
  assert.match(stdout, /`calibrated` \| 51 /);
  assert.match(readFileSync(join(ROOT, "docs/method.md"), "utf8"), stdout);
});

test.run();
