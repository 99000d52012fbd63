// Installs the package in an empty folder, from `npm pack` and from the committed HEAD by git URL, and uses it there.
// This needs the package registry, so it is part of .ci/run and not of `npm test`.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { $, fs, glob, path, tmpdir } from "zx";
import { hashOfFile } from "../src/engine/files.ts";
import { mirrorPath } from "../src/inputs/fetch/locations.ts";

const root = process.cwd();
const scratch = tmpdir();
process.on("exit", () => fs.removeSync(scratch));
const hasMirror = fs.existsSync(mirrorPath(root, "wpp2019"));

const TYPED_USE = `
import { defineConfig, defineStage, estimateInfections, readDeaths, rows, tables, VERITY_IFR } from "demoscale";
import { scaleIfr } from "demoscale/model";

const { series } = await readDeaths({ name: "in.csv", bytes: new TextEncoder().encode("country,date,deaths\\nPeru,2020-05-13,78") });
const population = [1, 1, 1, 1, 1, 1, 1, 1, 1];
const observed = [{ age: 80, count: 1 }];
const { infections } = estimateInfections({ deaths: series[0]!.counts[0]!, ifr: VERITY_IFR, mapping: "none", split: "observed", observed, population });
console.log(Math.round(infections.central), scaleIfr({ ifr: VERITY_IFR, mapping: "none" }).groups.central.length);

// @ts-expect-error: no such method
defineConfig({ analyses: { main: { method: "best" } } });
defineStage({
  description: "",
  inputs: [tables.summary],
  outputs: [],
  params: ["lag"],
  run({ tables, params }) {
    const known: number = rows(tables.summary)[0]!.infections + params.lag;
    // @ts-expect-error: the table is not declared
    tables.flags;
    // @ts-expect-error: the parameter is not declared
    params.split;
    return { tables: {}, files: { "n.txt": String(known) } };
  },
});
`;

/** The report of 25 invented regions opens with its title and the total of them all. */
async function checkReport(dir: string, demoscale: (...args: string[]) => Promise<unknown>): Promise<void> {
  const regions = Array.from({ length: 25 }, (_, index) => `Region ${index},2020-05-13,${100 + index}\n`);
  await fs.writeFile(path.join(dir, "north.csv"), `region,date,deaths\n${regions.join("")}`);
  const synthetic = "reports/example/synthetic";
  const tables = hasMirror
    ? ["--borrow", "Spain"]
    : [
        "--borrow",
        "Arvenia",
        "--reference",
        "Arvenia",
        "--no-wpp",
        "--life-table",
        `${synthetic}/lifeTable.csv`,
        "--population",
        `${synthetic}/population.csv`,
      ];
  await demoscale("report", "north.csv", "--title", "The North", ...tables);
  assert.match(
    await fs.readFile(path.join(dir, "reports/north/README.md"), "utf8"),
    /^# The North.*\n\n## Result\n\nBy 13 May 2020, an estimated .* in all 25 places, .* rests on 2,800 recorded deaths/,
  );
}

async function check(name: string, specifier: string): Promise<void> {
  const [dir, outside] = ["project", "outside"].map((folder) => path.join(scratch, name, folder)) as [string, string];
  await Promise.all([
    fs.outputJson(path.join(dir, "package.json"), { private: true, type: "module" }),
    fs.ensureDir(outside),
  ]);
  // npm 12 refuses a git URL without this setting, and earlier ones ignore it.
  await $({
    cwd: dir,
    quiet: true,
    env: { ...process.env, npm_config_allow_git: "all" },
  })`npm install --prefer-offline ${specifier}`;

  const installed = async (): Promise<unknown> => {
    const files = await glob("**", { cwd: path.join(dir, "node_modules"), dot: true, absolute: true });
    return files.sort().map((file) => [file, file.includes("demoscale/") ? hashOfFile(file) : ""]);
  };
  const before = await installed();
  const env = {
    ...process.env,
    HOME: outside,
    TMPDIR: outside,
    XDG_CACHE_HOME: outside,
    DEMOSCALE_OFFLINE: "1",
    DEMOSCALE_MIRROR: mirrorPath(root, "."),
  };
  const demoscale = (cwd: string, ...args: string[]) =>
    $({ cwd, env, quiet: true })`${path.join(dir, "node_modules/.bin/demoscale")} ${args}`;

  await demoscale(dir, "run");
  assert.ok(fs.existsSync(path.join(dir, "reports", hasMirror ? "paper" : "example", "index.html")));
  await demoscale(dir, "run", "example", "--until", "fetch");
  const own = Object.entries({ deaths: "deaths", "life-table": "lifeTable", population: "population" }).flatMap(
    ([flag, file]) => [`--${flag}`, `reports/example/synthetic/${file}.csv`],
  );
  const flags = [...own, "--no-wpp", "--reference", "Arvenia"];
  assert.equal(JSON.parse((await demoscale(dir, "estimate", ...flags, "--format", "json")).stdout).length, 12);
  await checkReport(dir, (...args) => demoscale(dir, ...args));
  await demoscale(dir, "init", "mine", ...flags);
  const copies = ["03-ungroup", "04-map-ifr", "05-split-deaths"].map((stage) => `stages/${stage}.ts`);
  for (const copy of copies)
    await fs.copy(path.join(dir, "node_modules/demoscale", copy), path.join(dir, "mine", copy));
  await demoscale(path.join(dir, "mine"), "run");
  assert.ok(fs.existsSync(path.join(dir, "mine/reports/main/figures/figure-2.pdf")));
  assert.deepEqual(await installed(), before, "the command wrote to node_modules");
  assert.deepEqual(
    [fs.readdirSync(outside), fs.readdirSync(path.dirname(dir))],
    [[], ["outside", "project"]],
    "the command wrote outside its folder",
  );

  await fs.writeFile(path.join(dir, "use.ts"), TYPED_USE);
  const tsc = [path.join(root, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022"];
  await $({ cwd: dir })`${tsc} use.ts`;
  // These import Arquero, whose own declarations need the option.
  await $({ cwd: dir })`${tsc} --skipLibCheck --noEmit ${copies.map((copy) => `mine/${copy}`)}`;
  assert.equal((await $({ cwd: dir })`node use.js`).stdout, "1000 9\n");

  // The project installs from the lock file that init wrote, and its own types check.
  const mine = $({ cwd: path.join(dir, "mine"), quiet: true });
  await mine`npm ci --prefer-offline`;
  await mine`${path.join(root, "node_modules/.bin/tsc")}`;
  await mine({ env })`node node_modules/demoscale/bin/demoscale.cjs verify`;
  console.log(`Installed from ${name}: run, estimate, report, init and the typed library work.`);
}

/** npx runs `prepare` before anything is installed, and keeps a failure in its cache. */
async function checkFreshClone(): Promise<void> {
  const cwd = path.join(scratch, "clone");
  await $({ quiet: true })`git clone ${root} ${cwd}`;
  assert.match((await $({ cwd, quiet: true })`npx demoscale --version`).stdout, /\d+\.\d+\.\d+/);
  console.log("In a fresh clone, npx installs the packages and runs the command.");
}

await checkFreshClone();
await $({ quiet: true })`npm pack --pack-destination ${scratch}`;
await check("npm-pack", (await glob("*.tgz", { cwd: scratch, absolute: true }))[0]!);
await check("git", `git+${pathToFileURL(root).href}`);
