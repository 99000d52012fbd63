// How the errors of several places go together. Their covariance V is never stored: it only multiplies a vector.
import { groupBy, itemAt, range } from "../../common/collections.ts";
import { square } from "../../common/maths.ts";
import { type Fit, REGION_ERROR } from "../calibrated/update.ts";
import { MODEL_ERROR } from "../corrected.ts";
import { dot } from "../linear-algebra.ts";

/** Gives V u. */
export type Covariance = (u: ArrayLike<number>) => Float64Array;

export interface Member {
  place: string;
  /** The country that it is, or lies in, and that country's WHO region. */
  country: string;
  area: string;
  isRegion: boolean;
  day: number;
  deaths: number;
  /** s: the standard deviation that comes from the undercount. */
  undercountSd: number;
  /** Under `calibrated`, the survey rounds that update it. It then shares no error with the places of another fit. */
  fit?: Fit | undefined;
}

/** Of τ², a fifth is shared by the world, and a fifth by a WHO region. */
const WIDE_SHARE = 0.2 * square(MODEL_ERROR);
const COUNTRY_SHARE = square(MODEL_ERROR) - 2 * WIDE_SHARE;
const WORLD_SHARE_OF_UNDERCOUNT = 0.2;

/** The errors that places share under `corrected`: who shares each, and its loading on a place. */
const SHARED_ERRORS: [sharedBy: (member: Member) => string, loading: (member: Member) => number][] = [
  [() => "", () => Math.sqrt(WIDE_SHARE)],
  [({ area }) => area, () => Math.sqrt(WIDE_SHARE)],
  [({ country }) => country, ({ isRegion }) => Math.sqrt(COUNTRY_SHARE - (isRegion ? square(REGION_ERROR) : 0))],
  [() => "", ({ undercountSd }) => Math.sqrt(WORLD_SHARE_OF_UNDERCOUNT) * undercountSd],
  [({ country }) => country, ({ undercountSd }) => Math.sqrt(1 - WORLD_SHARE_OF_UNDERCOUNT) * undercountSd],
];

const valuesAt = (u: ArrayLike<number>, positions: readonly number[]): number[] => positions.map((at) => u[at]!);

function correctedCovariance(members: readonly Member[]): Covariance {
  const errors = SHARED_ERRORS.flatMap(([sharedBy, loading]) =>
    [...groupBy(range(members.length), (at) => sharedBy(itemAt(members, at))).values()].map((positions) => ({
      positions,
      loadings: positions.map((at) => loading(itemAt(members, at))),
    })),
  );
  return (u) => {
    const product = Float64Array.from(members, ({ isRegion }, at) => (isRegion ? square(REGION_ERROR) * u[at]! : 0));
    for (const { positions, loadings } of errors) {
      const shared = dot(loadings, valuesAt(u, positions));
      for (const [index, at] of positions.entries()) product[at]! += loadings[index]! * shared;
    }
    return product;
  };
}

export function covarianceOf(members: readonly Member[]): Covariance {
  const blocks = [...groupBy(range(members.length), (at) => itemAt(members, at).fit)].map(([fit, positions]) => {
    const own = positions.map((at) => itemAt(members, at));
    const days = own.map(({ place, isRegion, day, undercountSd: sd }) => ({
      region: isRegion ? place : null,
      day,
      sd,
    }));
    return { positions, times: fit ? fit.covarianceOf(days) : correctedCovariance(own) };
  });
  return (u) => {
    // Chance in the deaths is shared with no other place.
    const product = Float64Array.from(members, ({ deaths }, at) => u[at]! / deaths);
    for (const { positions, times } of blocks) {
      const part = times(valuesAt(u, positions));
      for (const [index, at] of positions.entries()) product[at]! += part[index]!;
    }
    return product;
  };
}
