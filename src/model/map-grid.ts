// The mapping that produced the paper's numbers. Its quirks are kept on purpose; docs/method.md lists them.
import { memoize, range } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { SINGLE_YEARS } from "./ages.ts";
import { sampleSpline } from "./spline.ts";
import type { LifeTable, Matches } from "./types.ts";

const STEPS_PER_YEAR = 100;
const OLDEST_AGE = 100;
const FILLED_WITH_SMALLEST = 5;

const thousandths = (years: number): number => Math.round(years * 1000);

/**
 * For each age of the target, the reference age placed there, or null. Both life tables are already smoothed.
 * `unplaced` counts the reference ages for which the search found no match.
 */
export function matchOnGrid(reference: LifeTable, target: LifeTable): Matches {
  const referenceEx = sampleSpline(reference.ages, reference.ex, SINGLE_YEARS);
  const youngestAgeWith = gridSearch(reference, target);
  const referenceAges: (number | null)[] = range(SINGLE_YEARS).map(() => null);
  const [matchedAt, ex, matchedEx] = [[...referenceAges], [...referenceAges], [...referenceAges]];
  let unplaced = 0;
  for (const age of range(SINGLE_YEARS)) {
    const match = youngestAgeWith(thousandths(referenceEx[age]!) / 1000);
    if (match === undefined) unplaced++;
    if (match === undefined || match.age < 1) continue;
    // The − 1 makes everyone a year older. It is the authors' indexing, and the paper's tables need it.
    const year = Math.floor(Math.min(match.age, SINGLE_YEARS - 1)) - 1;
    [referenceAges[year], matchedAt[year], ex[year], matchedEx[year]] = [age, match.age, match.ex, referenceEx[age]!];
  }
  if (referenceAges.every((age) => age === null)) {
    throw new UserError("The grid mapping matched no age between the two life tables. Use the continuous mapping.");
  }
  return { referenceAges, unplaced, matchedAt, ex, referenceEx: matchedEx };
}

/** The candidate at a position, in thousandths of a year; undefined if it lies below `smallest`. */
type Candidates = (position: number, smallest: number) => number | undefined;

/**
 * The life expectancies that the search tries for `years`, from the largest down. It steps down by 0.001, which gathers
 * rounding error, and compares exactly, so it skips most values. They are the same for every target.
 */
function candidatesFor(years: number): Candidates {
  const keys: number[] = [];
  let shift = 0;
  return (position, smallest) => {
    for (; keys.length <= position; shift += 0.001) {
      const key = thousandths(years - shift);
      if (key < smallest) return undefined;
      if (key / 1000 === years - shift) keys.push(key);
    }
    return keys[position]! < smallest ? undefined : keys[position];
  };
}

const searches = new WeakMap<LifeTable, (years: number) => Candidates>();

function gridSearch(
  reference: LifeTable,
  { ages, ex }: LifeTable,
): (years: number) => { age: number; ex: number } | undefined {
  const candidatesOf = searches.get(reference) ?? memoize(candidatesFor);
  searches.set(reference, candidatesOf);
  const grid = sampleSpline(ages, ex, OLDEST_AGE * STEPS_PER_YEAR + 1, STEPS_PER_YEAR);
  const keys = new Int32Array(grid.length);
  let [smallest, largest] = [Infinity, -Infinity];
  for (let step = 0; step < grid.length; step++) {
    keys[step] = thousandths(grid[step]!);
    smallest = Math.min(smallest, keys[step]!);
    largest = Math.max(largest, keys[step]!);
  }
  const youngest = new Int16Array(largest - smallest + 1).fill(-1);
  for (let step = keys.length - 1; step >= 0; step--) youngest[keys[step]! - smallest] = step;

  return (years) => {
    const candidate = candidatesOf(years);
    for (let position = 0; ; position++) {
      const key = candidate(position, smallest);
      if (key === undefined) return undefined;
      const step = key > largest ? -1 : youngest[key - smallest]!;
      if (step >= 0) return { age: step / STEPS_PER_YEAR, ex: grid[step]! };
    }
  };
}

/** Writes the reference IFRs to their matched ages and fills the gaps, youngest first. */
export function placeOnGrid(curve: readonly number[], referenceAges: readonly (number | null)[]): number[] {
  const smallest = Math.min(...referenceAges.flatMap((age) => (age === null ? [] : [curve[age]!])));
  const row: number[] = [];
  referenceAges.forEach((from, age) => {
    row.push(from !== null ? curve[from]! : age < FILLED_WITH_SMALLEST ? smallest : row[age - 1]!);
  });
  return row;
}
