import { entryOf, unique } from "../common/collections.ts";
import { isIsoDate } from "../common/dates.ts";
import { UserError } from "../common/errors.ts";
import { hint } from "../common/suggest.ts";
import { schemaProblem } from "../engine/schema.ts";
import { PRINTED_IFR_SETS } from "../model/constants.ts";
import { WHO_REGIONS } from "../model/groups/who-regions.ts";
import { CORRECTED, corrects } from "../model/types.ts";
import { BUILT_IN_SOURCES } from "./built-in.ts";
import { BUILT_IN_IFR_SETS, ifrChoices, usesCalibration } from "./choices.ts";
import { manuscriptsOf } from "./manuscripts.ts";
import { withDefaults } from "./params.ts";
import { refuseUnlessPlain } from "./plain-data.ts";
import { analysisUnder, builtInScenarios, methodIn, ownScenarios } from "./scenarios.ts";
import { CONFIG_SCHEMA } from "./schema.ts";
import { type AnalysisConfig, type Config, ONE_OFF, SOURCE_ROLES } from "./types.ts";

/** Checks a config's shape and its cross-references, and returns it as plain data. */
export async function checkConfig(value: unknown, file: string): Promise<Config> {
  if (value === undefined)
    throw new UserError(`${file} exports no config. Give it "export default defineConfig({ … })".`);
  refuseUnlessPlain(value, file);
  const problem = await configProblem(value);
  if (problem) throw new UserError(`${file}: ${problem}`);
  return JSON.parse(JSON.stringify(value));
}

type Prefix = (analysis: string) => string;
const inConfig: Prefix = (analysis) => `analyses.${analysis}.`;

/** The first fault, as a sentence that starts with its path in the config. `prefix` starts that of an analysis's key. */
export async function configProblem(value: unknown, prefix = inConfig): Promise<string | undefined> {
  const pathOf = ([top, name, ...keys]: string[]): string =>
    top === "analyses" && name && keys.length > 0
      ? prefix(name) + keys.join(".")
      : [top, name, ...keys].filter(Boolean).join(".");
  return (
    (await schemaProblem(CONFIG_SCHEMA, value, pathOf)) ??
    faults(JSON.parse(JSON.stringify(value)), prefix).next().value ??
    undefined
  );
}

function* unknown(path: string, name: string | undefined, what: string, known: string[]): Generator<string> {
  if (name !== undefined && !known.includes(name))
    yield `${path} is "${name}", but there is no such ${what}. ${hint(name, known)}`;
}

const sourceNames = ({ sources = {} }: Config): string[] => unique([...Object.keys(sources), ...BUILT_IN_SOURCES]);

function* faults(config: Config, prefix: Prefix): Generator<string, undefined> {
  for (const key of ["default", "fallback"] as const)
    yield* unknown(key, config[key], "analysis", Object.keys(config.analyses));
  for (const [name, { source }] of Object.entries(config.ifrSets ?? {})) {
    yield* unknown(`ifrSets.${name}.source`, source, "source", sourceNames(config));
  }
  for (const [name, analysis] of Object.entries(config.analyses)) {
    if (name === ONE_OFF) yield `analyses.${name} has the name that the command "${name}" uses. Rename it.`;
    for (const fault of [
      ...sourceFaults(config, analysis),
      ...choiceFaults(config, analysis),
      ...scenarioFaults(config, analysis),
      ...groupFaults(analysis),
    ])
      yield prefix(name) + fault;
  }
}

function* sourceFaults(config: Config, analysis: AnalysisConfig): Generator<string> {
  const { sources = {}, extraSources = [], seed, validate, method } = analysis;
  const known = sourceNames(config);
  for (const [role, source] of Object.entries(sources)) yield* unknown(`sources.${role}`, source, "source", known);
  for (const source of extraSources) {
    yield* unknown("extraSources", source, "source", known);
    // A project may have used this name before it was a role's.
    const isFree = source === "calibration" && !sources.calibration;
    if (!isFree && (SOURCE_ROLES as readonly string[]).includes(source))
      yield `extraSources contains "${source}", the name of a role. Rename the source.`;
  }
  if (seed) {
    if (Object.keys(sources).length > 0)
      yield 'seed simulates all inputs, so "sources" cannot be given too. Remove one.';
  } else {
    if (!sources.deaths) yield 'sources needs "deaths".';
    if (!sources.wppLifeTables && !sources.lifeTable) yield 'sources needs "wppLifeTables" or "lifeTable".';
  }
  if (sources.calibration && !usesCalibration(analysis))
    yield `method is "${method}", but the source "calibration" is only for the method calibrated. Remove one of the two.`;
  if (!sources.calibration && usesCalibration(analysis))
    yield 'sources needs "calibration", the survey rounds for the method calibrated.';
  if (validate && !sources.surveys) yield 'validate needs the source "surveys".';
}

