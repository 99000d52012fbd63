import { basename, join, relative } from "node:path";
import type { ReadOptions } from "../../config/read-options.ts";
import { readIfPresent } from "../../engine/files.ts";
import { headlineIn } from "../../engine/store/record.ts";
import { type AnyMethod, CORRECTED } from "../../model/types.ts";
import { saveReading } from "../../project/drafts.ts";
import { findRoot, type Tool } from "../../project/project.ts";
import { savedReading } from "../../project/saved-reading.ts";
import { ANALYSIS_FLAGS, type AnalysisFlags } from "../analysis-flags.ts";
import { defineCommand, OFFLINE, wholeFlag } from "../command.ts";
import { ifrReading, ownFiles } from "../flag-sources.ts";
import { estimateFromFlags } from "../one-off.ts";
import { canAsk, print, tell } from "../output.ts";

const { deaths: _, method, ...OTHER_FLAGS } = ANALYSIS_FLAGS;

export default defineCommand({
  summary: "Make a report from one file of deaths, with the best method for what you give",
  arguments: ["FILE"],
  options: {
    method: { ...method, help: "Default: the best that your inputs allow" },
    ...OTHER_FLAGS,
    title: { value: "TEXT", help: "The report's title" },
    out: { value: "DIR", help: "Where to write it; default: reports/ and the file's name" },
    ...OFFLINE,
  },

  async run([deaths], flags, tool) {
    const name = basename(deaths).replace(/(?<=.)\.[^.]*(\.gz)?$/, "");
    const out = flags.out ?? relative(".", join(findRoot(), "reports", name));
    const [best, reason] = bestMethod(flags);
    if (canAsk()) await askAboutFiles({ ...flags, deaths }, tool);
    const { notices, records } = await estimateFromFlags({ ...flags, deaths, out, method: flags.method ?? best }, tool);
    if (!flags.method) tell(`The method ${best} was chosen, as ${reason}. --method chooses another.`);
    print(headlineIn(records) ?? "");
    notices.forEach(tool.notify);
    print(`Open ${join(out, "index.html")}`);
  },
});

/** The answers are saved only once all files can be read. */
async function askAboutFiles(flags: AnalysisFlags & { deaths: string }, tool: Tool): Promise<void> {
  const [{ askFor }, { kindsByRole }] = await Promise.all([import("../ask.ts"), import("../../inputs/kinds/all.ts")]);
  const kinds = kindsByRole({
    period: flags["life-table-period"],
    year: wholeFlag(flags["population-year"], "population-year"),
  });
  const ifr = { role: "ifr", path: flags.ifr ?? "", options: ifrReading(flags) };
  const answered = new Map<string, ReadOptions>();
  for (const { role, path, options } of [...(await ownFiles(flags)), ifr]) {
    const [bytes, kind] = [path && readIfPresent(path), kinds[role]];
    if (!bytes || !kind) continue;
    const saved = answered.get(path) ?? (await savedReading(path))?.reading ?? {};
    const knowsRegions = Boolean(flags.borrow ?? flags["life-table"] ?? options.columns?.place);
    const answers = await askFor({ kind, file: { name: path, bytes }, given: options, knowsRegions }, saved);
    if (answers) answered.set(path, answers);
  }
  for (const [path, answers] of answered) await saveReading(tool, path, answers);
}

function bestMethod({ calibrate, ifr, "no-wpp": isWithoutUn }: AnalysisFlags): [AnyMethod, string] {
  if (calibrate) return ["calibrated", "you gave a survey"];
  if (ifr && !CORRECTED.sets.some((set) => set === ifr)) return ["refined", "you gave your own IFRs"];
  if (isWithoutUn) return ["refined", "you use only your own life tables"];
  return ["corrected", "it is the most accurate without a survey"];
}
