// The method `corrected`, step 2: how many deaths there were for each one recorded.
import { log } from "../common/maths.ts";
import { eachLimit, type Interval } from "./types.ts";

/** The width of a 95% interval, in standard deviations. */
export const INTERVAL_WIDTH = 3.92;
/** All days up to this one have its undercount, since an earlier one would rest on too few deaths. */
export const EARLIEST_UNDERCOUNT_DAY = "2020-12-31";
const DOUBTFUL_ABOVE = 2;
const UNCERTAIN_SPREAD = 5;

export interface Undercount {
  /** U: all deaths ÷ recorded deaths. It is 1 ÷ B of equation 4. */
  factor: number;
  /** s: the standard deviation of ln U. */
  sd: number;
}

/** U at the excess deaths' central value and at each limit. Recorded deaths count as at least one. */
export const undercountLimits = (excess: Interval, recordedDeaths: number): Interval =>
  eachLimit((limit) => Math.max(1, excess[limit] / Math.max(1, recordedDeaths)));

/** The undercount from cumulative excess deaths with their 95% limits, and the deaths recorded by the same day. */
export function undercountFromExcess(excess: Interval, recordedDeaths: number): Undercount {
  const { central, lower, upper } = undercountLimits(excess, recordedDeaths);
  return { factor: central, sd: log(upper / lower) / INTERVAL_WIDTH };
}

/** A share that the user gives is taken as certain. */
export const undercountFromShare = (recorded: number): Undercount => ({ factor: 1 / recorded, sd: 0 });

/** A large undercount whose own limits allow for none at all. */
export const isDoubtful = ({ central, lower }: Interval): boolean => central > DOUBTFUL_ABOVE && lower === 1;

/** Any other undercount whose limits are so far apart that the estimate says little. */
export const isUncertain = (limits: Interval): boolean =>
  !isDoubtful(limits) && limits.upper > UNCERTAIN_SPREAD * limits.lower;

/** A file with so few of the recorded deaths contains one wave or one sex, and must not be scaled up to all excess deaths. */
export const isPartial = (inFile: number, recorded: number): boolean => 3 * inFile < 2 * recorded;
