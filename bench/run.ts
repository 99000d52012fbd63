// Times the installed command and prints a Markdown table. `npm run bench -- WORD` runs only the rows that hold WORD.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { mirrorPath } from "../src/inputs/fetch/locations.ts";
import { markdownTable } from "../src/outputs/report/markdown-table.ts";
import { countiesCsv } from "./counties.ts";
import { type Measurement, measure, run, type Work } from "./measure.ts";
import { snakemake, wireit } from "./peers.ts";

const checkout = fileURLToPath(new URL("..", import.meta.url));
const mirror = mirrorPath(checkout, ".");
if (!existsSync(join(mirror, "jhu/2023-03-09")))
  throw new Error(`The benchmark needs the mirror, and ${mirror} is not one. Set DEMOSCALE_MIRROR.`);
process.env.DEMOSCALE_MIRROR = mirror;

const scratch = mkdtempSync(join(tmpdir(), "demoscale-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const folder = (name: string): string => {
  mkdirSync(join(scratch, name), { recursive: true });
  return join(scratch, name);
};

const project = folder("project");
execFileSync("npm", ["pack", "--pack-destination", scratch], { cwd: checkout, stdio: "ignore" });
const { name, version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
writeFileSync(join(project, "package.json"), "{}");
run({ command: ["npm", "install", join(scratch, `${name}-${version}.tgz`)], cwd: project });
const library = join(project, "node_modules", name);

const demoscale = (cwd: string, ...args: string[]): Work => ({
  command: [join(project, "node_modules/.bin/demoscale"), ...args],
  cwd,
});
const fromEmptyCache = (work: Work): Work => ({
  ...work,
  prepare() {
    for (const path of ["data/derived", "reports"]) rmSync(join(work.cwd, path), { recursive: true, force: true });
  },
});
const paper = demoscale(project, "run", "paper");
const afterPaper = (make: () => Work | undefined) => (): Work | undefined => {
  run(paper);
  return make();
};
const jhu2023 = ["deaths", "confirmed"].flatMap((kind) => [
  `--${kind}`,
  resolve(mirror, `jhu/2023-03-09/time_series_covid19_${kind}_global.csv`),
]);

function allTables(name: string, flags: string[]): Work {
  run(demoscale(project, "init", name, ...flags));
  return fromEmptyCache(demoscale(join(project, name), "run", "--until", "sensitivity"));
}

function counties(places: number): Work {
  writeFileSync(join(scratch, "counties.csv"), countiesCsv(places));
  return allTables(`counties-${places}`, ["--deaths", join(scratch, "counties.csv")]);
}

let edits = 0;
const chart = join(library, "src/outputs/charts/bars.ts");
const editChart = (): void =>
  writeFileSync(chart, readFileSync(chart, "utf8").replace(/opacity: [\d.]+/, `opacity: 0.5${++edits}1`));

function estimate(): Work {
  // A cached answer would prove nothing, so each repetition gets other counts.
  const [, deaths, ...rest] = jhu2023;
  const [text, copy] = [readFileSync(deaths!, "utf8").trimEnd(), join(scratch, "deaths.csv")];
  const work = {
    ...demoscale(folder("estimate"), "estimate", "--deaths", copy, ...rest, "--format", "csv"),
    prepare: () => writeFileSync(copy, `${text}${++edits}\n`),
  };
  work.prepare();
  run(work);
  return work;
}

const CASES: [title: string, target: string, repetitions: number, make: () => Work | undefined][] = [
  ["`run paper`, nothing changed", "3 ×", 15, afterPaper(() => paper)],
  ["Wireit, nothing changed", "", 15, afterPaper(() => wireit(project, library, folder("wireit")))],
  ["Snakemake, nothing changed", "", 7, afterPaper(() => snakemake(project, library, folder("snakemake")))],
  [
    "`run paper --until sensitivity`, empty cache",
    "25 ×",
    7,
    () => fromEmptyCache(demoscale(project, "run", "paper", "--until", "sensitivity")),
  ],
  ["`run paper`, empty cache, all figures and formats", "80 ×", 5, () => fromEmptyCache(paper)],
  ["`run paper` after one chart's code changed", "25 ×", 7, afterPaper(() => ({ ...paper, prepare: editChart }))],
  ["`estimate` on new 2023 JHU files, life tables read once", "15 ×, 400 MB", 7, estimate],
  ["All tables for every country and 1,143 days, empty cache", "80 ×, 1 GB", 5, () => allTables("countries", jhu2023)],
  ["330 generated places by 1,143 days", "", 3, () => counties(330)],
  ["3,300 generated places by 1,143 days", "12 times the row above", 3, () => counties(3300)],
];

const cells = ({ seconds, bareSeconds, megabytes }: Measurement): string[] => [
  `${seconds.toFixed(2)} s`,
  `${bareSeconds.toFixed(3)} s`,
  `${(seconds / bareSeconds).toFixed(1)} ×`,
  `${megabytes.toFixed(0)} MB`,
];

const rows = CASES.filter(([title]) => title.includes(process.argv[2] ?? "")).map(
  ([title, target, repetitions, make]) => {
    const work = make();
    const row = [title, ...(work ? cells(measure(work, repetitions)) : ["not installed", "", "", ""]), target];
    console.error(row.join("  "));
    return row;
  },
);
console.log(
  markdownTable(
    [["Work", "Median", "Bare start", "Multiple", "Peak memory", "Target"], ...rows],
    [false, true, true, true, true],
  ).join("\n"),
);
console.log(
  `\n${cpus().length} cores (${cpus()[0]?.model}), ${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${process.platform}, Node ${process.version}`,
);
