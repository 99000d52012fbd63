import { basename, join, relative } from "node:path";
import { headlineIn } from "../../engine/store/record.ts";
import { type AnyMethod, CORRECTED } from "../../model/types.ts";
import { findRoot } from "../../project/project.ts";
import { ANALYSIS_FLAGS, type AnalysisFlags } from "../analysis-flags.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { estimateFromFlags } from "../one-off.ts";
import { print, tell } from "../output.ts";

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
    const { notices, records } = await estimateFromFlags({ ...flags, deaths, out, method: flags.method ?? best }, tool);
    if (!flags.method) tell(`The method ${best} was chosen, as ${reason}. --method chooses another.`);
    print(headlineIn(records) ?? "");
    notices.forEach(tool.notify);
    print(`Open ${join(out, "index.html")}`);
  },
});

function bestMethod({ calibrate, ifr, "no-wpp": isWithoutUn }: AnalysisFlags): [AnyMethod, string] {
  if (calibrate) return ["calibrated", "you gave a survey"];
  if (ifr && !CORRECTED.sets.some((set) => set === ifr)) return ["refined", "you gave your own IFRs"];
  if (isWithoutUn) return ["refined", "you use only your own life tables"];
  return ["corrected", "it is the most accurate without a survey"];
}
