import { UserError } from "../common/errors.ts";
import type { Message } from "../common/message.ts";
import { asWord, hintFor, joined, say } from "../common/message.ts";

/** A file's name, for messages, and its bytes. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

/** The columns of a file of counts. Each has a flag. */
export const COUNT_COLUMNS = ["place", "region", "date", "deaths", "cases", "age", "population"] as const;

export const COLUMN_ROLES = [
  ...COUNT_COLUMNS,
  ...([
    "code",
    "county",
    "year",
    "sex",
    "profile",
    "ex",
    "ifr",
    "excess",
    "recorded",
    "prevalence",
    "lower",
    "upper",
    "start",
    "end",
  ] as const),
] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];

export type CountKind = "daily" | "cumulative";

/** A reading: what a file does not say about itself. The reader asks for one of these when it cannot tell. */
export interface ReadOptions {
  /** The header of each column that is not recognised by name. A named column always wins, and must exist. */
  columns?: Partial<Record<ColumnRole, string>>;
  /** The headers are the values of this key. The table then has a column of that name. */
  columnsAre?: "place" | "sex" | "age" | "year" | "date";
  /** The lines that hold the header. Empty if there is none: the columns are then called `column 1` and so on. */
  headerRows?: readonly number[];
  /** The place of a file that has no column of places. */
  place?: string;
  /** By column, labels to replace before anything else is read. */
  rename?: Record<string, Record<string, string>>;
  /** Keeps the rows that have one of these values in each of these columns. */
  where?: Record<string, string | readonly string[]>;
  /** Adds up the rows over these columns. */
  sum?: readonly string[];
  /** Adds up the rows of regions to the places in this column. */
  groupBy?: string;
  /** Columns that mean nothing here, whatever they look like. */
  ignore?: readonly string[];
  /** The labels of the rows that add up others. Default: those whose numbers show it. */
  totals?: readonly string[];
  /** `daily` also covers the new counts of a week or a month. With `rows`, each row is one death. */
  counts?: CountKind | "rows";
  /** How cases are counted, if not like deaths. */
  caseCounts?: CountKind;
  /** Counts an empty or suppressed daily cell as zero. */
  missing?: "zero";
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The decimal mark. */
  decimal?: "point" | "comma";
  /** For text that is neither UTF-8, UTF-16 nor Windows-1252. */
  encoding?: string;
  /** The name of a workbook's sheet. Default: the first visible one that contains a table of the right kind. */
  sheet?: string;
  /** The unit of the rates in a file of IFRs or surveys, or of the people in a file of populations. */
  unit?: "fraction" | "percent" | "thousands";
}

/** The options that take one of a few words. */
export const READ_CHOICES = {
  columnsAre: ["place", "sex", "age", "year", "date"],
  counts: ["daily", "cumulative", "rows"],
  caseCounts: ["daily", "cumulative"],
  missing: ["zero"],
  dateOrder: ["dmy", "mdy", "ymd"],
  decimal: ["point", "comma"],
  unit: ["fraction", "percent", "thousands"],
} as const;

export const READ_OPTIONS: readonly (keyof ReadOptions)[] = [
  "columns",
  "place",
  "where",
  "groupBy",
  "counts",
  "caseCounts",
  "missing",
  "dateOrder",
  "decimal",
  "encoding",
  "sheet",
  "unit",
  "columnsAre",
  "headerRows",
  "rename",
  "sum",
  "ignore",
  "totals",
];

/** The saved reading of `FILE` is `FILE.read.json`. */
export const SAVED_READING = ".read.json";

/** A config is checked against its schema, but a caller of the library can pass anything. */
export function refuseUnknownChoices(options: ReadOptions): void {
  for (const [option, choices] of Object.entries<readonly string[]>(READ_CHOICES)) {
    const value = options[option as keyof typeof READ_CHOICES];
    if (value !== undefined && !choices.includes(value))
      throw new UserError(`The option ${option} is ${JSON.stringify(value)}. Choose from: ${choices.join(", ")}.`);
  }
}

/** The later reading wins. Its columns, conditions, labels and sums are added to the earlier one's. */
export function mergeReadings(earlier: ReadOptions, later: ReadOptions): ReadOptions {
  const merged: ReadOptions = { ...earlier, ...JSON.parse(JSON.stringify(later)) };
  for (const key of ["columns", "where", "rename"] as const)
    if (earlier[key] && later[key]) Object.assign(merged, { [key]: { ...earlier[key], ...merged[key] } });
  if (earlier.sum && later.sum) merged.sum = [...new Set([...earlier.sum, ...later.sum])];
  return merged;
}

/** A reading as flags. `unitFlag` differs by the kind of file. */
export function flagsOf({ columns = {}, where = {}, sum = [], ...others }: ReadOptions, unitFlag = "unit"): Message {
  const flagOf = (key: string): string =>
    key === "unit" ? unitFlag : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const pairs = [
    ...Object.entries(columns).map(([role, header]) => [`${role}-column`, header]),
    ...Object.entries(where).flatMap(([header, values]) => [values].flat().map((one) => ["where", `${header}=${one}`])),
    ...sum.map((header) => ["sum", header]),
    ...Object.entries(others).map(([key, value]) => [flagOf(key), value]),
  ];
  return joined(
    pairs.map(([flag, value]) => say`--${String(flag)} ${asWord(String(value))}`),
    " ",
  );
}

/** Whether `read` has flags for all of a reading. */
export const hasFlags = (reading: ReadOptions): boolean =>
  !["headerRows", "rename", "ignore", "totals"].some((key) => key in reading) &&
  Object.keys(reading.columns ?? {}).every((role) => COUNT_COLUMNS.some((known) => known === role));

/** A reading as the keys of a saved one. */
export const savedKeys = (reading: ReadOptions): string =>
  JSON.stringify(reading, null, 1).replace(/\n */g, " ").slice(2, -2);

/** A reading as the keys of a source in the config. */
export const keysOf = (reading: ReadOptions): string =>
  Object.entries(reading)
    .map(([key, value]) => `${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${literalOf(value)}`)
    .join(", ");

const literalOf = (value: unknown): string =>
  typeof value === "object" && !Array.isArray(value) ? `{ ${keysOf(value ?? {})} }` : JSON.stringify(value);

/** Names a reading both as flags and as keys. */
export const readingHint = (reading: ReadOptions): Message =>
  hintFor(flagsOf(reading), `${keysOf(reading)} on the source`);
