import type { NonEmpty } from "../common/collections.ts";
/** A central value with its lower and upper limit. */
export interface Interval<T = number> {
  central: T;
  lower: T;
  upper: T;
}

/** An estimate with its bounds. Under the method `corrected`, a place with no deaths has no upper bound. */
export interface Bounds {
  central: number;
  lower: number;
  upper: number | null;
}

/** The infection fatality rate of an age group that runs from `age` to the next group's, as fractions. */
export interface IfrGroup extends Interval {
  age: number;
  /** Only for a last group that is not open, such as 70 to 79: its last year. */
  lastAge?: number;
}

/** Remaining life expectancy `ex`, in years, at rising exact `ages`. */
export interface LifeTable {
  ages: readonly number[];
  ex: readonly number[];
}

export const MAPPINGS = ["grid", "continuous", "none"] as const;
export const SPLITS = ["pattern", "rates", "equal-risk", "observed"] as const;

/** How the reference country's IFRs are carried to another place. */
export type Mapping = (typeof MAPPINGS)[number];

/** How total deaths are shared among the age groups. */
export type Split = (typeof SPLITS)[number];

export interface MappedSet {
  /** The name of the IFR set. */
  ifr: string;
  mapping: Mapping;
}

/** One way to turn deaths into infections. */
export interface Choice extends MappedSet {
  split: Split;
}

/** The two methods that are just a mapping and a split. */
export const METHODS = {
  published: { mapping: "grid", split: "pattern" },
  refined: { mapping: "continuous", split: "equal-risk" },
} as const satisfies Record<string, { mapping: Mapping; split: Split }>;

export type Method = keyof typeof METHODS;

export const METHOD_NAMES = /* @__PURE__ */ Object.keys(METHODS) as Method[];

/** The choices that the method `corrected` pools. The sets that have no reference country of their own take France. */
export const CORRECTED = {
  sets: ["verity", "salje", "odriscoll", "brazeau"],
  reference: "France",
  mappings: ["continuous", "none"],
  split: "equal-risk",
} as const;

export const ALL_METHODS = ["published", "refined", "corrected", "calibrated"] as const;

export type AnyMethod = (typeof ALL_METHODS)[number];

/** Whether the method averages several choices and corrects for unrecorded deaths. */
export const corrects = (method: string | undefined): boolean => method === "corrected" || method === "calibrated";

export const methodOf = (mapping: string, split: string): Method | undefined =>
  METHOD_NAMES.find((name) => METHODS[name].mapping === mapping && METHODS[name].split === split);

/** The method's name, or the two choices if they make no named method. */
export const methodLabel = (mapping: string, split: string): string =>
  methodOf(mapping, split) ?? `${mapping}/${split}`;

/** The name of the method that these settings amount to. */
export const methodName = (method: AnyMethod, mapping: string, split: string): string =>
  Object.hasOwn(METHODS, method) ? methodLabel(mapping, split) : method;

export const eachLimit = <T>(make: (limit: keyof Interval) => T): Interval<T> => ({
  central: make("central"),
  lower: make("lower"),
  upper: make("upper"),
});

/** How an estimate is made: from one choice, or from several, pooled and corrected. */
export interface MethodSettings {
  /** Whether the method is `corrected` or `calibrated`. If not, there is one choice. */
  corrected: boolean;
  calibrated?: true;
  choices: NonEmpty<Choice>;
}

/** For each single year of a place. An entry is null where nothing was matched. */
export interface Matches {
  referenceAges: (number | null)[];
  /** The place's exact age in the match, and the years left at it and at the reference age. */
  matchedAt: (number | null)[];
  ex: (number | null)[];
  referenceEx: (number | null)[];
  /** How many reference ages the grid mapping could not place. */
  unplaced: number;
}
