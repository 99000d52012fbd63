import { geometricMean, ratio, sum } from "../common/statistics.ts";
import { correctedInfections, type Evidence, untruncatedMedian } from "./corrected.ts";
import { type Estimate, type EstimateInput, estimateInfections } from "./estimate.ts";
import { amountProblem, insist, recordedProblem, refuseMisspelt } from "./requirements.ts";
import { type Bounds, CORRECTED, eachLimit, type Interval, type Mapping, type Split } from "./types.ts";
import { type Undercount, undercountFromExcess, undercountFromShare } from "./undercount.ts";

export interface CorrectedInput extends Pick<EstimateInput, "deaths" | "target" | "population" | "observed"> {
  /** The IFR sets to pool, each with the life table of its reference country. */
  sets: readonly Pick<EstimateInput, "ifr" | "reference">[];
  /** Cumulative excess deaths with their 95% limits, and the deaths recorded by the same day. */
  excess?: (Interval & { recordedDeaths: number }) | undefined;
  /** The fraction of deaths that were recorded. It takes the place of `excess`. */
  recorded?: number | undefined;
  /** Cumulative confirmed cases, below which infections cannot lie. */
  confirmed?: number | null | undefined;
  /** Narrows the choices to one mapping. Default: `continuous` and `none`. */
  mapping?: Mapping | undefined;
  /** Default: `equal-risk`. */
  split?: Split | undefined;
}

export interface CorrectedEstimate {
  /** With no deaths, there is no upper bound. */
  infections: Bounds;
  prevalence: Bounds;
  /** k: infections for each death. */
  perDeath: number;
  undercount: Undercount;
  /** The median before it was cut to between the confirmed cases and the population. */
  uncut: number;
}

/** The method `corrected` for one place and day. Throws a `UserError` that names any unusable input. */
export function estimateCorrected(input: CorrectedInput): CorrectedEstimate {
  const { deaths, sets, target, population, observed, confirmed = null, split = CORRECTED.split } = input;
  refuseMisspelt(input, ["recorded", "observed", "confirmed", "mapping", "split"]);
  insist(amountProblem(deaths), "deaths");
  insist(confirmed !== null && amountProblem(confirmed), "confirmed");
  insist(!(sets?.length > 0) && "give one set of IFRs or more.", "sets");

  const mappings = input.mapping !== undefined ? [input.mapping] : CORRECTED.mappings;
  const choices = sets.flatMap((set) => mappings.map((mapping) => ({ ...set, mapping })));
  const behindOneDeath = choices.map((choice) =>
    estimateInfections({ ...choice, deaths: 1, split, target, population, observed }),
  );
  return pooledEstimate(behindOneDeath, {
    deaths,
    undercount: undercountOf(input),
    confirmed,
    population: sum(population),
  });
}

/** The same from each choice's estimate for one death. */
export function pooledEstimate(
  behindOneDeath: readonly Estimate[],
  known: Omit<Evidence, "perDeath">,
): CorrectedEstimate {
  const evidence = { ...known, perDeath: geometricMean(behindOneDeath.map(({ infections }) => infections.central)) };
  const infections = correctedInfections(evidence);
  const prevalence = eachLimit((bound) => ratio(infections[bound], evidence.population)) as Bounds;
  return {
    infections,
    prevalence,
    perDeath: evidence.perDeath,
    undercount: known.undercount,
    uncut: untruncatedMedian(evidence),
  };
}

function undercountOf({ excess, recorded }: CorrectedInput): Undercount {
  if (recorded !== undefined) {
    insist(recordedProblem(recorded), "recorded");
    return undercountFromShare(recorded);
  }
  insist(!excess && "give the excess deaths, or give `recorded`: 1 if no death was missed.", "excess");
  const { central, lower, upper, recordedDeaths } = excess as NonNullable<typeof excess>;
  const isUsable =
    [central, lower, upper, recordedDeaths].every(Number.isFinite) &&
    recordedDeaths >= 0 &&
    lower <= central &&
    central <= upper;
  insist(!isUsable && "give lower ≤ central ≤ upper, and recordedDeaths.", "excess");
  return undercountFromExcess({ central, lower, upper }, recordedDeaths);
}
