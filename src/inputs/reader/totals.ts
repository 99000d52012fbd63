// Step 5 of reading: finds the rows that add up other rows, by their numbers, so that no death is counted twice.

import { bisectRight, groupBy, itemAt, lastOf, memoize, range, unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { log } from "../../common/maths.ts";
import { extent, sum } from "../../common/statistics.ts";
import type { ColumnRole } from "../../config/read-options.ts";
import { quote } from "../cells/grid.ts";
import type { Question } from "../cells/question.ts";
import { ageKey, cellAt, countsOf, type RowGroup, type TidyTable } from "./kind.ts";

/** Rows that stand side by side, by their labels, in the file's order. */
type Family = Map<string, RowGroup[]>;

/** Published totals are rarely exact. */
const TOLERANCE = 0.01;
/** Smaller counts agree by chance. */
const FEWEST_TELLING = 20;
/** Among up to this many rows, every subset is tried. Among more, only neighbours and all the others. */
const MOST_SEARCHED = 12;
const SAMPLED_TIMES = 40;
/** How often unrelated counts agree: at one time, and again at a time when they have changed by a tenth. */
const CHANCE = { exactly: [0.005, 0.05], nearly: [0.02, 0.4] } as const;
/** How many false finds to expect in a file, at most: to leave a row out, and to warn of it. */
const MOST_FALSE = { added: [0.025, 0.3], apart: [0.001, 0.025] } as const;

/** A group's last value up to a time. */
export function valueBy({ times, values }: RowGroup, role: ColumnRole, time: string): number {
  let index = bisectRight(times, time) - 1;
  while (values[role]?.[index] === null) index--;
  return values[role]?.[index] ?? 0;
}

/** The sets of rows whose last values add up to that of row `total`, each with how many sets of its sort there are. */
function* setsFor(total: number, lasts: number[], all: number): Generator<[parts: number[], tries: number]> {
  const [target, { length }] = [itemAt(lasts, total), lasts];
  function* extend(parts: number[], missing: number, next: (last: number) => number[]): Generator<number[]> {
    if (parts.length > 1 && missing <= target * TOLERANCE) yield parts;
    for (const row of next(parts.at(-1) ?? total)) {
      const left = missing - (lasts[row] ?? Infinity);
      if (left >= -target * TOLERANCE && parts.length < 100) yield* extend([...parts, row], left, next);
    }
  }
  const after = (last: number): number[] =>
    range(length).filter((row) => row !== total && (row > last || last === total));
  if (Math.abs(all - 2 * target) <= target * TOLERANCE) yield [after(total), 1];
  for (const step of [1, -1])
    for (const parts of extend([], target, (last) => [last + step])) yield [parts, 2 * length];
  if (length <= MOST_SEARCHED) for (const parts of extend([], target, after)) yield [parts, (length << length) / 4];
}

/** How likely unrelated rows are to agree as well as these. Invented rows often keep their shares, and then agree only once. */
function chanceOf(total: number[], parts: number[][], isAdded: boolean): number {
  const telling = range(total.length).filter((at) => itemAt(total, at) >= FEWEST_TELLING);
  const shares = parts.map((part) => telling.map((at) => itemAt(part, at) / itemAt(total, at)));
  const misses = telling.map((_, at) => Math.abs(sum(shares.map((own) => itemAt(own, at))) - 1));
  if (parts.length < 2 || misses.filter((miss) => miss > TOLERANCE).length >= telling.length / 10) return Infinity;
  const levels = unique(telling.map((at) => Math.floor(log(itemAt(total, at)) / log(1.1))));
  const sharesMove = shares.map(extent).some(([least, most]) => most - least > 0.04);
  const [once, again] = misses.every((miss) => miss < 1e-9) ? CHANCE.exactly : CHANCE.nearly;
  return range(isAdded || sharesMove ? levels.length - 1 : 0).reduce((chance) => chance * again, once);
}

/** The groups that are totals of others in their family. Each is named in a note. The reading's `totals` replaces the search. */
export function totalsAmong({ sheet, kind }: TidyTable, families: Family[], isAdded: boolean): Set<RowGroup> {
  const { totals: given } = sheet.options;
  const found = families.flatMap((family) => (given ?? []).flatMap((label) => family.get(label) ?? []));
  const searched = families.filter(({ size }) => size > 2 && !given);
  const [sure, doubtful] = MOST_FALSE[isAdded ? "added" : "apart"];

  for (const family of searched) {
    const [labels, members] = [[...family.keys()], [...family.values()]];
    const { times } = members.flat().reduce((a, b) => (b.times.length > a.times.length ? b : a));
    const sampled = unique(
      range(SAMPLED_TIMES).map((at) => itemAt(times, Math.floor(((at + 1) * times.length - 1) / SAMPLED_TIMES))),
    );
    const ages = unique(members.flat().map(ageKey));
    const countBy = (groups: RowGroup[] = [], time = "~"): number =>
      sum(groups.map((one) => valueBy(one, kind.values[0], time)));
    const valuesOf = memoize((row: number): number[] => {
      const byAge = groupBy(itemAt(members, row), ageKey);
      return ages.flatMap((age) => sampled.map((time) => countBy(byAge.get(age), time)));
    });
    const lasts = members.map((own) => Math.max(0, countBy(own)));
    let all = sum(lasts);
    // A total that is found counts as zero from then on, so that a total of subtotals is found by their parts.
    for (const row of range(lasts.length).sort((a, b) => itemAt(lasts, a) - itemAt(lasts, b))) {
      for (const [rows, tries] of itemAt(lasts, row) < FEWEST_TELLING ? [] : setsFor(row, lasts, all)) {
        const parts = rows.filter((part) => lasts[part]);
        const falseFinds = searched.length * tries * chanceOf(valuesOf(row), parts.map(valuesOf), isAdded);
        if (falseFinds > doubtful) continue;
        const [own, label, isSure] = [itemAt(members, row), quote(labels[row]), falseFinds <= sure];
        const taken = isSure
          ? 'It is left out as their total, and so is any row like it. If it is none, put "totals": [] in a saved reading.'
          : `If it is their total, it is counted twice: put "totals": [${label}] in a saved reading.`;
        const others = parts.map((part) => quote(labels[part]));
        const code = isSure ? "total-left-out" : "possible-total";
        sheet.note(code, `${label} equals the sum of ${list(others, 2)}. ${taken}`, own[0]?.lines[0]);
        if (isSure) found.push(...own);
        if (isSure) all -= lasts.splice(row, 1, 0)[0] ?? 0;
        break;
      }
    }
  }
  return new Set(found);
}

/** A total's rows are used in place of their parts. So they must not lack a day on which the parts have deaths. */
export function checkTotalRow(table: TidyTable, totals: RowGroup[], parts: RowGroup[], ...questions: Question[]): void {
  const { sheet, kind, counted } = table;
  const days = new Set(totals.flatMap(({ times }) => times));
  const [isDaily, last] = [counted[0]?.kind === "daily", lastOf([...days].sort())];
  if (!kind.accumulates || sheet.options.counts === "rows") return;
  for (const part of parts) {
    const values = countsOf(table, part);
    const isLost = (time: string, at: number): boolean =>
      (isDaily ? !days.has(time) : time > last) && (values[at] ?? 0) > (values[at - 1] ?? 0);
    const at = part.times.findIndex(isLost);
    if (at < 0) continue;
    const [line] = cellAt(part, at);
    const problem = `this row is for ${part.times[at]}, a day that the total on line ${totals[0]?.lines[0]} has no row for. The total is used in place of its parts`;
    if (isDaily) sheet.fail(line, -1, `${problem}, so their deaths would be lost.`, ...questions);
    sheet.note("total-stops", `${problem}, so the series ends on ${last}.`, line);
    return;
  }
}
