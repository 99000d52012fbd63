import { usageError } from "../common/errors.ts";
import { configProblem } from "../config/check.ts";
import { BUILT_IN_EXCESS } from "../config/choices.ts";
import type { ReadOptions } from "../config/read-options.ts";
import { type AnalysisConfig, type Config, DEFAULT_IFR, type LocalSource, type SourceRole } from "../config/types.ts";
import { PRINTED_IFR_SETS } from "../model/constants.ts";
import type { AnalysisFlags } from "./analysis-flags.ts";
import { dateFlag, numberFlag, pair, wholeFlag } from "./command.ts";
import { ifrReading, isBuiltInExcess, isShare, ownFiles } from "./flag-sources.ts";

const OWN_IFR = "own";
const FROM_THE_UN = ["wppLifeTables", "wppPopulation", "lookup"] as const;

const looksLikePath = (text: string): boolean => /[./\\]/.test(text);

const defined = <T extends object>(object: T): T => JSON.parse(JSON.stringify(object));

/**
 * A config with the one analysis that the flags describe. It names the `builtIn` config's sources that it needs.
 * `place` turns each of the user's paths into the one that the config holds.
 */
export async function configFromFlags(
  flags: AnalysisFlags & { deaths: string },
  builtIn: Config,
  place: (path: string, role: string) => Pick<LocalSource, "file" | "from">,
): Promise<Config & { analyses: { main: AnalysisConfig } }> {
  const ownIfr = ownIfrFile(flags, builtIn);
  refuseIdleFlags(flags);

  const sources: NonNullable<Config["sources"]> = {};
  const local = (role: string, path: string, options: ReadOptions): string => {
    const name = role.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    sources[name] = { ...place(path, name), ...options };
    return name;
  };

  const roles: Partial<Record<SourceRole, string>> = {};
  for (const { role, path, options } of await ownFiles(flags)) roles[role] = local(role, path, options);
  const paper = builtIn.analyses[builtIn.default ?? ""]?.sources ?? {};
  for (const role of flags["no-wpp"] ? [] : FROM_THE_UN) roles[role] = paper[role];
  if (flags.excess && isBuiltInExcess(flags.excess)) roles.excessDeaths = flags.excess;
  const main = { sources: roles, ...choicesOf(flags, ownIfr ? OWN_IFR : flags.ifr) };
  const ownSet = ownIfr && { source: local("ifr", ownIfr, ifrReading(flags)), label: "the given file" };
  const config = defined({ analyses: { main }, ...(ownSet && { ifrSets: { [OWN_IFR]: ownSet } }), sources });
  const problem = await configProblem(config, () => "--");
  if (problem) throw usageError(problem);
  return config;
}

function choicesOf(flags: AnalysisFlags, ifr: string | undefined): Omit<AnalysisConfig, "sources"> {
  const share = isShare(flags.recorded) ? flags.recorded : undefined;
  return {
    method: flags.method ?? (flags.calibrate ? "calibrated" : "published"),
    mapping: flags.mapping,
    split: flags.split,
    ifr,
    reference: flags.reference,
    validate: flags.surveys ? true : undefined,
    date: dateFlag(flags.date),
    lag: wholeFlag(flags.lag, "lag"),
    top: wholeFlag(flags.top, "top", 1),
    recorded: numberFlag(share, "recorded", "a fraction, such as 0.5", () => true),
    borrow: flags.borrow && borrowing(flags.borrow),
    lifeTablePeriod: flags["life-table-period"],
    populationYear: wholeFlag(flags["population-year"], "population-year"),
  };
}

/** The path of the user's IFRs; undefined if they named a set. */
function ownIfrFile({ ifr = DEFAULT_IFR, mapping, reference }: AnalysisFlags, builtIn: Config): string | undefined {
  const sets = Object.keys({ ...PRINTED_IFR_SETS, ...builtIn.ifrSets });
  if (sets.includes(ifr)) return undefined;
  if (!looksLikePath(ifr)) throw usageError(`--ifr is "${ifr}". Choose from ${sets.join(", ")}, or give a file.`);
  if (reference || mapping === "none") return ifr;
  throw usageError(
    `--ifr ${ifr} has no reference country. Name one with --reference, or take the rates as they are with --mapping none.`,
  );
}

/** A flag that would do nothing is a mistake that should not pass. */
function refuseIdleFlags(flags: AnalysisFlags): void {
  const { excess } = flags;
  if (flags.calibrate && (flags.method ?? "calibrated") !== "calibrated")
    throw usageError(
      `--calibrate selects the method calibrated, and cannot go with --method ${flags.method}. Remove one of the two.`,
    );
  if (flags.method === "calibrated" && !flags.calibrate)
    throw usageError("--method calibrated needs your survey rounds. Add --calibrate FILE.");
  if (excess && flags.method !== "corrected" && !flags.surveys && !flags.calibrate)
    throw usageError("--excess is for the method corrected. Add --method corrected.");
  if (excess && !isBuiltInExcess(excess) && !looksLikePath(excess)) {
    throw usageError(`--excess is "${excess}". Choose from ${BUILT_IN_EXCESS.join(", ")}, or give a file.`);
  }
  const needs = { "no-wpp": "life-table", "cases-where": "confirmed", "population-unit": "population" } as const;
  for (const [flag, needed] of Object.entries(needs)) {
    if (flags[flag as keyof typeof needs] && !flags[needed]) throw usageError(`--${flag} needs --${needed}.`);
  }
}

function borrowing(values: string[]): AnalysisConfig["borrow"] {
  const [only = ""] = values;
  if (values.length === 1 && !only.includes("=")) return only;
  return Object.fromEntries(
    values.map((value) => pair(value, "borrow", "PLACE=COUNTRY when it is given more than once")),
  );
}
