// The method `calibrated`, steps 2 to 5: a Gaussian-process regression of one country's errors, on the log scale.
import { compareText, groupBy, itemAt, mapEntries, memoize, range, valueAt } from "../../common/collections.ts";
import { exp, log, square } from "../../common/maths.ts";
import { sum } from "../../common/statistics.ts";
import { MODEL_ERROR } from "../corrected.ts";
import { dot, inverseOf, times } from "../linear-algebra.ts";
import { INTERVAL_WIDTH } from "../undercount.ts";
import type { Prior } from "./prior.ts";

/** Standard deviations of logarithms: a region's own error, the error that all rounds share, and each round's own. */
export const REGION_ERROR = 0.3;
const SHARED_SURVEY_ERROR = 0.25;
const ROUND_ERROR = 0.1;
const SAMPLING_ERROR_WITHOUT_LIMITS = 0.15;
/** The share of people whom a test misjudges. It matters where prevalence is low. */
const TEST_ERROR = 0.005;
/** Errors that are this many days apart have a correlation of 1 ÷ e. */
const MEMORY_DAYS = 730;
/** λ starts as if this many rounds had agreed with the model. */
const AGREEING_ROUNDS = 4;

export const MOST_ROUNDS = 1000;

export interface PlaceDay extends Prior {
  /** Null for a whole country. */
  region: string | null;
  /** A whole number, from any origin. */
  day: number;
  deaths: number;
}

export interface Round extends PlaceDay {
  population: number;
  /** Fractions. */
  prevalence: number;
  lower: number | null;
  upper: number | null;
}

/** y: how far the round's result lies above the estimate before the survey. */
export const missOf = ({ prevalence, population, prior }: Round): number => log((prevalence * population) / prior);

/** v: the variance of the round's own error. */
export function noiseOf({ prevalence, lower, upper, deaths }: Round): number {
  let sampling = SAMPLING_ERROR_WITHOUT_LIMITS;
  if (upper) sampling = lower ? log(upper / lower) / INTERVAL_WIDTH : log(upper / prevalence) / (INTERVAL_WIDTH / 2);
  return square(sampling) + square(TEST_ERROR / prevalence) + square(ROUND_ERROR) + 1 / deaths;
}

const fading = (days: number): number => exp(-Math.abs(days) / MEMORY_DAYS);

/** G: how the errors of two place-days go together. */
const covariance = (a: PlaceDay, b: PlaceDay): number =>
  (square(MODEL_ERROR) + a.sd * b.sd + (a.region !== null && a.region === b.region ? square(REGION_ERROR) : 0)) *
  fading(a.day - b.day);

/** qᵀ G q for one piece of G. The terms are in order of day, so one running sum carries all that came before. */
function fadedSquare(terms: readonly (PlaceDay & { q: number })[], sdOf: (term: PlaceDay) => number): number {
  let [total, before] = [0, 0];
  for (const [at, term] of terms.entries()) {
    const x = term.q * sdOf(term);
    before *= fading(term.day - (terms[at - 1] ?? term).day);
    total += x * (x + 2 * before);
    before += x;
  }
  return total;
}

export interface Fit {
  /** λ: it widens the interval when the rounds disagree with the model or with each other. */
  scale: number;
  /** `factor` is exp(cᵀα), and `sd` the standard deviation of ln(infections). */
  update(at: PlaceDay): { factor: number; sd: number };
  /** The parts of that variance, but for 1 ÷ D. */
  parts(at: PlaceDay): Record<"model" | "undercount" | "region" | "survey-bias" | "survey-noise", number>;
  /** Multiplies a vector by λ (G − cᵀ K⁻¹ c), the covariance after the survey of different places, each on one day. */
  covarianceOf(places: readonly Pick<PlaceDay, "region" | "day" | "sd">[]): (u: ArrayLike<number>) => Float64Array;
}

