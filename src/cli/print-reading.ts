// What `read` prints of a file that it could read.
import { groupBy, unique } from "../common/collections.ts";
import { aligned } from "../common/columns.ts";
import { capital, cellText, list, plural, whole } from "../common/format.ts";
import { sum } from "../common/statistics.ts";
import { accountFor, FATES, isUsed, lastTimeOf } from "../inputs/reader/account.ts";
import { describeReading } from "../inputs/reader/describe.ts";
import { cellAt, type RowGroup, type TidyTable } from "../inputs/reader/kind.ts";
import { pathLabel } from "../inputs/reader/levels.ts";
import { freeColumns } from "../inputs/reader/roles.ts";
import { valueBy } from "../inputs/reader/totals.ts";

const [MOST_ROWS, MOST_PLACES] = [6, 8];

function indented(rows: string[][], textColumns: number): string[] {
  const right = rows[0]?.map((_, column) => column >= textColumns);
  return aligned(rows, right).map((line) => `  ${line}`);
}

const ageText = ({ age }: RowGroup): string =>
  typeof age === "string" ? age : `${age.from}${age.to === undefined ? "" : `-${age.to}`}`;

export function showTable(table: TidyTable): string[] {
  const { sheet, kind, layout } = table;
  const unused = unique(freeColumns(table).map((column) => `"${sheet.header[column]}"`));
  return [
    `${sheet.name} is read as ${kind.name}${layout.name === "plain" ? "" : `, in the layout ${layout.name}`}: ${describeReading(table)}.`,
    ...(unused.length > 0 ? [`Columns that are not used: ${list(unused, 8)}.`] : []),
    "",
    `The first rows${table.counted.length > 0 ? ", with counts as running totals" : ""}:`,
    ...firstRows(table),
    "",
    ...totals(table),
    ...(kind.numbers === "count" ? ["", ...largestPlaces(table)] : []),
  ];
}

function firstRows({ kind, at, groups }: TidyTable): string[] {
  const roles = kind.values.filter((role) => groups[0]?.values[role]);
  const keys: [string, (group: RowGroup, index: number) => string][] = [
    ["line", (group, index) => String(cellAt(group, index)[0])],
  ];
  if (kind.keys.includes("place")) keys.push(["place", pathLabel]);
  if (groups[0]?.times[0]) keys.push([kind.time ?? "", ({ times }, index) => times[index] ?? ""]);
  if (at.age >= 0) keys.push(["age", ageText]);
  const rows = groups
    .slice(0, MOST_ROWS)
    .flatMap((group) => group.times.slice(0, MOST_ROWS).map((_, index) => ({ group, index })))
    .slice(0, MOST_ROWS)
    .map(({ group, index }) => [
      ...keys.map(([, text]) => text(group, index)),
      ...roles.map((role) => cellText(group.values[role]?.[index])),
    ]);
  return indented([[...keys.map(([name]) => name), ...roles], ...rows], keys.length);
}

function totals(table: TidyTable): string[] {
  const { time, fates } = accountFor(table);
  const isAdded = table.kind.numbers === "count";
  const header = ["", table.sheet.turned ? "cells" : "rows"];
  if (isAdded) header.push(`${table.kind.values[0]}${time ? `, ${time}` : ""}`);
  const rows = [...FATES, "in the file" as const].map((fate) => [
    fate,
    whole(fates[fate].values),
    ...(isAdded ? [whole(fates[fate].sum)] : []),
  ]);
  return ["What the file contains:", ...indented([header, ...rows], 1)];
}

/** Each place's last count, with its ages added up, and under `groupBy` its regions. */
function largestPlaces(table: TidyTable): string[] {
  const { kind, groups } = table;
  const role = kind.values[0];
  const used = groups.filter((group) => isUsed(table, group) && !table.leftOut.includes(group));
  const places = [...groupBy(used, (group) => pathLabel(group.group ?? group))].map(([place, own]) => {
    const time = table.time ?? lastTimeOf(table, own);
    return { place, time, count: sum(own.map((group) => valueBy(group, role, time))) };
  });
  const largest = places.sort((a, b) => b.count - a.count).slice(0, MOST_PLACES);
  const rows = largest.map(({ place, time, count }) => [place || "(all)", time, whole(count)]);
  const title = `${capital(plural(places.length, "place"))}${places.length > MOST_PLACES ? ", of which the largest are" : ""}:`;
  return [title, ...indented(rows, 2)];
}
