// Times the installed command and prints a Markdown table. `npm run bench -- WORD` runs only the rows that match WORD.
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { mirrorPath } from "../src/inputs/fetch/locations.ts";
import { markdownTable } from "../src/outputs/report/markdown-table.ts";
import { countiesCsv, longCountiesCsv } from "./counties.ts";
import { type Measurement, measure, run, type Work } from "./measure.ts";
import { pandas, snakemake, wireit } from "./peers.ts";
import { measurePreview } from "./preview.ts";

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
run({ command: ["npm", "install", join(scratch, `${name}-${version}.tgz`)], cwd: project }, process.env);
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

function longFile(places: number): string {
  const file = join(scratch, `long-${places}.csv`);
  if (!existsSync(file)) writeFileSync(file, longCountiesCsv(places));
  return file;
}

function estimateLong(places: number): Work {
  const file = longFile(places);
  const work = demoscale(folder("estimate"), "estimate", "--deaths", file, "--format", "csv");
  run(work);
  // A blank line changes the file's hash, so that it is read again.
  return { ...work, prepare: () => appendFileSync(file, "\n") };
}

function preview(): Promise<Measurement> {
  run(demoscale(project, "init", "states", "--deaths", join(checkout, "docs/samples/us-states.csv"), "--borrow", "US"));
  run(demoscale(join(project, "states"), "run"));
  return measurePreview(demoscale(join(project, "states"), "preview", "--port", "0"), 9);
}

type Measure = () => Measurement | undefined | Promise<Measurement>;

const timed =
  (repetitions: number, make: () => Work | undefined): Measure =>
  () => {
    const work = make();
    return work && measure(work, repetitions);
  };
const cold =
  (...args: string[]) =>
  (): Work =>
    fromEmptyCache(demoscale(project, "run", ...args));

const CASES: [title: string, target: string, measure: Measure][] = [
  [
    "`run paper`, nothing changed",
    "3.5 ×",
    timed(
      15,
      afterPaper(() => paper),
    ),
  ],
  [
    "Wireit, nothing changed",
    "",
    timed(
      9,
      afterPaper(() => wireit(project, library, folder("wireit"))),
    ),
  ],
  [
    "Snakemake, nothing changed",
    "",
    timed(
      5,
      afterPaper(() => snakemake(project, library, folder("snakemake"))),
    ),
  ],
  ["The paper's tables, empty cache", "30 ×", timed(7, cold("paper", "--until", "sensitivity"))],
  ["All of the paper, empty cache", "80 ×", timed(5, cold("paper"))],
  ["`run world`, empty cache", "250 ×, 700 MB", timed(3, cold("world"))],
  ["`run global-2020`, empty cache", "300 ×", timed(3, cold("global-2020"))],
  ["`estimate`, long CSV of 330 regions by 1,143 days", "", timed(5, () => estimateLong(330))],
  ["`estimate`, long CSV of 3,300 regions", "90 ×, 500 MB", timed(5, () => estimateLong(3300))],
  ["pandas, the same long CSV", "", timed(5, () => pandas(longFile(3300)))],
  ["`preview`, from a save to the new page", "10 ×", preview],
  ["`estimate` on new 2023 JHU files", "", timed(7, estimate)],
  ["All tables, every country by 1,143 days", "", timed(3, () => allTables("countries", jhu2023))],
  ["All tables, 330 places by 1,143 days", "", timed(3, () => counties(330))],
  ["All tables, 3,300 places", "", timed(3, () => counties(3300))],
  // This comes last, since it edits the installed package.
  [
    "`run paper` after one chart's code changed",
    "",
    timed(
      5,
      afterPaper(() => ({ ...paper, prepare: editChart })),
    ),
  ],
];

const cells = ({ seconds, bareSeconds, megabytes }: Measurement): string[] => [
  `${seconds.toFixed(2)} s`,
  `${bareSeconds.toFixed(3)} s`,
  `${(seconds / bareSeconds).toFixed(1)} ×`,
  megabytes ? `${megabytes.toFixed(0)} MB` : "",
];

const rows: string[][] = [];
for (const [title, target, measureCase] of CASES) {
  if (!new RegExp(process.argv[2] ?? "").test(title)) continue;
  const measured = await measureCase();
  const row = [title, ...(measured ? cells(measured) : ["not installed", "", "", ""]), target];
  console.error(row.join("  "));
  rows.push(row);
}
console.log(
  markdownTable(
    [["Work", "Median", "Bare start", "Multiple", "Peak memory", "Target"], ...rows],
    [false, true, true, true, true],
  ).join("\n"),
);
console.log(
  `\n${cpus().length} cores (${cpus()[0]?.model}), ${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${process.platform}, Node ${process.version}`,
);
