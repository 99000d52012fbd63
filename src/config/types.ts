import type { NonEmpty } from "../common/collections.ts";
import type { Delay } from "../model/by-day/delay.ts";
import type { AnyMethod, Choice, MappedSet, Mapping, MethodSettings, Split } from "../model/types.ts";
import type { ReadOptions } from "./read-options.ts";

interface Credited extends ReadOptions {
  /** Who made the data. It is shown in the report. */
  credit?: string;
  /** Its licence, or its terms of use in words. */
  licence?: string;
  /** The year of publication, for citations. A file of deaths takes that of its last day. */
  year?: number;
}

/** A file fixed by its hash. It is looked for in `data/raw/`, then in the mirror, then downloaded. */
export interface PinnedSource extends Credited {
  /** Below `data/raw/`, and below the mirror. */
  path: string;
  /** Several are tried in order. */
  url?: string | readonly string[];
  /** `demoscale pin` fills in a missing one. */
  sha256?: string;
}

/** A file of the project's own, tracked by its content. */
export interface LocalSource extends Credited {
  /** Relative to the project. */
  file: string;
  /** The address from which `update` renews the file. */
  from?: string;
}

/** An IFR set that is read from a source. `verity` and `salje` need no entry. */
export interface IfrSetConfig {
  source: string;
  label?: string;
  /** The country whose life table the IFRs belong to. A set that pools countries has none. */
  reference?: string;
}

export const COUNT_ROLES = [
  "deaths",
  "confirmed",
  "lookup",
  "deathsByAge",
  "recorded",
  "excessDeaths",
  "calibration",
] as const;
export const DEMOGRAPHY_ROLES = ["wppLifeTables", "wppPopulation", "lifeTable", "population"] as const;
export const EVIDENCE_ROLES = ["deathProfiles", "surveys", "nationalAges"] as const;

export const SOURCE_ROLES = [...COUNT_ROLES, ...DEMOGRAPHY_ROLES, ...EVIDENCE_ROLES] as const;

export type SourceRole = (typeof SOURCE_ROLES)[number];

/** The name under which the command `estimate` keeps its tables. */
export const ONE_OFF = "estimate";

export const DEFAULT_IFR = "verity";
export const DEFAULT_LAG = 18;

export const FIGURE_FORMATS = ["svg", "png", "pdf"] as const;

export type FigureFormat = (typeof FIGURE_FORMATS)[number];

export interface LocalSurvey {
  name: string;
  /** The place whose estimate the survey is held against. */
  place: string;
  date: string;
  /** The survey's result, as a fraction. */
  prevalence: number;
}

export interface IfrChoice {
  ifr: string;
  /** The set's reference country, if not its own. */
  reference?: string;
}

/** What a scenario changes. */
export interface ScenarioChange {
  method?: AnyMethod;
  mapping?: Mapping;
  split?: Split;
  ifr?: string;
  reference?: string;
  /** The share of deaths recorded, in every place. */
  recorded?: number;
  /** The estimate is set against the cases of this many days before. */
  lag?: number;
}

/** A list of values gives one scenario for each. */
export type ScenarioConfig = {
  [Key in keyof ScenarioChange]: ScenarioChange[Key] | readonly NonNullable<ScenarioChange[Key]>[];
};

/** A scenario of the config, as the stages run it. */
export interface Scenario {
  name: string;
  change: ScenarioChange;
  /** Stages of projects can read this parameter, so the key keeps its name. */
  recipe: MethodSettings;
}

/** An IFR set in use. */
export interface IfrInUse extends IfrChoice {
  defaultReference?: string;
  /** If `ifr` is the name of a copy, such as `salje@Italy`: the set that it is a copy of, with another reference. */
  copyOf?: string;
  /** Only a scenario uses it, so it joins no comparison of all sets. */
  ofScenario?: true;
}

