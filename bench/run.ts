// Times the installed command beside an earlier release, and prints a Markdown table.
// `npm run bench -- WORD` runs only the rows that match WORD.
import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { mirrorPath } from "../src/inputs/fetch/locations.ts";
import { markdownTable } from "../src/report/markdown-table.ts";
import { countiesCsv, longCountiesCsv } from "./counties.ts";
import { type Installed, install } from "./install.ts";
import { type Measurement, measureInTurns, run, type Work } from "./measure.ts";
import { pandas, snakemake, wireit } from "./peers.ts";
import { measurePreview } from "./preview.ts";

const BASELINE = "73b5a43";

const checkout = fileURLToPath(new URL("..", import.meta.url));
const mirror = mirrorPath(checkout, ".");
if (!existsSync(join(mirror, "wpp2019")))
  throw new Error(`The benchmark needs the mirror, and ${mirror} is not one. Set DEMOSCALE_MIRROR.`);
process.env.DEMOSCALE_MIRROR = mirror;

const scratch = mkdtempSync(join(tmpdir(), "demoscale-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

execFileSync("npm", ["pack", "--pack-destination", scratch], { cwd: checkout, stdio: "ignore" });
const { name, version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
const now = install(join(scratch, "now"), join(scratch, `${name}-${version}.tgz`));
const commit = execFileSync("git", ["rev-parse", BASELINE], { cwd: checkout, encoding: "utf8" }).trim();
const before = install(join(scratch, "before"), `git+${pathToFileURL(checkout).href.replace(/\/$/, "")}#${commit}`);

const fromEmptyCache = (work: Work): Work => ({
  ...work,
  prepare() {
    for (const path of ["data/derived", "reports"]) rmSync(join(work.cwd, path), { recursive: true, force: true });
  },
});

function generated(name: string, make: () => string | Uint8Array): string {
  const file = join(scratch, name);
  if (!existsSync(file)) writeFileSync(file, make());
  return file;
}
const longFile = (): string => generated("long.csv", () => longCountiesCsv(3300));

const estimateLong = ({ demoscale }: Installed): Work => ({
  ...demoscale(["estimate", "--deaths", longFile(), "--format", "csv"]),
  // A blank line changes the file's hash, so that it is read again.
  prepare: () => appendFileSync(longFile(), "\n"),
});

function allTables({ demoscale }: Installed): Work {
  run(demoscale(["init", "counties", "--deaths", generated("counties.csv", () => countiesCsv(330))]));
  return fromEmptyCache(demoscale(["run", "--until", "sensitivity"], "counties"));
}

function reportInNewFolder({ demoscale }: Installed): Work {
  const sample = join(checkout, "docs/samples/us-states.csv");
  const work = demoscale(["report", sample, "--borrow", "US", "--counts", "cumulative"], "report");
  return {
    ...work,
    prepare() {
      rmSync(work.cwd, { recursive: true });
      mkdirSync(work.cwd);
      writeFileSync(join(work.cwd, "package.json"), "{}");
    },
  };
}

/** The package's config as a project's own, and with the paper's manuscript if the release has one. */
function paperProject({ demoscale, library }: Installed, folder: string): Work {
  const work = demoscale(["run", "paper"], folder);
  const config = readFileSync(join(library, "pipeline.config.ts"), "utf8");
  writeFileSync(join(work.cwd, "pipeline.config.ts"), config.replace(/from "\.\/src\/[^"]+"/g, 'from "demoscale"'));
  if (config.includes("manuscript/"))
    cpSync(join(checkout, "manuscript"), join(work.cwd, "manuscript"), { recursive: true });
  return work;
}

function afterNewLag(release: Installed): Work {
  const work = paperProject(release, "lag");
  const path = join(work.cwd, "pipeline.config.ts");
  const config = readFileSync(path, "utf8");
  let lag = 5;
  // Each lag is new, as an earlier one would be in the cache.
  return { ...work, prepare: () => writeFileSync(path, config.replace("checkClaims: true", `lag: ${lag++}, $&`)) };
}

function peerOfPaper(name: string, peer: typeof snakemake): Work | undefined {
  run(now.demoscale(["run", "paper"]));
  mkdirSync(join(scratch, name));
  return peer(now.project, now.library, join(scratch, name));
}

function preview({ demoscale }: Installed): Promise<Measurement> {
  run(demoscale(["init", "states", "--deaths", join(checkout, "docs/samples/us-states.csv"), "--borrow", "US"]));
  run(demoscale(["run"], "states"));
  return measurePreview(demoscale(["preview", "--port", "0"], "states"), 9);
}

type Measure = () => Measurement[] | Promise<Measurement[]>;

const both =
  (repetitions: number, make: (release: Installed) => Work): Measure =>
  () =>
    measureInTurns([now, before].map(make), repetitions);
const peer =
  (make: () => Work | undefined): Measure =>
  () =>
    measureInTurns([make() ?? []].flat(), 5);

const CASES: [title: string, measure: Measure, target?: number][] = [
  [
    "All of the paper with its article's draft, empty cache",
    both(5, (one) => fromEmptyCache(paperProject(one, "paper"))),
    1,
  ],
  ["`global-2020`, empty cache", both(3, ({ demoscale }) => fromEmptyCache(demoscale(["run", "global-2020"]))), 1],
  ["`report` on four states, in a new folder", both(5, reportInNewFolder), 0.9],
  ["The paper, after `lag` is changed", both(5, afterNewLag), 1],
  ["The paper, nothing changed", both(21, (one) => paperProject(one, "paper")), 1.1],
  ["Wireit, nothing changed", peer(() => peerOfPaper("wireit", wireit))],
  ["Snakemake, nothing changed", peer(() => peerOfPaper("snakemake", snakemake))],
  ["`estimate` on a CSV of 3.8 million rows", both(5, estimateLong), 1.1],
  ["pandas, the same CSV", peer(() => pandas(longFile()))],
  ["All tables, 330 places by 1,143 days", both(3, allTables)],
  ["`preview`, from a save to the new page", async () => [await preview(now), await preview(before)]],
];

const time = (measured?: Measurement): string => (measured ? `${measured.seconds.toFixed(2)} s` : "");
const memory = (measured?: Measurement): string => (measured?.megabytes ? `${measured.megabytes.toFixed(0)} MB` : "");

const rows: string[][] = [];
for (const [title, measure, target] of CASES) {
  if (!new RegExp(process.argv[2] ?? "").test(title)) continue;
  const [ours, theirs] = await measure();
  const ratio = ours && theirs ? (ours.seconds / theirs.seconds).toFixed(2) : "";
  const row = [
    title,
    time(ours) || "not installed",
    time(theirs),
    ratio,
    String(target ?? ""),
    memory(ours),
    memory(theirs),
  ];
  console.error(row.join("  "));
  rows.push(row);
}
const header = ["Work", "Now", BASELINE, "Ratio", "Target", "Memory now", `Memory at ${BASELINE}`];
console.log(
  markdownTable(
    [header, ...rows],
    header.map((_, column) => column > 0),
  ).join("\n"),
);
const megabytesOf = ({ project }: Installed): string =>
  (
    Number.parseInt(execFileSync("du", ["-sk", join(project, "node_modules")], { encoding: "utf8" }), 10) / 1024
  ).toFixed(0);
console.log(`\nThe install takes ${megabytesOf(now)} MB on disk, and took ${megabytesOf(before)} MB.`);
console.log(
  `\n${cpus().length} cores (${cpus()[0]?.model}), ${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${process.platform}, Node ${process.version}`,
);
