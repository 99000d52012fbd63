import type { SourceLines } from "../../analysis/source-lines.ts";
import { indexBy, unique, valueAt } from "../../common/collections.ts";
import { labelOfSettings, settingsByMethod } from "../../config/method-settings.ts";
import { column, type Row, rows, type Table } from "../../engine/table.ts";
import type * as t from "../../tables/index.ts";
import { deathsByAgeOf, lifeTablesOf, populationsOf } from "../../tables/views.ts";
import type { ReportData } from "../data.ts";
import type { ExplorerData } from "./page-data.ts";

/** Past this many places × days, the page contains only every so many days. */
const MOST_CELLS = 250_000;

export function explorerData(
  { places, sets, params, methodSettings, undercount, earlierUndercount }: ReportData,
  tables: {
    counts: Table<Row<typeof t.counts>>;
    life_expectancy: Table<Row<typeof t.lifeExpectancy>>;
    population: Table<Row<typeof t.population>>;
    observed_deaths: Table<Row<typeof t.observedDeaths>>;
  },
  lines: SourceLines,
): ExplorerData {
  const [names, days] = [column(tables.counts, "place"), column(tables.counts, "date")];
  const [deaths, confirmed] = [column(tables.counts, "deaths"), column(tables.counts, "confirmed")];
  const all = unique(days as string[]).sort();
  const step = Math.ceil((all.length * places.length) / MOST_CELLS);
  const dates = all.filter((_, index) => (all.length - 1 - index) % step === 0);
  const positions = new Map(dates.map((date, index) => [date, index]));

  const empty = (): (number | null)[] => dates.map(() => null);
  const undercounts = indexBy(undercount, ({ place }) => place);
  const series = places.map((place) => ({
    ...place,
    undercount: undercounts.get(place.place) ?? null,
    lines: lines.ofPlace(place),
    dailyDeaths: empty(),
    dailyConfirmed: empty(),
  }));
  const byName = indexBy(series, ({ place }) => place);
  for (let row = 0; row < names.length; row++) {
    const position = positions.get(days[row]!);
    if (position === undefined) continue;
    const { dailyDeaths, dailyConfirmed } = valueAt(byName, names[row]!);
    [dailyDeaths[position], dailyConfirmed[position]] = [deaths[row]!, confirmed[row]!];
  }

  const needed = new Set([
    ...places.flatMap((place) => [place.life_table, place.age_structure]),
    ...sets.map(({ reference }) => reference),
  ]);
  const neededOf = <T>(byPlace: Map<string, T>): [string, T][] => [...byPlace].filter(([place]) => needed.has(place));
  const builtIn = [...settingsByMethod(params)];
  if (methodSettings.calibrated) builtIn.sort(([, a], [, b]) => +b.corrected - +a.corrected);
  const methods = [[labelOfSettings(methodSettings), methodSettings] as const, ...builtIn];
  return {
    places: series,
    dates,
    earlierUndercount,
    sets,
    setLines: sets.map((set) => [set.name, lines.ofSet(set)]),
    // A survey's update needs every region at once, so the explorer leaves that method out.
    methods: Object.fromEntries(methods.filter(([, { calibrated }]) => !calibrated)),
    lifeTables: neededOf(lifeTablesOf(rows(tables.life_expectancy))),
    populations: neededOf(populationsOf(rows(tables.population))),
    observed: [...deathsByAgeOf(rows(tables.observed_deaths))],
  };
}
