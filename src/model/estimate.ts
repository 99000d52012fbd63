import { itemAt } from "../common/collections.ts";
import { sum } from "../common/statistics.ts";
import { AGE_GROUPS, type AgeCount } from "./ages.ts";
import { infectionsPerDeath, infectionsPerDeathInterval } from "./infections.ts";
import { type MappedIfr, mapIfr } from "./map-ifr.ts";
import {
  amountProblem,
  choiceProblem,
  ifrProblem,
  impossibleLifeExpectancy,
  insist,
  lifeTableProblem,
  recordedProblem,
  refuseMisspelt,
} from "./requirements.ts";
import { smoothLifeExpectancy } from "./smooth-life-expectancy.ts";
import { splitDeaths } from "./split-deaths.ts";
import {
  eachLimit,
  type IfrGroup,
  type Interval,
  type LifeTable,
  MAPPINGS,
  type Mapping,
  type Split,
} from "./types.ts";
import { ungroupIfr } from "./ungroup-ifr.ts";

export interface ScaleInput {
  /** The reference IFRs, as fractions, in any age grouping that starts at 0. */
  ifr: readonly IfrGroup[];
  mapping: Mapping;
  /** The life table of the country that the IFRs describe. The mapping `none` needs neither life table. */
  reference?: LifeTable | undefined;
  /** The life table of the place to estimate. */
  target?: LifeTable | undefined;
}

export interface EstimateInput extends ScaleInput {
  /** Cumulative recorded deaths. */
  deaths: number;
  split: Split;
  /** People in the nine age groups. */
  population: readonly number[];
  /** Reported deaths in any age grouping, for the split `observed`. */
  observed?: readonly AgeCount[] | undefined;
  /** The fraction of deaths that were recorded (B in equation 4). Default 1. */
  recorded?: number | undefined;
}

export interface Estimate {
  infections: Interval;
  /** Infections as a fraction of the population. It is not clipped at 1. */
  prevalence: Interval;
  /** The central estimate in each of the nine groups; `deaths` includes the unrecorded ones. */
  byAge: { age: number; deaths: number; ifr: number; infections: number }[];
}

/** Carries IFRs to another place by remaining life expectancy. Throws a `UserError` that names any unusable input. */
export function scaleIfr({ ifr, mapping, reference, target }: ScaleInput): MappedIfr {
  insist(choiceProblem(mapping, MAPPINGS), "mapping");
  insist(ifrProblem(ifr)?.problem, "ifr");
  const prepared = (table: LifeTable | undefined, name: string): LifeTable => {
    if (mapping === "none") return { ages: [], ex: [] };
    insist(
      table
        ? (lifeTableProblem(table) ?? impossibleLifeExpectancy(table)?.problem)
        : `the mapping "${mapping}" needs this life table.`,
      name,
    );
    return mapping === "grid" ? smoothLifeExpectancy(table!) : table!;
  };
  return mapIfr(ungroupIfr(ifr, mapping), mapping, prepared(reference, "reference"), prepared(target, "target"));
}

/** The whole model for one place and day. Throws a `UserError` that names any unusable input. */
export function estimateInfections(input: EstimateInput): Estimate {
  const { deaths, population, recorded = 1 } = input;
  refuseMisspelt(input, ["recorded", "observed"]);
  insist(amountProblem(deaths), "deaths");
  insist(recordedProblem(recorded), "recorded");

  const ifr = scaleIfr(input).groups;
  const shares = splitDeaths({ ...input, ifr });
  const perDeath = infectionsPerDeathInterval(shares, ifr);
  // Equations 3 and 4.
  const infections = eachLimit((bound) => (deaths / recorded) * perDeath[bound]);
  return {
    infections,
    prevalence: eachLimit((bound) => infections[bound] / sum(population)),
    byAge: infectionsByAge(deaths, recorded, shares.central, ifr.central),
  };
}

/** Equation 3, term by term. */
export function infectionsByAge(
  deaths: number,
  recorded: number,
  shares: readonly number[],
  ifr: readonly number[],
): Estimate["byAge"] {
  return AGE_GROUPS.map((age, group) => {
    const inGroup = (deaths / recorded) * itemAt(shares, group);
    return { age, deaths: inGroup, ifr: itemAt(ifr, group), infections: inGroup / itemAt(ifr, group) };
  });
}

/**
 * Terms that add up to given `infections` and `deaths`, for the method `corrected`. They keep equation 3's proportions,
 * so every IFR is scaled by one factor.
 */
export function scaledByAge(
  infections: number,
  deaths: number,
  shares: readonly number[],
  ifr: readonly number[],
): Estimate["byAge"] {
  const perDeath = infectionsPerDeath(shares, ifr);
  const factor = deaths > 0 ? (deaths * perDeath) / infections : 1;
  return infectionsByAge(1, 1, shares, ifr).map((term) => ({
    age: term.age,
    deaths: deaths * term.deaths,
    ifr: factor * term.ifr,
    infections: (infections * term.infections) / perDeath,
  }));
}
