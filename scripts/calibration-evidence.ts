// Recomputes the table of evidence for the method `calibrated` in docs/method.md, from regions/test in the mirror.
// Each survey round is taken by itself. Three of its regions calibrate, and only the others are scored.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { $ } from "zx";
import { compareText, groupBy, itemAt } from "../src/common/collections.ts";
import { mean, median } from "../src/common/statistics.ts";
import { inScratch, writeWhole } from "../src/engine/files.ts";
import type { Row } from "../src/engine/table.ts";
import { mirrorPath } from "../src/inputs/fetch/locations.ts";
import { markdownTable } from "../src/report/markdown-table.ts";
import type { surveyRounds } from "../src/tables/validation.ts";

const COUNTRIES = ["Italy", "United Kingdom", "India"];
const LEAST_DEATHS = 25;

type Scored = Row<typeof surveyRounds>;

const root = process.cwd();
const data = (name: string): string => mirrorPath(root, `regions/test/${name}.csv`);
const surveys = Papa.parse<Record<string, string>>(readFileSync(data("surveys"), "utf8"), {
  header: true,
  skipEmptyLines: true,
}).data;
const rounds = groupBy(
  surveys.filter(({ country = "", survey }) => COUNTRIES.includes(country) && survey !== "Levin"),
  ({ country, survey, round }) => `${country} ${survey} ${round}`,
);

const scored = await inScratch(async (dir) => {
  const env = { ...process.env, DEMOSCALE_MIRROR: mirrorPath(root, ".") };
  const demoscale = async (...args: string[]): Promise<string> =>
    (await $({ cwd: dir, env, quiet: true })`${process.execPath} ${join(root, "bin/demoscale.cjs")} ${args}`).stdout;

  const all: Scored[] = [];
  for (const rows of rounds.values()) {
    const score = async (...flags: string[]): Promise<Scored[]> => {
      const files = ["--deaths", data("deaths"), "--population", data("population"), "--surveys", "round.csv"];
      await demoscale("estimate", ...files, "--where", `country=${rows[0].country}`, ...flags);
      return JSON.parse(await demoscale("show", "survey_rounds", "--analysis", "estimate", "--format", "json"));
    };
    writeWhole(join(dir, "round.csv"), Papa.unparse(rows));
    const large = (await score("--method", "corrected"))
      .filter(({ method, deaths }) => method === "corrected" && deaths >= LEAST_DEATHS)
      .sort((a, b) => compareText(a.place, b.place));
    const chosen = [0, Math.floor(large.length / 2), large.length - 1].map((at) => itemAt(large, at));
    console.error(`${rows[0].country}: calibrating on ${chosen.map(({ place }) => place).join(", ")}`);
    writeWhole(join(dir, "three.csv"), Papa.unparse(chosen.map(({ line }) => itemAt(rows, line - 2))));

    const others = large.filter((round) => !chosen.includes(round)).map(({ line }) => line);
    all.push(...(await score("--calibrate", "three.csv")).filter(({ line }) => others.includes(line)));
  }
  return all;
});

const summaries = ["corrected", "calibrated"].map((method) => {
  const own = scored.filter((row) => row.method === method);
  return [
    `\`${method}\``,
    String(own.length),
    Math.exp(median(own.map(({ prevalence, survey }) => Math.abs(Math.log(prevalence / survey))))).toPrecision(2),
    `${Math.round(100 * mean(own.map(({ holds }) => Number(holds))))}%`,
    median(own.map((row) => row.prevalence_upper / row.prevalence_lower)).toPrecision(2),
  ];
});
const header = ["Method", "Rounds scored", "Median error factor", "Survey inside the interval", "Upper bound ÷ lower"];
console.log(markdownTable([header, ...summaries], [false, true, true, true, true]).join("\n"));