/** The choices of an analysis with every default filled in. Stages read these as their parameters. */
export interface Params {
  title: string;
  mapping: Mapping;
  split: Split;
  /** The name of the IFR set. */
  ifr: string;
  /** The IFR set's reference country, if not the set's own. */
  reference: string | null;
  /** Other IFR sets to try. The first gets Figures S5 to S7. */
  compareIfr: readonly IfrChoice[];
  /** Days from confirmation to death. It sets which day's cases the estimate is compared with, and changes no estimate. */
  lag: number;
  /** Days from infection to death, for table `incidence`. */
  delay: Delay;
  /** The last day to use. Default: the last in the data. */
  date: string | null;
  /** Whether the daily tables hold every day. If not, they hold each place's last, which is quicker. */
  daily: boolean;
  /** How many places, by deaths, the figures show. */
  top: number;
  /** The places that the figures show, in place of `top`. */
  places: readonly string[] | null;
  /** Further totals, each with its places. They join table `groups`. */
  groups: Record<string, readonly string[]>;
  /** The group that the report and the terminal lead with. */
  headline: string;
  /** The fraction of deaths that are recorded: one for all places, or by place. */
  recorded: number | Record<string, number>;
  /** The country that all places lie in, or the country whose life table each named place borrows. */
  borrow: string | Record<string, string> | null;
  lifeTablePeriod: string;
  populationYear: number;
  /** The populations of the `deathProfiles` source that Figure S2 uses, each with its country. */
  profilePlaces: Record<string, string>;
  /** Survey results for the bias analysis. */
  localSurveys: readonly LocalSurvey[];
  formats: readonly FigureFormat[];
  /** Compare the methods and every assumption in every place; adds the map, the ranking and a figure for each place. */
  world: boolean;
  /** Whether a world analysis writes a figure file for each place. The page draws any place either way. */
  placeFigures: boolean;
  /** Hold the methods against the source `surveys`, and against `nationalAges` if there is one. */
  validate: boolean;
  /** Check printed numbers against the results: those of the preprint, or of the journal article's abstract. */
  checkClaims: boolean | "article";
  /** Simulate all inputs from this seed, and mark every output as synthetic. */
  seed: number | null;
  /** The document or documents to fill in, relative to the project: Markdown or LaTeX. */
  manuscript: string | readonly string[] | null;
  /** How the report numbers its figures and tables: from 1, or as the 2020 paper does. */
  numbering: "sequential" | "paper";
  /** Values for your own stages. */
  custom: Record<string, unknown>;
}

/** What stages can read beyond `Params`: the parts of the config that lie outside the analysis. */
export interface StageParams extends Params {
  /** The analysis's name. */
  analysis: string;
  method: AnyMethod;
  /** The choices that the method `corrected` pools; null if the analysis does not compute it. */
  correction: NonEmpty<Choice> | null;
  /** Every choice that stages 05 to 07 run, and the sets and mappings that 03 and 04 run for them. The main ones come first. */
  choices: NonEmpty<Choice & Pick<Params, "reference">>;
  mappedSets: NonEmpty<MappedSet & Pick<Params, "reference">>;
  /** These say which stages and tables the analysis has a use for. */
  isCorrected: boolean;
  isCalibrated: boolean;
  /** Under either of those two. */
  correctsDeaths: boolean;
  usesCalibration: boolean;
  /** Set only while estimates are compared with surveys, when no day may be lowered to match a later one. */
  keepsFalls: boolean;
  usesCorrection: boolean;
  usesObserved: boolean;
  usesIfrFiles: boolean;
  /** Whether the main estimate rests on IFRs that are not built in, to which our evidence does not apply. */
  hasOwnIfrs: boolean;
  usesVariants: boolean;
  hasOwnDemography: boolean;
  hasEvidence: boolean;
  hasProfiles: boolean;
  hasSurveys: boolean;
  hasNationalAges: boolean;
  hasLocalSurveys: boolean;
  /** Every IFR set in use, the main one first. */
  ifrChoices: readonly IfrInUse[];
  scenarios: readonly Scenario[];
  hasScenarios: boolean;
  /** Whether `recorded` was given as one number, which then takes the place of excess deaths. */
  isRecordedGiven: boolean;
  /** The labels and reference countries of the file-based IFR sets in use. */
  ifrSets: Record<string, Omit<IfrSetConfig, "source">>;
  /** The reading options of each source, by role. */
  readOptions: Record<string, ReadOptions>;
}

export interface AnalysisConfig extends Partial<Params> {
  /** The name of the source that plays each role. */
  sources?: Partial<Record<SourceRole, string>>;
  /** Further sources, for your own stages. Each has its name as its role. */
  extraSources?: readonly string[];
  /** Sets `mapping` and `split`, unless they are given. Default: `calibrated` with the source `calibration`, and otherwise `published`. */
  method?: AnyMethod;
  /** Variations of the analysis, by name. They join table `scenarios`. */
  scenarios?: Record<string, ScenarioConfig>;
}

export interface Config {
  /** The analysis that commands use when none is named. Default: the first. */
  default?: string;
  /** What `run` builds when no analysis is named and the default's sources cannot be had. */
  fallback?: string;
  sources?: Record<string, PinnedSource | LocalSource>;
  ifrSets?: Record<string, IfrSetConfig>;
  analyses: Record<string, AnalysisConfig>;
}

/** A source as the fetch stage sees it. */
export interface ResolvedSource {
  role: string;
  name: string;
  path: string;
  sha256: string;
  /** Its path below the mirror; null for a local file. */
  pinnedPath: string | null;
  url: string | null;
  /** Tried in order if `url` fails. */
  otherUrls?: string[];
  credit: string | null;
  licence: string | null;
  year?: number;
}
