// Looks in a file of counts, whatever its layout, for numbers that cannot be true. The counts are cumulative by now.

import { bisectRight, groupBy, itemAt, valueAt } from "../../common/collections.ts";
import { addDays } from "../../common/dates.ts";
import { whole } from "../../common/format.ts";
import { say } from "../../common/message.ts";
import { type ReadOptions, readingHint, savedKeys } from "../../config/read-options.ts";
import { quote, textOf } from "../cells/grid.ts";
import { whether } from "../cells/question.ts";
import { findCountry } from "../places/countries.ts";
import { simplify } from "../places/simplify.ts";
import { allDates } from "../reader/add-up.ts";
import { countedAs } from "../reader/counting.ts";
import { ageKey, cellAt, countsOf, leavesOf, type RowGroup, type TidyTable } from "../reader/kind.ts";
import { pathLabel } from "../reader/levels.ts";
import { rivalsOf } from "../reader/roles.ts";

/** Smaller counts leap and agree by chance. */
const FEWEST = 20;

export function checkCounts(table: TidyTable): void {
  const series = table.groups.flatMap(leavesOf);
  for (const one of series) noteLeap(table, one);
  noteStoppedTotal(table, series);
  for (const key of nameKeys(table, series)) {
    checkSpellings(table, series, key);
    noteRenaming(table, series, key);
  }
}

function noteLeap(table: TidyTable, one: RowGroup): void {
  const counts = countsOf(table, one);
  for (let at = 1; at < counts.length; at++) {
    const [before, count] = [counts[at - 1] ?? 0, counts[at] ?? 0];
    if (before < FEWEST || count < 30 * before || addDays(itemAt(one.times, at - 1), 1) !== one.times[at]) continue;
    const problem = `the ${table.kind.name} of ${pathLabel(one) || "the place"} leap from ${whole(before)} to ${whole(count)} in one day, ${one.times[at]}. Check for a mistyped count.`;
    table.sheet.note("count-leaps", problem, cellAt(one, at)[0]);
  }
}

/** Some offices stop publishing their total, and go on with the daily count. */
function noteStoppedTotal(table: TidyTable, series: RowGroup[]): void {
  const { sheet, kind, at, counted } = table;
  const [role] = kind.values;
  const rivals = counted[0]?.kind === "cumulative" && at[role] >= 0 ? rivalsOf(sheet, role, at[role]) : [];
  const stopped = new Map<number, [day: string, total: number]>();
  for (const one of rivals.length > 0 ? series : []) {
    const last = countsOf(table, one).findLastIndex((count) => count !== null);
    for (const line of last < 0 ? [] : one.lines.slice(last + 1))
      stopped.set(line, [itemAt(one.times, last), countsOf(table, one)[last] ?? 0]);
  }
  if (stopped.size === 0) return;
  const [header, columns] = [sheet.nameOf(at[role]), rivals.map((rival) => sheet.header.indexOf(rival))];
  sheet.each((cells, line) => {
    const column = stopped.has(line) ? columns.find((own) => Number(textOf(cells[own])) > 0) : undefined;
    if (column === undefined) return;
    const [[day, total], other] = [valueAt(stopped, line), sheet.nameOf(column)];
    const daily: ReadOptions = { columns: { [role]: other }, ...countedAs(role, "daily") };
    const answers = [
      { reading: daily, means: "add up the counts of each day" },
      { reading: { columns: { [role]: header } }, means: `end on ${day}` },
    ];
    const doubt = sheet.options.columns?.[role] ? undefined : { text: `Which column has the ${role}?`, answers };
    const problem = say`${quote(header)} stops at ${whole(total)} on ${day}, while ${quote(other)} goes on. If that has each day's ${role}, add it up with ${readingHint(daily)}.`;
    sheet.note("total-column-stops", problem, line, doubt);
  });
}

/** A column of names: a series' name in it, and what tells it apart from others beside that. */
interface NameKey {
  column: number;
  nameOf(one: RowGroup): string;
  restOf(one: RowGroup): string;
}

