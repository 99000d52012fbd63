// Which years or periods of a demographic table serve the one that is asked for.
import { range } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { hintFor, say } from "../../common/message.ts";
import type { Sheet } from "../cells/sheet.ts";

export interface When {
  /** A period of life tables, as written, or the year of a population. */
  wanted: string | number;
  /** Whether another will do if the table lacks it. */
  isFlexible: boolean;
}

export const DEFAULT_PERIOD = "2015-2020";
export const DEFAULT_YEAR = 2019;

/** Each time to use, with its weight. */
export type Weights = Map<string, number>;

const yearsOf = (time: string): number[] => time.split("-").map(Number);

/** The time itself; a year between the two around it; or the mean of a period's single years. */
function exactWeights(times: readonly string[], wanted: When["wanted"]): Weights | undefined {
  if (times.includes(String(wanted))) return new Map([[String(wanted), 1]]);
  if (typeof wanted === "string") {
    const [first = 0, end = 0] = yearsOf(wanted);
    const years = range(Math.min(Math.max(end - first, 0) || 0, 100)).map((offset) => String(first + offset));
    const hasAll = years.length > 0 && years.every((year) => times.includes(year));
    return hasAll ? new Map(years.map((year) => [year, 1 / years.length])) : undefined;
  }
  const years = times.map(Number);
  const before = Math.max(...years.filter((year) => year < wanted));
  const after = Math.min(...years.filter((year) => year > wanted));
  if (!Number.isFinite(after - before)) return undefined;
  const share = (wanted - before) / (after - before);
  return new Map([
    [String(before), 1 - share],
    [String(after), share],
  ]);
}

export const notNeeded = (wanted: When["wanted"]): string => `not needed for ${wanted}`;

export function timesUsedFor(wanted: When["wanted"], times: string[]): { used: string[]; reason: string } | undefined {
  const weights = exactWeights(times, wanted);
  return weights && { used: [...weights.keys()], reason: notNeeded(wanted) };
}

/** The last that starts no later than the wanted time ends, so that life tables stay clear of the pandemic; or else the first. */
function nearest(times: readonly string[], wanted: When["wanted"]): string | undefined {
  const [first = 0, end = first + 1] = yearsOf(String(wanted));
  const sorted = times.toSorted();
  return sorted.findLast((time) => (yearsOf(time)[0] ?? 0) < end) ?? sorted[0];
}

/** Whether a workbook's later sheet may hold the wanted time, as the UN's projections follow its estimates. */
export const liesAfter = (times: readonly string[], { wanted }: When): boolean =>
  !exactWeights(times, wanted) &&
  times.every((time) => (yearsOf(time).at(-1) ?? 0) <= (yearsOf(String(wanted))[0] ?? 0));

export function weightsFor(sheet: Sheet, times: readonly string[], { wanted, isFlexible }: When): Weights {
  const isYear = typeof wanted === "number";
  const setting = isYear
    ? hintFor("--population-year", '"populationYear"')
    : hintFor("--life-table-period", '"lifeTablePeriod"');
  const exact = exactWeights(times, wanted);
  if (exact && !isYear && exact.size > 1)
    sheet.note("mean-of-years", `${wanted} is the mean of the years ${list([...exact.keys()])}.`);
  if (exact) return exact;

  const other = isFlexible ? nearest(times, wanted) : undefined;
  if (other === undefined) {
    const latest = list(times.toSorted().slice(-3));
    const problem = `there are no rows for ${wanted}; the latest are for ${latest}`;
    return sheet.fail(sheet.headerLine, -1, say`${problem}. Choose with ${setting}.`);
  }
  sheet.note(
    "other-year",
    say`there are no rows for ${String(wanted)}, so those of ${other} were used. ${setting} chooses.`,
  );
  return new Map([[other, 1]]);
}
