import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createLinter } from "actionlint";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "./support/sandbox.ts";

test("the workflows pass actionlint, which finds a mistyped one", async () => {
  for (const path of [".github/workflows/reports.yml", "templates/workflow.yml"]) {
    const text = readFileSync(join(ROOT, path), "utf8");
    assert.equal((await createLinter())(text, path), []);
    assert.ok((await createLinter())(text.replace("runs-on", "run-on"), path).length > 0);
  }
});

test.run();
