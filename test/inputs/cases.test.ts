// Small files in layouts that people publish, with invented numbers. cases/cases.json gives the right result of each.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT, realTest, sandbox } from "../support/sandbox.ts";

const FOLDER = join(ROOT, "test/cases");
const FILE = /\S+\.(csv|tsv|txt|xlsx)/g;
const box = sandbox({}, { mirror: true });
const usual = box.env;

const matches = (row, wanted) =>
  Object.entries(wanted).every(([column, value]) =>
    typeof value === "number" ? Math.abs(row[column] - value) < 0.5 : new RegExp(value).test(row[column]),
  );

for (const { name, args, rows, says = [], exit = 0, env } of JSON.parse(
  readFileSync(join(FOLDER, "cases.json"), "utf8"),
)) {
  realTest(name, () => {
    box.env = { ...usual, ...env };
    const flags = args.map((arg) => arg.replace(FILE, (file) => join(FOLDER, file)));
    const { status, stdout, stderr } = box.try("estimate", "--format", "json", ...flags);
    assert.is(status, exit, stderr);
    for (const pattern of says) assert.match(stderr.replace(FILE, "FILE"), new RegExp(pattern, "i"), stderr);
    if (!rows) return;
    const found = JSON.parse(stdout);
    assert.is(found.length, rows.length);
    for (const wanted of rows)
      assert.ok(
        found.some((row) => matches(row, wanted)),
        JSON.stringify(wanted),
      );
  });
}

test.run();
