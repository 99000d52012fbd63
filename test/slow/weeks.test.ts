// A weekly report on JHU's real files, cut at successive days and served on loopback.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { sum } from "../../src/common/statistics.ts";
import { changesAsText } from "../../src/project/changes/write.ts";
import { MIRROR, near, realTest, sandbox } from "../support/sandbox.ts";
import { withServer } from "../support/server.ts";

const FIRST_DAY = 4;

/** The file up to a day. `edit` may change a row of the deaths in place. */
function cut(kind, day, edit) {
  const path = join(MIRROR, `jhu/2020-07-22/time_series_covid19_${kind}_global.csv`);
  const { data } = Papa.parse(readFileSync(path, "utf8").trim());
  const rows = data.map((row) => row.slice(0, data[0].indexOf(day) + 1));
  for (const row of rows) edit(row, kind);
  return `${Papa.unparse(rows, { newline: "\n" })}\n`;
}

const asPublished = () => {};
function doublePeru(row, kind) {
  if (row[1] === "Peru" && kind === "deaths")
    row.splice(FIRST_DAY, Infinity, ...row.slice(FIRST_DAY).map((count) => 2 * count));
}
function renameIran(row, kind) {
  doublePeru(row, kind);
  if (row[1] === "Iran" && kind === "deaths") row[1] = "Islamic Rep. of I.";
}

for (const method of ["published", "corrected"]) {
  realTest(
    `six weeks under ${method}: the causes add up, and only a revision or a renaming is to be checked`,
    async () => {
      let [day, edit] = ["6/10/20", asPublished];
      await withServer(
        ({ url }, response) => response.end(cut(url.slice(1, -4), day, edit)),
        async (url) => {
          const box = sandbox({}, { mirror: true });
          const files = ["--deaths", `${url}/deaths.csv`, "--confirmed", `${url}/confirmed.csv`];
          const made = await box.online("init", ".", ...files, "--method", method);
          assert.is(made.status, 0, made.stderr);
          box.edit("pipeline.config.ts", `method: "${method}"`, "$&, formats: []");
          box.run("run");

          async function week(...next) {
            [day, edit] = next;
            const { stdout, stderr, status } = await box.online("update", "--format", "json");
            assert.is(status, 0, stderr);
            const [changes] = JSON.parse(stdout).analyses;
            for (const measure of ["deaths", "infections"]) {
              const parts = Object.values(changes.causes).map((cause) => cause[measure]);
              near(sum(parts), changes[measure].new - changes[measure].old, 1e-3, `${day} ${measure}`);
            }
            const text = changesAsText([changes]);
            return {
              ...changes,
              text,
              moved: Object.keys(changes.causes).filter((cause) => Math.abs(changes.causes[cause].infections) > 1e-3),
            };
          }
          const deathsOf = (place, of) =>
            +Papa.parse(cut("deaths", of, asPublished).trim())
              .data.find((row) => row[1] === place)
              .at(-1);

          for (const quiet of ["6/17/20", "6/24/20"]) {
            const { toCheck, moved, text } = await week(quiet, asPublished);
            assert.equal([toCheck, moved], [[], ["newDays"]]);
            assert.ok(sum(text.split("\n").map((line) => Math.ceil((line.length || 1) / 120))) <= 45, text);
          }

          const revised = await week("7/1/20", doublePeru);
          assert.equal(revised.moved, ["newDays", "revisedCounts"]);
          assert.equal(revised.revisedPlaces, [{ place: "Peru", deaths: deathsOf("Peru", "6/24/20") }]);
          assert.match(revised.toCheck[0], /large revision of past deaths in Peru/);

          const renamed = await week("7/8/20", renameIran);
          assert.equal([renamed.causes.places.deaths, renamed.toCheck.length], [-deathsOf("Iran", "7/1/20"), 1]);
          const [, file, reading] = /^Iran was renamed.* into (\S+) \(.*\): (\{.*\})$/.exec(renamed.toCheck[0]);
          box.write(file, reading);
          const mended = await week("7/15/20", renameIran);
          assert.equal([mended.vanishedPlaces, mended.toCheck, mended.moved], [[], [], ["newDays"]]);
          assert.is(mended.places.find(({ place }) => place === "Iran").deaths.new, deathsOf("Iran", "7/15/20"));
        },
      );
    },
  );
}

test.run();
