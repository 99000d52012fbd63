// Each folder of test/reports is a project with its whole expected README.md. With UPDATE=1, this writes those afresh:
// read what has changed, sentence by sentence, before you commit it.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { followEveryNumber } from "../support/follow.ts";
import { demography } from "../support/invented.ts";
import { hasMirror, ROOT, realTest, sandbox, sharedProject } from "../support/sandbox.ts";

const FOLDERS = join(ROOT, "test/reports");

for (const { name } of readdirSync(FOLDERS, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  const config = readFileSync(join(FOLDERS, name, "pipeline.config.ts"), "utf8");
  // Two of the four sets of IFRs that these methods average are downloaded.
  const needsMirror = /"corrected"|"calibrated"/.test(config);
  (needsMirror && !hasMirror ? test.skip : test)(
    `${name}: the report is as expected, and every number can be followed`,
    () => {
      const box = sandbox(demography(["France", "Kenya", "Peru", "Spain"]), { mirror: needsMirror });
      cpSync(join(FOLDERS, name), box.dir, { recursive: true });
      const { stdout } = box.run("run");
      const report = box.read("reports/main/README.md");
      if (process.env.UPDATE) writeFileSync(join(FOLDERS, name, "README.md"), report);
      assert.snapshot(report, readFileSync(join(FOLDERS, name, "README.md"), "utf8"));
      for (const line of stdout.split("\n").slice(0, 2)) assert.ok(report.replace(/[*`\\]/g, "").includes(line), line);
      assert.ok(followEveryNumber(box.dir, "main") >= 4);
    },
  );
}

for (const analysis of ["paper", "global-2020"]) {
  realTest(`${analysis}: every number can be followed`, () => {
    const box = sharedProject();
    box.run("run", analysis);
    assert.ok(followEveryNumber(box.dir, analysis) > 1400);
  });
}

test.run();
