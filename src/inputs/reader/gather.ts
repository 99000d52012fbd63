// One pass over the rows, which sorts them into their places and ages, and puts each group in order of time.
import {
  compareText,
  isSame,
  itemAt,
  mapValues,
  memoize,
  mustExist,
  type NonEmpty,
  range,
} from "../../common/collections.ts";
import { ageNamed } from "../cells/ages.ts";
import { notADate, refuseStrayDate } from "../cells/dates.ts";
import { type Cell, isMissing, plainNumber, textOf, type Visit } from "../cells/grid.ts";
import { numberReader } from "../cells/numbers.ts";
import { dateCollector, daysOfHeader, yearCollector } from "../cells/time-columns.ts";
import { refuseBeyond } from "../limits.ts";
import { refuseClash } from "./keys.ts";
import type { Kind } from "./kind.ts";
import { ageKey, type PassedOver, type Roles, type RowGroup, type TidyTable, type Values } from "./kind.ts";
import { columnsOfLevels, identityReader, pathKey, pathLabel } from "./levels.ts";
import { bySpelling, NumberRows } from "./many-rows.ts";
import { accountForStrays, type StrayRow } from "./stray-rows.ts";

/** A group while it is read. A row holds its line, time and values, then its start and its column if those vary. */
interface Draft {
  group: RowGroup;
  rows: NumberRows;
}

const NO_COUNTRY: [name: string, reason: string] = ["regions and groups", "not a country"];

