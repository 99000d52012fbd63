// A stored table as a manuscript prints it.
import { compareText, entryOf } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { UserError } from "../common/errors.ts";
import { capital, percent, whole } from "../common/format.ts";
import { foldName } from "../inputs/places/countries.ts";
import type { DisplayTable } from "../report/document.ts";
import { cite } from "../tables/citation.ts";
import type { Quoted } from "./cautions.ts";
import { defaultPrint } from "./formats.ts";
import { splitOutsideQuotes, unquoted } from "./placeholders.ts";
import { allRows, cellOf, columnNamed, type NamedTable, refuseEmpty, rowsWith } from "./rows.ts";
import { type Settings, take } from "./settings.ts";

const MOST_TABLE_ROWS = 500;

/** `id=` and `sort=` keep rows if the table has a column of that name. */
export const takeUnlessColumn = ({ spec }: NamedTable, settings: Settings, name: string): string | undefined =>
  entryOf(spec.columns, name) ? undefined : take(settings, name);

/** By columns such as `-deaths,place`. Missing values come last in either direction. */
function sortedRows(table: NamedTable, rows: readonly number[], order: string): number[] {
  const keys = order
    .split(",")
    .map((key) => ({ name: key.trim().replace(/^-/, ""), sign: key.trim().startsWith("-") ? -1 : 1 }));
  for (const { name } of keys) columnNamed(table, name);
  return rows.toSorted((first, second) => {
    for (const { name, sign } of keys) {
      const [a, b] = [cellOf(table, first, name), cellOf(table, second, name)];
      if (a === b) continue;
      if (a === null || b === null) return a === null ? 1 : -1;
      return sign * (typeof a === "string" ? compareText(foldName(a), foldName(String(b))) : Number(a) - Number(b));
    }
    return 0;
  });
}

export function displayTable(table: NamedTable, settings: Settings): { table: DisplayTable; quoted: Quoted[] } {
  const { spec } = table;
  const title = take(settings, "caption") ?? spec.description;
  const listed = take(settings, "columns");
  const chosen = listed && splitOutsideQuotes(listed, /,/).map((part) => part.split(/\s*:(.*)/));
  const headings = new Map((chosen || []).map(([name = "", heading]) => [name, heading && unquoted(heading)]));
  const order = takeUnlessColumn(table, settings, "sort");
  const limit = Number(take(settings, "limit") ?? Infinity);
  if (!(limit >= 1)) throw new UserError('"limit" is a number of rows, 1 or more.');

  let rows = allRows(table);
  refuseEmpty(table);
  for (const [name, values] of settings) rows = rowsWith(table, rows, name, values);
  rows = (order ? sortedRows(table, rows, order) : rows).slice(0, limit);
  if (rows.length > MOST_TABLE_ROWS)
    throw new UserError(
      `it would have ${whole(rows.length)} rows. Keep up to ${MOST_TABLE_ROWS}, with COLUMN=VALUE or limit=N.`,
    );

  const isFixed = (name: string): boolean => settings.get(name)?.length === 1;
  const isEmpty = (name: string): boolean => rows.every((row) => cellOf(table, row, name) === null);
  const names = chosen
    ? [...headings.keys()]
    : Object.keys(spec.columns).filter((name) => !isFixed(name) && !isEmpty(name));
  const columns = shownColumns(table, names, headings);
  const firstNumber = columns.findIndex(({ isNumber }) => isNumber);
  const shown: DisplayTable = {
    title,
    header: columns.map(({ heading }) => heading),
    rows: rows.map((row) => columns.map(({ textOf }) => textOf(row))),
    textColumns: firstNumber < 0 ? columns.length : firstNumber,
    source: cite(spec),
  };
  return { table: shown, quoted: [{ table, rows, columns: names }] };
}

interface ShownColumn {
  heading: string;
  isNumber: boolean;
  textOf(row: number): string;
}

/** A column and its two bounds become one, if all three are among `names`. Fractions are shown as percent. */
function shownColumns(
  table: NamedTable,
  names: readonly string[],
  headings: Map<string, string | undefined>,
): ShownColumn[] {
  const hasBounds = (name: string): boolean =>
    [name, `${name}_lower`, `${name}_upper`].every((one) => names.includes(one));
  const isMergedBound = (name: string): boolean =>
    /_(lower|upper)$/.test(name) && hasBounds(name.replace(/_(lower|upper)$/, ""));

  return names
    .filter((name) => !isMergedBound(name))
    .map((name) => {
      const column = columnNamed(table, name);
      const print =
        column.unit === "fraction" ? (value: Value) => percent(value as number | null) : defaultPrint(column);
      const printed = (row: number, suffix = ""): string => print(cellOf(table, row, name + suffix));
      const withBounds = (row: number): string =>
        `${printed(row)} (${printed(row, "_lower")} to ${printed(row, "_upper")})`;
      return {
        heading:
          headings.get(name) ??
          capital(name.replaceAll("_", " ")).replace(/\b(ifr|iso3)\b/i, (word) => word.toUpperCase()),
        isNumber: column.type === "number" || column.type === "integer",
        textOf: (row) => (hasBounds(name) && cellOf(table, row, name) !== null ? withBounds(row) : printed(row)),
      };
    });
}
