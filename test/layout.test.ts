// The source is held to the layout that docs/architecture.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import config from "../pipeline.config.ts";
import { groupBy } from "../src/common/collections.ts";
import { builtInScenarios } from "../src/config/scenarios.ts";
import { ROOT } from "./support/sandbox.ts";

const ORDER = [
  ...["common", "model"],
  ...["engine", "engine/code", "engine/write", "engine/store", "engine/graph", "engine/run", "engine/audit"],
  ...["tables", "config"],
  ...["inputs", "inputs/fetch", "inputs/cells", "inputs/places", "inputs/reader", "inputs/kinds", "inputs/join"],
  "analysis",
  ...["figures", "report", "manuscript", "project", "cli"],
].map((folder) => `src/${folder}/`);

const filesIn = (dir) =>
  readdirSync(join(ROOT, dir), { recursive: true })
    .map((name) => `${dir}/${name.replaceAll("\\", "/")}`)
    .filter((path) => /\.(ts|css)$/.test(path));
const textOf = (file) => readFileSync(join(ROOT, file), "utf8");
const SOURCE = filesIn("src");

/** Types count too, and so do imports that are awaited. */
function importsIn(file, text) {
  const found = text.matchAll(/(?:from |import ?\(?)"(?:script:)?(\.[^"]+)"/g);
  return [...found].map(([, path]) => posix.join(posix.dirname(file), path));
}
const IMPORTS = new Map([...SOURCE, ...filesIn("stages")].map((file) => [file, importsIn(file, textOf(file))]));

function circleIn(imports) {
  const cleared = new Set();
  function visit(file, path) {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    for (const next of imports.get(file) ?? []) {
      const circle = visit(next, [...path, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  }
  return [...imports.keys()].map((file) => visit(file, [])).find(Boolean);
}

test("each folder imports only from itself and those before it", () => {
  const rankOf = (file) => ORDER.findLastIndex((folder) => file.startsWith(folder));
  for (const file of SOURCE.filter((path) => posix.dirname(path) !== "src")) {
    assert.ok(rankOf(file) >= 0, `${file} is in no known folder`);
    const later = IMPORTS.get(file).filter((other) => rankOf(other) < 0 || rankOf(other) > rankOf(file));
    assert.equal(later, [], file);
  }
});

test("no files import each other in a circle, and a long one through a type would be found", () => {
  assert.equal(circleIn(IMPORTS), undefined);
  const texts = {
    "a.ts": 'import { b } from "./b.ts";',
    "b.ts": 'const c = await import("./c.ts");',
    "c.ts": 'export * from "./d.ts";',
    "d.ts": 'import type { A } from "./a.ts";',
  };
  const imports = new Map(Object.entries(texts).map(([file, text]) => [file, importsIn(file, text)]));
  assert.equal(circleIn(imports), ["a.ts", "b.ts", "c.ts", "d.ts", "a.ts"]);
});

test("stages 03 to 07 import only Arquero and demoscale/stage, which leaves out the readers", () => {
  const modelStages = filesIn("stages").filter((file) => /^stages\/0[3-7]/.test(file));
  assert.ok(modelStages.length > 10);
  for (const file of modelStages) {
    const imported = [...textOf(file).matchAll(/from "(.*)";/g)].map(([, name]) => name);
    assert.equal(
      imported.filter((name) => name !== "arquero"),
      ["demoscale/stage"],
      file,
    );
    if (!/corrected|calibrated/.test(file)) assert.not.match(textOf(file), /corrected|calibrated/i, file);
  }
  const reached = new Set(["src/stage.ts"]);
  for (const file of reached) for (const next of IMPORTS.get(file)) reached.add(next);
  assert.equal(
    [...reached].filter((file) => /^src\/(inputs|figures|report)/.test(file)),
    [],
  );
  assert.is(readdirSync(join(ROOT, "stages")).length, 10);
});

test("the head of scenarios.ts gives the settings that make each appendix", () => {
  const listed = [...textOf("stages/08-sensitivity/scenarios.ts").matchAll(/^\/\/ {5}\d +(\S+) +(\w+): (\S+)/gm)];
  assert.equal(
    listed.map(([, name, key, value]) => ({ name, change: { [key]: JSON.parse(value) } })),
    builtInScenarios(config.analyses.paper).slice(1),
  );
});

test("the engine knows nothing of epidemics", () => {
  for (const file of SOURCE.filter((path) => path.startsWith("src/engine/"))) {
    assert.not.match(textOf(file), /covid|infect|death|\bifr\b/i, file);
    assert.not.match(IMPORTS.get(file).join(), "src/model/", file);
  }
});

test("the charts know nothing of the figures, and only the command line prints", () => {
  for (const file of SOURCE.filter((path) => path.startsWith("src/figures/charts/")))
    assert.not.match(IMPORTS.get(file).join(" "), /src\/figures\/(?!charts\/)/, file);
  for (const file of SOURCE.filter((path) => !path.startsWith("src/cli/")))
    assert.not.match(textOf(file), /process\.std(out|err)\.write|console\.(log|error|warn)/, file);
});

test("no code matches or takes apart the words of a message", () => {
  const words = String.raw`\b(message|messageOf\(\w+\)|reason|warning|refusal\.\w+)`;
  const parses = new RegExp(
    String.raw`${words}\??\.(includes|startsWith|endsWith|match|replace|split)\(|\.(test|exec)\([\w.?]*${words}`,
  );
  // These take apart what a parser of JSON, YAML or BibTeX said.
  const ofOthers = ["src/project/saved-reading.ts", "src/manuscript/draft/page.ts"];
  assert.ok(parses.test("if (/no column/.test(error.message))") && parses.test('warning.endsWith("x")'));
  assert.equal([...IMPORTS.keys()].filter((file) => parses.test(textOf(file))).sort(), ofOthers.sort());
});

test("no folder but that of the commands holds more than twenty files", () => {
  for (const [folder, files] of groupBy(SOURCE, posix.dirname))
    assert.ok(files.length <= 20 || folder === "src/cli/commands", `${folder}: ${files.length}`);
});

test.run();