function nameKeys({ sheet, levels }: TidyTable, series: RowGroup[]): NameKey[] {
  const summed = sheet.findAll(sheet.options.sum);
  const columns = [...levels.regions, levels.place, ...summed];
  // A row without a town has fewer names, and they are the larger ones.
  const namesOf = ({ regions, place, labels }: RowGroup): string[] => [
    ...levels.regions.map((_, level) => regions[level - levels.regions.length + regions.length] ?? ""),
    place,
    ...summed.map((column) => labels[column] ?? ""),
  ];
  const names = new Map(series.map((one) => [one, namesOf(one)]));
  const keys = columns.map(
    (column, at): NameKey => ({
      column,
      nameOf: (one) => valueAt(names, one)[at] ?? "",
      restOf: (one) => valueAt(names, one).with(at, ageKey(one)).join("|"),
    }),
  );
  return keys.filter(({ column }) => column >= 0);
}

/** The positions of a series' first and last counts above zero. */
function spanOf(table: TidyTable, one: RowGroup): [first: number, last: number] {
  const counts = countsOf(table, one);
  return [counts.findIndex(Boolean), counts.findLastIndex(Boolean)];
}

const renaming = ({ sheet }: TidyTable, column: number, from: string, to: string): ReadOptions => ({
  rename: { [sheet.nameOf(column)]: { ...sheet.options.rename?.[sheet.nameOf(column)], [from]: to } },
});

const savedAs = (reading: ReadOptions): string => `put ${savedKeys(reading)} in a saved reading`;

/** Names that differ only in accents, hyphens and the like. If no day has both, they are surely one place. */
function checkSpellings(table: TidyTable, series: RowGroup[], { column, nameOf, restOf }: NameKey): void {
  const named = series.filter((one) => /\p{L}/u.test(nameOf(one)));
  for (const [first, second] of groupBy(named, (one) => `${simplify(nameOf(one))}|${restOf(one)}`).values()) {
    if (!second || nameOf(first) === nameOf(second) || findCountry(nameOf(first))) continue;
    const reading = renaming(table, column, nameOf(first), nameOf(second));
    const problem = `${quote(nameOf(second))} and ${quote(nameOf(first))} on line ${first.lines[0]} look like two spellings of one name.`;
    const days = new Set(first.times);
    const asOne = whether("Are they one?", reading, "read them as one");
    if (!second.times.some((day) => days.has(day)) && table.counted[0]?.kind === "cumulative")
      table.sheet.fail(second.lines[0], column, `${problem} Its deaths would count twice.`, asOne);
    table.sheet.note("two-spellings", `${problem} If they are, ${savedAs(reading)}.`, second.lines[0]);
  }
}

/** One series ends, and on the next day another starts where it left off, or under a longer or shorter name. */
function noteRenaming(table: TidyTable, series: RowGroup[], { column, nameOf, restOf }: NameKey): void {
  const days = allDates(series.map(({ times }) => times));
  const starting = groupBy(series, (one) => `${one.times[spanOf(table, one)[0]]}|${restOf(one)}`);
  for (const one of series) {
    const [, last] = spanOf(table, one);
    const [total, end] = [countsOf(table, one)[last] ?? 0, one.times[last] ?? ""];
    if (total < FEWEST || end === days.at(-1)) continue;
    const goesOn = (other: RowGroup): boolean => {
      const [a, b, first] = [simplify(nameOf(one)), simplify(nameOf(other)), countsOf(table, other).find(Boolean) ?? 0];
      if (table.counted[0]?.kind === "daily") return a !== "" && b !== "" && (a.includes(b) || b.includes(a));
      return first >= total && first <= 1.5 * total;
    };
    const next = starting.get(`${days[bisectRight(days, end)]}|${restOf(one)}`)?.find(goesOn);
    if (!next || !nameOf(one) || !nameOf(next) || findCountry(nameOf(one)) === (findCountry(nameOf(next)) ?? 0))
      continue;
    const how = table.days.length > 0 ? "join their rows" : savedAs(renaming(table, column, nameOf(one), nameOf(next)));
    const problem = `${quote(nameOf(next))} starts just after ${quote(nameOf(one))} ends, at ${whole(total)} on ${end}. If they are one place, ${how}.`;
    table.sheet.note("series-renamed", problem, cellAt(next, spanOf(table, next)[0])[0]);
  }
}
