// Excess deaths by place and day, with their limits.

import { linesText } from "../../common/format.ts";
import type { Interval } from "../../model/types.ts";
import { DATE_HEADERS } from "../cells/time-columns.ts";
import { EXCESS_WORDS } from "../cells/words.ts";
import { cellAt, type Kind, leavesOf, type RowGroup, type TidyTable } from "../reader/kind.ts";
import { type NamedPlace, namedPlace, PLACES, withLimits } from "./named-places.ts";

export interface ExcessRow {
  line: number;
  /** All the lines that add up to it, in words. */
  lines(): string;
  date: string;
  /** Cumulative. Without limits in the file, both equal the central value. */
  excess: Interval;
  hasLimits: boolean;
  /** The file's own count of recorded deaths by that day. */
  recordedDeaths: number | null;
}

export interface ExcessFile {
  /** Whether every place is a country's ISO code, which no region's name may be taken for. */
  byCode: boolean;
  /** Each place's rows, earliest first. */
  places: (NamedPlace & { rows: ExcessRow[] })[];
}

export const EXCESS: Kind<ExcessFile> = {
  name: "excess",
  headers: {
    ...PLACES,
    date: DATE_HEADERS,
    start: ["start_date"],
    excess: ["excess", "excess_deaths", "cumulative_excess", "cumulative_excess_deaths"],
    lower: ["excess_lower", "excess_deaths_lower", "excess_low", "lower", "low"],
    upper: ["excess_upper", "excess_deaths_upper", "excess_high", "upper", "high"],
    recorded: ["recorded_deaths", "covid_deaths", "recorded"],
  },
  keys: ["place", "date"],
  values: ["excess", "lower", "upper", "recorded"],
  time: "date",
  numbers: "count",
  words: EXCESS_WORDS,
  accumulates: "signed",
  isSparse: true,

  finish: (table) => ({
    byCode: table.layout.name === "excess-by-code" && !table.sheet.options.columns?.place,
    places: table.groups.map((group) => ({
      ...namedPlace(group),
      rows: group.times.flatMap((_, index) => rowOf(table, group, index) ?? []),
    })),
  }),
};

/** After a missing week, the running total is unknown, and gives no row. */
function rowOf(table: TidyTable, group: RowGroup, index: number): ExcessRow | undefined {
  if (group.values.excess?.[index] === null) return undefined;
  const { central, lower, upper } = withLimits(table, group, index, 0.5);
  const [[line], recordedDeaths = null] = [cellAt(group, index), group.values.recorded?.[index]];
  if ((recordedDeaths ?? 0) < 0)
    table.sheet.fail(line, table.at.recorded, `${recordedDeaths} is negative. Correct it.`);
  const excess = { central, lower: lower ?? central, upper: upper ?? central };
  const date = group.times[index] as string;
  const isSum = table.counted[0]?.kind === "daily";
  const lines = (): string =>
    linesText(
      leavesOf(group).flatMap((part) => {
        const upToDate = part.lines.filter((_, at) => part.times[at]! <= date);
        return isSum ? upToDate : upToDate.slice(-1);
      }),
    );
  return { line, lines, date, excess, hasLimits: lower !== null, recordedDeaths };
}