export function gather(roles: Roles): Pick<TidyTable, "groups" | "passedOver" | "strayLines" | "period"> {
  const { sheet, kind, layout, at, days } = roles;
  const isLineList = sheet.options.counts === "rows";
  const present = kind.values.filter((role, index) => index === 0 || (at[role] >= 0 && !isLineList));
  const columns = present.map((role) => at[role]);
  const population = kind.isEstimated ? at.population : -1;
  const numbers = layout.isFractional ? "measure" : kind.numbers;
  const number = numberReader(sheet, [...columns, ...days, population], numbers, kind.most);
  const time = kind.time ? at[kind.time] : -1;
  const times = kind.time === "year" ? yearCollector() : dateCollector(sheet);
  const header = days.length > 0 ? daysOfHeader(sheet, days) : undefined;
  const isSparse = (kind.isSparse || layout.isSparse) && !header;
  const width = 2 + columns.length + Number(at.start >= 0) + Number(Boolean(sheet.turned));

  const passed = new Map<string, PassedOver & { last: number }>();
  function passOver(name: string, reason: string, line: number): void {
    const entry = passed.get(name) ?? { name, line, rows: 0, reason, last: 0 };
    passed.set(name, Object.assign(entry, { rows: entry.rows + Number(entry.last !== line), last: line }));
  }
  const drafts = new Map<string, Draft>();
  const draftOf = drafter(roles, drafts, width);

  const strays: StrayRow[] = [];
  function setAside(cells: Cell[], line: number, column: number): void {
    const value = isLineList ? 1 : number(cells, line, header?.columns.at(-1) ?? itemAt(columns, 0));
    strays.push({ line, column, label: textOf(cells[column]), value });
  }
  function startOf(cells: Cell[], line: number): number {
    const start = times.add(cells, line, at.start);
    return start < 0 ? sheet.fail(line, at.start, notADate(textOf(cells[at.start]))) : start;
  }
  const isAge = memoize((cell: Cell) => ageOf(roles, cell) !== undefined);

  const [chosen, skipped] = [chosenTimes(roles, time), new Set<number>()];

  const take: Visit = (cells, line) => {
    if (chosen && !chosen.used.includes(textOf(cells[time]))) {
      skipped.add(line);
      return passOver("other years", chosen.reason, line);
    }
    if (isSparse && isMissing(cells[columns[0] as number])) return passOver("empty cells", "no value", line);
    const when = time < 0 ? 0 : times.add(cells, line, time);
    if (when < 0) return setAside(cells, line, time);
    if (at.age >= 0 && !isAge(cells[at.age] ?? null)) return setAside(cells, line, at.age);
    const draft = draftOf(cells, line);
    if (!draft) return passOver(...NO_COUNTRY, line);
    const { group, rows } = draft;
    if (header) {
      if (group.rows > 0) clash(roles, group, [group.lines[0], line], "");
      group.values = { [kind.values[0]]: header.columns.map((column) => number(cells, line, column)) };
      Object.assign(group, { times: header.dates, columns: header.columns });
    } else {
      rows.push(line);
      rows.push(when);
      for (let at = 0; at < columns.length; at++) rows.push(isLineList ? 1 : number(cells, line, columns[at]!));
      if (at.start >= 0) rows.push(startOf(cells, line));
      if (sheet.turned) rows.push(sheet.turnedFrom);
    }
    group.rows++;
    if (population >= 0) setPopulation(roles, group, number(cells, line, population), line);
  };
  const filteredBy = memoize((header: string): [string, string] =>
    layout.keep?.[header] ? NO_COUNTRY : [`other values of ${header}`, "filtered out"],
  );
  sheet.each(take, (_, line, column) => passOver(...filteredBy(sheet.nameOf(column)), line));

  const resolved = times.resolve(layout.dateOrder);
  if (kind.isEstimated) refuseStrayDate(sheet, resolved, time);
  const labelOf = (index: number | null): string => resolved.dates[index as number] ?? "";
  // Groups with the same times share one list of them.
  let shared = { indexes: [] as Values, times: [] as string[] };
  for (const draft of header ? [] : drafts.values()) {
    const { group, rows } = draft;
    const indexes = rows.column(1);
    const isShared = at.start < 0 && isSame(indexes, shared.indexes);
    group.lines = rows.column(0) as NonEmpty<number>;
    group.times = isShared ? shared.times : indexes.map(labelOf);
    group.values = Object.fromEntries(present.map((role, index) => [role, rows.column(2 + index)]));
    group.starts = at.start < 0 ? [] : rows.column(2 + columns.length).map(labelOf);
    group.columns = sheet.turned ? (rows.column(width - 1) as number[]) : columns.slice(0, 1);
    draft.rows = new NumberRows(0);
    if (isShared) continue;
    const isInOrder = group.times.every((time, at, all) => at === 0 || time > (all[at - 1] as string));
    if (!isInOrder) putInOrder(roles, group);
    if (isSame(group.times, shared.times)) group.times = shared.times;
    shared = { indexes: isInOrder ? indexes : [], times: group.times };
  }
  const groups = [...drafts.values()].map(({ group }) => group);
  const passedOver = [...passed.values()].map(({ last, ...rows }) => rows);
  passedOver.push(...accountForStrays(roles, groups, strays));
  return {
    groups,
    passedOver,
    strayLines: new Set([...skipped, ...strays.map(({ line }) => line)]),
    period: (header ?? resolved).period,
  };
}

/** The UN's workbooks have every place at every time, so the few times that are needed can be chosen first. */
function chosenTimes({ sheet, kind, layout }: Roles, column: number): ReturnType<NonNullable<Kind["timesUsed"]>> {
  if (layout.name !== "un" || layout.onlyCountries || column < 0) return undefined;
  const times = new Set<string>();
  sheet.each((cells) => void times.add(textOf(cells[column])), undefined, [column]);
  return kind.timesUsed?.([...times]);
}

function ageOf({ sheet, at }: Roles, cell: Cell | undefined): RowGroup["age"] | undefined {
  const [isOneDeath, label] = [sheet.options.counts === "rows", plainNumber(cell)];
  if (at.age < 0 || (isOneDeath && isMissing(label))) return at.age < 0 ? "total" : "unknown";
  return isOneDeath && /^\d{1,3}$/.test(label) ? { from: +label, to: +label } : ageNamed(cell);
}

type Drafter = (cells: Cell[], line: number) => Draft | undefined;

