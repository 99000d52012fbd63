// Under `groupBy`, a file may hold a group's total beside its parts. Adding both would count each death twice.
import { groupBy, lastOf } from "../../common/collections.ts";
import { whole } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import { type Series, seriesKey, seriesLabel } from "../layouts/counts/series.ts";
import { partsOf, partValues } from "./combine.ts";
import { namesWithinGroup } from "./paths.ts";

interface Member {
  series: Series;
  isPart: boolean;
}

/** Among fewer deaths than this, one region equals the sum of the others by chance. */
const FEWEST_TELLING = 20;

function deathsOn(date: string, series: readonly Series[]): number {
  return sum(partsOf(series).map((part) => partValues(part, "counts", [date], true)[0] ?? 0));
}

/** A nameless row with under half the deaths of the named ones is no total. It holds the deaths of unknown place. */
export function hasRestRow(members: readonly Member[]): boolean {
  const own = members.filter(({ isPart }) => !isPart).map(({ series }) => series);
  const parts = members.filter(({ isPart }) => isPart).map(({ series }) => series);
  const [first] = own;
  if (!first?.group || own.some((series) => namesWithinGroup(series).length > 0)) return false;
  const date = lastOf(first.dates);
  return deathsOn(date, own) < deathsOn(date, parts) / 2;
}

/** What to say if one of the rows that add up to a place is as large as all the others together. */
export function hiddenTotalWarning(place: string, series: readonly Series[], date: string): string | undefined {
  const regions = [...groupBy(series, seriesKey).values()];
  if (regions.length < 3 || !series[0]?.group) return undefined;
  const deaths = regions.map((own) => deathsOn(date, own));
  const half = sum(deaths) / 2;
  const suspect = regions[deaths.indexOf(half)]?.[0];
  if (!suspect || half < FEWEST_TELLING || deaths.filter((count) => count > 0).length < 3) return undefined;
  const fix = `If it is their total, ${place} is counted twice: remove its rows, or name them "Total".`;
  return `line ${suspect.lines[0]}: "${seriesLabel(suspect)}" has as many deaths (${whole(half)}) as the rest of ${place} together. ${fix}`;
}
