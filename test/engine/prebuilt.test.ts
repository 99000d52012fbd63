// The stages that are compiled with the package, and the package's own set-up.
import { realpathSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isInstalled } from "../../bin/install.cjs";
import { compile } from "../../src/engine/code/compile.ts";
import { fingerprint } from "../../src/engine/code/compiled.ts";
import { adoptPrebuilt, prebuiltPath } from "../../src/engine/code/prebuilt.ts";
import { stageFilesIn } from "../../src/engine/graph/stage-files.ts";
import { readSealed, seal } from "../../src/engine/sealed.ts";
import { libraryOf } from "../../src/project/project.ts";
import { checkout, sandbox } from "../support/sandbox.ts";

function copy() {
  const box = checkout();
  const dir = realpathSync(box.dir);
  const locations = { root: dir, library: libraryOf({ dir }) };
  const entries = stageFilesIn(box.path("stages")).map(({ file }) => file);
  const prebuilt = readSealed(prebuiltPath(dir));
  const adopt = (version = prebuilt.toolVersion) => adoptPrebuilt(entries, locations, version);
  const lacking = () => {
    const { bundles } = adopt();
    return entries.filter((entry) => !bundles.has(entry)).map((entry) => /([\w-]+)\.ts$/.exec(entry)[1]);
  };
  return { box, locations, entries, prebuilt, adopt, lacking };
}

test("a prebuilt stage has the fingerprint of one compiled on the spot", async () => {
  const { locations, entries, adopt } = copy();
  const [adopted, compiled] = [adopt(), await compile(entries, locations)];
  for (const entry of entries) assert.equal(fingerprint(adopted, [entry]), fingerprint(compiled, [entry]));
});

test("a stage is not taken if a file that it imports, or its bundle, has changed", () => {
  const { box, prebuilt, lacking } = copy();
  assert.equal(lacking(), []);
  box.edit("src/model/by-day/incidence.ts", "STEPS = 10", "STEPS = 11");
  assert.ok(lacking().includes("incidence") && !lacking().includes("01-fetch"));
  box.write(prebuilt.entries["stages/01-fetch.ts"].files[0], "");
  assert.ok(lacking().includes("01-fetch"));
});

test("none is taken from another build of the command, or with another release of a package that is copied in", () => {
  const { box, prebuilt, adopt } = copy();
  assert.is(adopt("other").bundles.size, 0);
  assert.ok(["esbuild", "papaparse"].every((name) => prebuilt.bundled[name]));
  prebuilt.bundled.papaparse = ["papaparse@0.0.1"];
  box.write("dist/stages/prebuilt.json", seal(prebuilt));
  assert.is(adopt().bundles.size, 0);
});

test("npm start installs unless every package of the lock file is there in its version", () => {
  const packages = { "": {}, "node_modules/a": { version: "1.0.0" }, "node_modules/b": { optional: true } };
  const box = sandbox({ "package-lock.json": JSON.stringify({ packages }) });
  assert.not.ok(isInstalled(box.dir));
  box.write("node_modules/a/package.json", '{ "version": "1.0.1" }');
  assert.not.ok(isInstalled(box.dir));
  box.write("node_modules/a/package.json", '{ "version": "1.0.0" }');
  assert.ok(isInstalled(box.dir));
});

test.run();
