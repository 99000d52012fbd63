// Runs input just below each stated limit, and just above it, within a heap of 2 GB. `-- WORD` picks rows.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { mirrorPath } from "../src/inputs/fetch/locations.ts";
import { LIMITS } from "../src/inputs/limits.ts";
import { markdownTable } from "../src/report/markdown-table.ts";
import { writeLong, writeWide, writeWorkbook } from "./large-files.ts";

const REFUSAL_SECONDS = 3;
const MOST_SECONDS = 300;

const checkout = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "demoscale-limits-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
writeFileSync(join(scratch, "package.json"), "{}");
const input = join(scratch, "input");

function estimate(flags: string[]): { status: number | null; message: string; seconds: number; megabytes: number } {
  const command = [process.execPath, "--max-old-space-size=2048", join(checkout, "bin/demoscale.cjs"), "estimate"];
  const start = performance.now();
  const { status, stderr } = spawnSync(
    "/usr/bin/time",
    ["-f", "%M", "-o", "memory", ...command, "--deaths", input, "--borrow", "US", "--format", "csv", ...flags],
    {
      cwd: scratch,
      env: { ...process.env, DEMOSCALE_OFFLINE: "1", DEMOSCALE_MIRROR: mirrorPath(checkout, ".") },
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
      timeout: MOST_SECONDS * 1000,
    },
  );
  const kilobytes = Number(readFileSync(join(scratch, "memory"), "utf8").trim().split("\n").at(-1));
  return { status, message: stderr, seconds: (performance.now() - start) / 1000, megabytes: (kilobytes * 1024) / 1e6 };
}

/** Each writes a file of about this share of its limit. */
const CASES: [title: string, write: (share: number) => void, flags?: string[]][] = [
  ["rows", (share) => writeLong(input, Math.round((share * LIMITS.rows) / 1000), 1000)],
  ["bytes", (share) => writeLong(input, Math.round(share * 4935), 1000, "x".repeat(66))],
  ["cells", (share) => writeWide(input, Math.round((share * LIMITS.cells) / 2501), 2500)],
  ["columns", (share) => writeWide(input, 100, Math.round(share * LIMITS.columns))],
  ["places", (share) => writeLong(input, Math.round(share * LIMITS.places), 2)],
  [
    "daily counts, long",
    (share) => writeLong(input, Math.round((share * LIMITS["daily counts"]) / 1000), 1000),
    ["--out", "long"],
  ],
  [
    "daily counts, wide",
    (share) => writeWide(input, Math.round((share * LIMITS["daily counts"]) / 2500), 2500),
    ["--out", "wide"],
  ],
  ["unpacked bytes", (share) => writeWorkbook(input, Math.round(share * 763_000), false, 7)],
];
const WORKBOOKS: [rows: number, isFormatted: boolean][] = [
  [40_000, false],
  [400_000, false],
  [400_000, true],
];

const isWanted = (title: string): boolean => title.includes(process.argv[2] ?? "");
const rows: string[][] = [];
function report(title: string, result: ReturnType<typeof estimate>, holds: boolean): void {
  rows.push([title, `${result.seconds.toFixed(1)} s`, `${result.megabytes.toFixed(0)} MB`, holds ? "yes" : "NO"]);
  console.error(rows.at(-1)?.join("  "), holds ? "" : result.message.slice(-400));
  if (!holds) process.exitCode = 1;
}

// The first estimate compiles the stages and reads the UN's workbooks.
writeLong(input, 1, 2);
estimate([]);

for (const [title, write, flags = []] of CASES.filter(([title]) => isWanted(title))) {
  write(0.99);
  const below = estimate(flags);
  report(`${title}: 1% below runs`, below, below.status === 0);
  write(1.01);
  const above = estimate(flags);
  const isRefused = new RegExp(`too large: \\S+ ${title.split(",")[0]}`).test(above.message);
  report(`${title}: 1% above is refused`, above, isRefused && above.seconds < REFUSAL_SECONDS);
}
for (const [count, isFormatted] of isWanted("workbook") ? WORKBOOKS : []) {
  writeWorkbook(input, count, isFormatted);
  const result = estimate([]);
  report(`workbook of ${count} rows${isFormatted ? ", formatted to the end" : ""}`, result, result.status === 0);
}
console.log(
  markdownTable([["Input", "Time", "Peak memory", "As documented"], ...rows], [false, true, true]).join("\n"),
);