/** Finds a row's group, or starts one. */
function drafter(roles: Roles, drafts: Map<string, Draft>, width: number): Drafter {
  const { sheet, kind, layout, levels, at } = roles;
  const identityOf = identityReader(roles);
  const labelled = [...(kind.labels ?? []).map((role) => at[role]), ...sheet.findAll(sheet.options.sum)];

  const find: Drafter = (cells, line) => {
    const identity = identityOf(cells, line);
    if (!identity) return undefined;
    const age = mustExist(ageOf(roles, cells[at.age]), "the age of a row");
    const labels = Object.fromEntries(labelled.map((column) => [column, textOf(cells[column])]));
    const key = kind.isList
      ? String(drafts.size)
      : pathKey(identity) + ageKey({ age }) + JSON.stringify(labels).toLowerCase();
    const known = drafts.get(key);
    // Of several spellings, keep one that does not depend on the order of the rows.
    if (known && compareText(pathLabel(identity), pathLabel(known.group)) < 0) Object.assign(known.group, identity);
    if (known) return known;

    const empty = { times: [], starts: [], columns: [], values: {}, rows: 0, population: null, zeroed: 0 };
    const group: RowGroup = Object.assign(identity, empty, { age, labels, lines: [line] as NonEmpty<number> });
    drafts.set(key, { group, rows: new NumberRows(width) });
    if (kind.isEstimated)
      refuseBeyond("places", drafts.size / (age === "total" && labelled.length === 0 ? 1 : 10), sheet.name);
    return drafts.get(key);
  };
  const keys = [...columnsOfLevels(levels), ...sheet.findAll(layout.countryCodes), at.age, ...labelled];
  const present = keys.filter((column) => column >= 0);
  return kind.isList ? find : bySpelling(present, find);
}

function setPopulation(roles: Roles, group: RowGroup, people: number | null, line: number): void {
  if (people === null || people === group.population) return;
  const { sheet, at } = roles;
  if (people < 0) sheet.fail(line, at.population, `${people} is negative. Correct it.`);
  const problem = `the population of ${pathLabel(group)} is ${people}, and ${group.population} on an earlier line`;
  const without = { reading: { ignore: [sheet.nameOf(at.population)] }, means: "do without the populations" };
  if (group.population !== null) refuseClash(roles, [group.lines[0], line], problem, without);
  group.population = people;
}

function clash(roles: Roles, group: RowGroup, lines: [number, number], time: string): never {
  const age = typeof group.age === "object" ? `at age ${group.age.from}` : "";
  const subject = [pathLabel(group) || "the row", age, time && `${time.length > 9 ? "on" : "in"} ${time}`];
  return refuseClash(roles, lines, `${subject.filter(Boolean).join(" ")} is also on line ${lines[0]}`);
}

/** Sorts a group by time, and refuses two rows of one time. If each row is one death, they are counted instead. */
function putInOrder(roles: Roles, group: RowGroup): void {
  const { times, lines, starts, columns, values } = group;
  let order = range(times.length).sort((a, b) => compareText(times[a] as string, times[b] as string));
  const repeats = order.map((row, at) => times[row] === times[order[at - 1] as number]);
  const [before, repeat] = repeats.includes(true) ? order.slice(repeats.indexOf(true) - 1) : [];
  if (roles.sheet.options.counts === "rows") {
    const counts = values[roles.kind.values[0]] as number[];
    group.everyRow = { dates: times, lines };
    for (let at = order.length - 1; at > 0; at--) if (repeats[at]) counts[order[at - 1]!]! += counts[order[at]!]!;
    order = order.filter((_, at) => !repeats[at]);
  } else if (repeat && (roles.kind.isEstimated || roles.at.age < 0 || typeof group.age === "object")) {
    clash(roles, group, [lines[before as number], lines[repeat]] as [number, number], times[repeat] as string);
  }
  const sorted = <T>(items: T[]): T[] => (items.length < times.length ? items : order.map((row) => items[row] as T));
  Object.assign(group, mapValues<unknown[], unknown[]>({ times, lines, starts, columns }, sorted));
  group.values = mapValues(values, sorted);
}