function* choiceFaults(config: Config, analysis: AnalysisConfig): Generator<string> {
  const params = withDefaults(analysis);
  const sets = { ...PRINTED_IFR_SETS, ...config.ifrSets };
  const choices = ifrChoices(config, { ...analysis, scenarios: {} });
  for (const [index, { ifr, defaultReference, reference = defaultReference }] of choices.entries()) {
    const path = index === 0 ? "ifr" : `compareIfr.${index - 1}`;
    yield* unknown(path, ifr, "IFR set", unique([...Object.keys(sets), ...BUILT_IN_IFR_SETS]));
    const pooledReference = analysis.reference ?? entryOf(sets, ifr)?.reference ?? CORRECTED.reference;
    const isPooled = corrects(methodIn(analysis)) && !analysis.ifr && CORRECTED.sets.some((set) => set === ifr);
    if (isPooled && (reference ?? entryOf(sets, ifr)?.reference) !== pooledReference)
      yield `${path} would change the reference of a set that corrected pools, ${pooledReference}. Make it one of "scenarios".`;
    if (choices.findIndex((other) => other.ifr === ifr) < index)
      yield `${path} compares with "${ifr}", which is already the analysis's ifr or earlier in compareIfr. Remove it from compareIfr.`;
    if (
      !reference &&
      !entryOf(sets, ifr)?.reference &&
      (params.mapping !== "none" || params.world || params.validate)
    ) {
      yield `${path} has no reference country to map from. Name one with "reference", or set "mapping" to "none".`;
    }
  }
  if (params.date && !isIsoDate(params.date)) yield `date is "${params.date}", which is not in the calendar.`;
  for (const [index, { name, date }] of params.localSurveys.entries()) {
    if (!isIsoDate(date)) yield `localSurveys.${index}.date is "${date}", which is not in the calendar.`;
    if (params.localSurveys.findIndex((other) => other.name === name) < index)
      yield `localSurveys.${index} repeats the name "${name}". Rename it.`;
  }
  if ([params.manuscript ?? []].flat().some((path) => typeof path !== "string"))
    yield "manuscript has an entry that is no path.";
  const taken = ["index.html", "readme.md", "numbers.tex"];
  for (const { path, filled, page } of manuscriptsOf(params.manuscript)) {
    const names = [filled, page ?? filled].map((name) => name.toLowerCase());
    const clash = names.find((name) => taken.includes(name));
    if (clash)
      yield `manuscript has ${path}, which would be filled as ${clash}, the name of another file of the report. Rename it.`;
    taken.push(...names);
  }
  if (params.delay.sd > params.delay.mean) yield "delay.sd is above delay.mean. Check their order.";
}

function* scenarioFaults(config: Config, analysis: AnalysisConfig): Generator<string> {
  const names = builtInScenarios(analysis).map(({ name }) => name);
  for (const { name, change } of ownScenarios(analysis)) {
    if (names.includes(name)) yield `scenarios gives the name "${name}", which another scenario has. Rename it.`;
    names.push(name);
    for (const fault of choiceFaults(config, analysisUnder(analysis, change))) yield `scenarios.${name}.${fault}`;
  }
}

function* groupFaults({ groups = {}, headline, world }: AnalysisConfig): Generator<string> {
  const builtIn = ["all", "featured", ...(world ? Object.keys(WHO_REGIONS) : [])];
  const taken = Object.keys(groups).find((name) =>
    builtIn.some((other) => other.toLowerCase() === name.trim().toLowerCase()),
  );
  if (taken) yield `groups has "${taken}", which is the name of a built-in group. Rename it.`;
  yield* unknown("headline", headline, "group", [...builtIn, ...Object.keys(groups)]);
}
