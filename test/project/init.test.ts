// `init` in a repository as GitHub makes one.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { warnIfTooLarge } from "../../src/project/fetch-checked.ts";
import { deathsCsv, demography, OWN_TABLES } from "../support/invented.ts";
import { sandbox } from "../support/sandbox.ts";

test("git's own files keep their lines and get ours, so that the data and the package are committed as they are", () => {
  const deaths = deathsCsv(["Italy"]).replaceAll("\n", "\r\n");
  const theirs = { ".gitignore": "node_modules/\r\n*.tgz", ".gitattributes": "* text=auto\n" };
  const box = sandbox({ ...demography(["Italy"]), "in.csv": deaths, ...theirs });
  box.git("init", "-q");
  const { stderr } = box.run("init", ".", "--deaths", "in.csv", ...OWN_TABLES);
  assert.match(stderr, /Added to \.gitignore: "data\/raw\/".*\nAdded to \.gitattributes: "\* -text"/);
  for (const [path, text] of Object.entries(theirs)) assert.ok(box.read(path).startsWith(text), path);

  box.write("data/raw/a.csv", "");
  box.git("add", ".");
  assert.equal(box.git("ls-files", "vendor", "data/raw", "data/derived").replace(/-.*/, ""), "vendor/demoscale");
  assert.is(box.git("show", ":data/deaths.csv"), deaths.trim());
});

test("a file that GitHub would reject gets a warning, and one at its limit does not", () => {
  const codes = [];
  for (const length of [100 * 2 ** 20, 100 * 2 ** 20 + 1])
    warnIfTooLarge("a.csv", { length }, ({ code }) => codes.push(code));
  assert.equal(codes, ["too-large-for-github"]);
});

test.run();