export function fitRounds(given: readonly Round[]): Fit {
  // In one fixed order, so that the order of a file's rows cannot change even the last bit.
  const rounds = given.toSorted(
    (a, b) =>
      a.day - b.day ||
      compareText(a.region ?? "", b.region ?? "") ||
      a.prevalence - b.prevalence ||
      noiseOf(a) - noiseOf(b),
  );
  const inverse = inverseOf(
    rounds.map((a, i) =>
      Float64Array.from(rounds, (b, j) => covariance(a, b) + square(SHARED_SURVEY_ERROR) + (i === j ? noiseOf(a) : 0)),
    ),
  );
  const sds = rounds.map(({ sd }) => sd);
  const misses = rounds.map(missOf);
  const alpha = times(inverse, misses);
  const scale = Math.max(1, (AGREEING_ROUNDS + dot(misses, alpha)) / (AGREEING_ROUNDS + rounds.length));

  // c = a + s × b + e, where a and b depend only on the day, and e is zero outside the place's own rounds. So the
  // products with K⁻¹ are worked out once for each day, and thousands of regions cost little more than one.
  const onDay = memoize((day: number) => {
    const weights = rounds.map((round) => fading(round.day - day));
    const a = weights.map((weight) => square(MODEL_ERROR) * weight);
    const b = weights.map((weight, j) => itemAt(sds, j) * weight);
    const [ka, kb] = [times(inverse, a), times(inverse, b)];
    return {
      weights,
      ka,
      kb,
      aAlpha: dot(a, alpha),
      bAlpha: dot(b, alpha),
      aka: dot(a, ka),
      akb: dot(a, kb),
      bkb: dot(b, kb),
    };
  });
  const byRegion = groupBy(range(rounds.length), (j) => itemAt(rounds, j).region);
  const roundsOf = (region: string | null): number[] => (region !== null && byRegion.get(region)) || [];

  function update({ region, day, sd: s, deaths }: PlaceDay): ReturnType<Fit["update"]> {
    const { weights, ka, kb, aAlpha, bAlpha, aka, akb, bkb } = onDay(day);
    let shift = aAlpha + s * bAlpha;
    let explained = aka + 2 * s * akb + s * s * bkb;
    const own = roundsOf(region);
    for (const i of own) {
      const e = square(REGION_ERROR) * weights[i]!;
      shift += e * alpha[i]!;
      explained += 2 * e * (ka[i]! + s * kb[i]!);
      for (const j of own) explained += e * inverse[i]![j]! * square(REGION_ERROR) * weights[j]!;
    }
    const before = square(MODEL_ERROR) + s * s + (region === null ? 0 : square(REGION_ERROR));
    return { factor: exp(shift), sd: Math.sqrt(scale * (before - explained) + 1 / deaths) };
  }
  const parts: Fit["parts"] = (at) => {
    const { weights, ka, kb } = onDay(at.day);
    const own = roundsOf(at.region);
    const w = rounds.map(
      (_, j) => ka[j]! + at.sd * kb[j]! + sum(own.map((i) => square(REGION_ERROR) * weights[i]! * inverse[i]![j]!)),
    );
    // q is 1 for the place, and −w for its rounds.
    const terms = [{ ...at, q: 1 }, ...rounds.map((round, j) => ({ ...round, q: -itemAt(w, j) }))].sort(
      (a, b) => a.day - b.day,
    );
    const regions = [...groupBy(terms, ({ region }) => region)].filter(([region]) => region !== null);
    return {
      model: scale * fadedSquare(terms, () => MODEL_ERROR),
      undercount: scale * fadedSquare(terms, ({ sd }) => sd),
      region: scale * sum(regions.map(([, same]) => fadedSquare(same, () => REGION_ERROR))),
      "survey-bias": scale * square(SHARED_SURVEY_ERROR * sum(w)),
      "survey-noise": scale * sum(rounds.map((round, j) => square(itemAt(w, j)) * noiseOf(round))),
    };
  };

  const covarianceOf: Fit["covarianceOf"] = (places) => (u) => {
    // G depends on a place only through its day and its s, so u and s × u are first added up by day.
    const byDay = mapEntries(
      groupBy(range(places.length), (at) => itemAt(places, at).day),
      (own) => ({
        plain: sum(own.map((at) => u[at]!)),
        bySd: sum(own.map((at) => itemAt(places, at).sd * u[at]!)),
      }),
    );

    const toRounds = Float64Array.from(rounds, (round, j) =>
      sum(
        [...byDay].map(
          ([day, { plain, bySd }]) => onDay(day).weights[j]! * (square(MODEL_ERROR) * plain + round.sd * bySd),
        ),
      ),
    );
    for (const [at, { region, day }] of places.entries())
      for (const j of roundsOf(region)) toRounds[j]! += square(REGION_ERROR) * onDay(day).weights[j]! * u[at]!;
    const explained = times(inverse, toRounds);

    const shared = mapEntries(byDay, (_, day) => {
      const before = (part: "plain" | "bySd"): number =>
        sum([...byDay].map(([other, sums]) => fading(other - day) * sums[part]));
      const after = onDay(day).weights.map((weight, j) => weight * explained[j]!);
      return { plain: before("plain") - sum(after), bySd: before("bySd") - dot(after, sds), after };
    });
    return Float64Array.from(places, ({ region, day, sd }, at) => {
      const { plain, bySd, after } = valueAt(shared, day);
      const own = region === null ? 0 : u[at]! - sum(roundsOf(region).map((j) => after[j]!));
      return scale * (square(MODEL_ERROR) * plain + sd * bySd + square(REGION_ERROR) * own);
    });
  };
  return { scale, update, parts, covarianceOf };
}
