// LibreOffice computes the workbook's formulas, and must find what the pipeline did.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { read, utils } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { demography, projectFiles } from "../support/invented.ts";
import { hasMirror, near, nearRelative, ROOT, sandbox, sharedProject, testWith } from "../support/sandbox.ts";

const withOffice = hasMirror ? testWith("soffice") : test.skip;

/** The workbook as LibreOffice computes it, with no stored result. `edit` changes the XML of each sheet first. */
function recomputed(bytes, edit = (xml) => xml) {
  const files = unzipSync(bytes);
  for (const name of Object.keys(files).filter((one) => one.includes("worksheets/sheet")))
    files[name] = strToU8(edit(strFromU8(files[name]).replace(/<\/f><v>[^<]*<\/v>/g, "</f>")));
  const box = sandbox({ "bare.xlsx": zipSync(files) });
  const profile = `-env:UserInstallation=${pathToFileURL(box.path("profile"))}`;
  spawnSync("soffice", [profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", "bare.xlsx"], {
    cwd: box.dir,
  });
  return read(readFileSync(box.path("done/bare.xlsx")));
}

function rowsOf(book, name, first) {
  const all = utils.sheet_to_json(book.Sheets[name], { header: 1 });
  const top = all.findIndex(([text, next]) => text === first && next);
  return all.slice(top + 1).map((row) => Object.fromEntries(all[top].map((heading, at) => [heading, row[at]])));
}

function assertEstimates(book, summary) {
  const rows = rowsOf(book, "Infections", "Place");
  for (const { place, infections, infections_lower, infections_upper } of summary) {
    const row = rows.find(({ Place }) => Place === place);
    nearRelative(row["Infections I"], infections, 1e-6, place);
    nearRelative(row["Lower bound"], infections_lower, 1e-6, place);
    if (infections_upper === null) assert.not.ok(row["Upper bound"]);
    else nearRelative(row["Upper bound"], infections_upper, 1e-6, place);
  }
}

function check(box, analysis) {
  box.run("export", `${analysis}.xlsx`, "--analysis", analysis);
  const bytes = readFileSync(box.path(`${analysis}.xlsx`));
  const [stored, fresh] = [read(bytes), recomputed(bytes)];
  assertEstimates(fresh, box.table("summary", analysis));
  let formulas = 0;
  for (const [name, sheet] of Object.entries(stored.Sheets))
    for (const [address, { f, v }] of Object.entries(sheet).filter(
      ([, cell]) => cell?.f && typeof cell.v === "number",
    )) {
      near(fresh.Sheets[name][address].v, v, 1e-8 * Math.abs(v) + 1e-10, `${name}!${address} = ${f}`);
      if (name === "Read me") assert.ok(v < 1e-9, `the largest difference in ${address} is ${v}`);
      formulas++;
    }
  assert.ok(formulas > 500);
  return bytes;
}

// The last number of deaths of the named place is doubled. Under calibrated it is one that the fit does not rest on.
for (const [folder, place, deaths, change = ["", ""]] of [
  ["published-many", "Spain", 3900],
  ["refined-one-place", "Peru", 2400],
  ["own-ifrs", "Peru", 2400, ['mapping: "none"', 'mapping: "none", split: "rates"']],
  ["corrected-many", "Spain", 3900],
  ["calibrated-regions", "Coast, Spain", 900, ['method: "calibrated"', 'method: "calibrated", recorded: 0.8']],
]) {
  withOffice(`${folder}: the formulas give the pipeline's values, also for twice the deaths`, () => {
    const box = sandbox(demography(["France", "Kenya", "Peru", "Spain"]), { mirror: true });
    cpSync(join(ROOT, "test/reports", folder), box.dir, { recursive: true });
    if (folder.startsWith("calibrated")) check(box, "main");
    box.write("pipeline.config.ts", box.read("pipeline.config.ts").replace(...change));
    const bytes = check(box, "main");

    const doubled = recomputed(bytes, (xml) =>
      xml.replace(
        new RegExp(`(<c r="C\\d+"[^>]*><v>)${deaths}(?=</v></c><c r="D\\d+"[^>]*><v>\\d{5}<)`),
        `$1${2 * deaths}`,
      ),
    );
    box.edit("deaths.csv", `06-01,${deaths},`, `06-01,${2 * deaths},`);
    box.run("run", "--until", "07-uncertainty");
    const summary = box.table("summary");
    assert.is(summary.find((row) => place.startsWith(row.place)).deaths, 2 * deaths);
    assertEstimates(doubled, summary);
  });
}

for (const analysis of ["paper", "global-2020"])
  withOffice(`${analysis}: the formulas give the pipeline's values`, () => void check(sharedProject(), analysis));

test("a name stays text, a replaced stage shows as a difference, and the archive opens with a page for a reviewer", () => {
  const box = sandbox({ ...projectFiles(["=1+1", "Peru"]), "README.md": "Ours." });
  const stage = readFileSync(join(ROOT, "stages/06-estimate/infections.ts"), "utf8");
  box.write("stages/06-estimate/infections.ts", stage.replace("* d.per_death", "* d.per_death * 1.25"));
  box.run("archive", "all.zip", "--leave-out", "deaths");
  const files = unzipSync(readFileSync(box.path("all.zip")));
  const book = read(files["workbook.xlsx"]);
  const named = Object.values(book.Sheets.Counts).filter((cell) => cell?.v === "=1+1");
  assert.equal(
    named.map(({ t, f }) => [t, f]),
    [["s", undefined]],
  );
  const first = utils.sheet_to_json(book.Sheets["Read me"], { header: 1 });
  near(first.find(([name]) => name === "Infections")[2], 0.2, 1e-9);
  assert.match(
    first.flat().join(" "),
    /06-estimate\/infections.*why some values differ.*deaths.csv \(left out of this archive/,
  );

  const page = strFromU8(files["README.md"]);
  assert.match(
    page,
    /an estimated.*workbook\.xlsx.*counts.*matched_ages.*death_shares.*summary.*lacks the files of deaths.*demoscale verify main/s,
  );
  assert.not.match(page, /count_lines|_by_choice/);
  for (const [, path] of page.matchAll(/\]\(([^)]*)\)/g)) assert.ok(files[path], path);
  assert.is(strFromU8(files["README-project.md"]), "Ours.");
});

test.run();
