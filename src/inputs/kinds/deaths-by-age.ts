// Reported deaths by age, in any grouping, and perhaps on several days.
import { compareText, groupBy } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import type { AgeCount } from "../../model/ages.ts";
import { AGE_HEADERS, lacksOldest, noteOpenEnds } from "../cells/ages.ts";
import { AS_ZERO } from "../cells/numbers.ts";
import { MEASURES } from "../cells/words.ts";
import { allDates, valuesOn } from "../reader/add-up.ts";
import type { Kind, TidyTable } from "../reader/kind.ts";
import { DEATHS_HEADERS } from "./counts.ts";
import { type AgeValue, ageValuesByPlace, type NamedPlace, PLACES, wholeTable } from "./named-places.ts";

export interface AgeProfile {
  line: number;
  /** Null if the file has no dates. */
  date: string | null;
  groups: AgeCount[];
  /** Whether the last group ends too early to hold the oldest. */
  lacksOldest: boolean;
}

export interface DeathsByAgeFile {
  /** Each place's complete profiles, earliest first. */
  places: (NamedPlace & { line: number; zeroed: number; profiles: AgeProfile[] })[];
}

export const DEATHS_BY_AGE: Kind<DeathsByAgeFile> = {
  name: "deaths-by-age",
  headers: { ...PLACES, age: AGE_HEADERS, date: ["date"], profile: [], deaths: ["deaths", ...DEATHS_HEADERS] },
  keys: ["place", "age"],
  values: ["deaths"],
  // COVerAGE-DB can hold two sources' profiles of one place and day.
  labels: ["profile"],
  time: "date",
  numbers: "count",
  words: MEASURES.deaths,
  accumulates: "positive",
  sexes: "add",
  flags: ["missing"],

  finish(table) {
    const { groups, counted } = table;
    // In a daily file, a day without a row adds nothing.
    const dates = counted[0]?.kind === "daily" ? allDates(groups.map(({ times }) => times)) : undefined;
    for (const group of dates ? groups : []) {
      const deaths = valuesOn(dates as string[], { dates: group.times, values: group.values.deaths ?? [] }, true);
      Object.assign(group, { times: dates, values: { deaths }, lines: group.lines.slice(0, 1) });
    }
    const places = ageValuesByPlace(table).map(({ values, ...place }) => {
      const days = [...groupBy(values, ({ time }) => time)].sort(([a], [b]) => compareText(a, b));
      const zeroed = sum([...new Set(values.map(({ group }) => group))].map((group) => group.zeroed));
      return { ...place, zeroed, profiles: days.flatMap(([date, day]) => profileOf(table, date, day) ?? []) };
    });
    return { places };
  },
};

/** Of a day's complete profiles, the one with the most deaths. Of several days, one may lack its deaths. */
function profileOf(table: TidyTable, date: string, day: AgeValue[]): AgeProfile | undefined {
  const { sheet, at } = table;
  const missing = day.find(({ value }) => value === null);
  if (missing && !date) sheet.fail(missing.line, missing.column, "the value is missing.", AS_ZERO);
  const total = (rows: AgeValue[]): number => sum(rows.map(({ value }) => value ?? 0));
  const profiles = [...groupBy(day, ({ group }) => group.labels[at.profile]).values()];
  const [fullest, other] = profiles
    .filter((rows) => rows.every(({ value }) => value !== null))
    .sort((a, b) => total(b) - total(a));
  if (other) sheet.note("several-profiles", "of a place's profiles of one day, the one with the most deaths was used.");
  if (!fullest) return undefined;

  const sorted = wholeTable(table, fullest);
  noteOpenEnds(sheet, sorted, "count as having no deaths");
  const groups = sorted.map(({ age, value }) => ({ age: age.from, count: value }));
  const lastAge = sorted.at(-1)?.age.to;
  // An empty group closes the last one, which would otherwise be taken as open.
  if (lastAge !== undefined) groups.push({ age: lastAge + 1, count: 0 });
  return { line: sorted[0]?.line ?? 0, date: date || null, groups, lacksOldest: lacksOldest(lastAge) };
}
