import { shellWord } from "../common/escape.ts";
import { hintFor } from "../common/hints.ts";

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

/** What a file does not say about itself. A reader asks for one of these when it cannot tell. */
export interface ReadOptions {
  /** The header of each column that is not recognised by name. A named column always wins, and must exist. */
  columns?: Partial<Record<ColumnRole, string>>;
  /** The place of a file that has no column of places. */
  place?: string;
  /** Keeps the rows that have one of these values in each of these columns, before anything else is read. */
  where?: Record<string, string | readonly string[]>;
  /** Adds up the rows of regions to the places in this column. */
  groupBy?: string;
  /** `daily` also covers the new counts of a week or a month. */
  counts?: CountKind;
  /** How cases are counted, if not like deaths. */
  caseCounts?: CountKind;
  /** Counts an empty or suppressed daily cell as zero. */
  missing?: "zero";
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The decimal mark. */
  decimal?: "point" | "comma";
  /** For text that is neither UTF-8, UTF-16 nor Windows-1252. */
  encoding?: string;
  /** The name of a workbook's sheet. Default: the first visible one that holds a table of the right kind. */
  sheet?: string;
  /** The unit of the rates in a file of IFRs or surveys, or of the people in a file of populations. */
  unit?: "fraction" | "percent" | "thousands";
}

export const READ_OPTIONS = [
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
] as const;

/** The header that the user gave a column, or else those by which it is known. */
export function headersOf({ columns }: ReadOptions, role: ColumnRole, known: readonly string[]): string[] {
  const named = columns?.[role];
  return named === undefined ? [...known] : [named];
}

const FLAGS = {
  place: "place",
  groupBy: "group-by",
  counts: "counts",
  caseCounts: "case-counts",
  missing: "missing",
  dateOrder: "date-order",
  decimal: "decimal",
  encoding: "encoding",
  sheet: "sheet",
  unit: "ifr-unit",
} as const;

export function optionHint(option: keyof typeof FLAGS, ...values: string[]): string {
  const flags = values.map((value) => `--${FLAGS[option]} ${shellWord(value)}`).join(" or ");
  return hintFor(flags, `${option}: ${values.map((value) => JSON.stringify(value)).join(" or ")} on the source`);
}

export const columnHint = (role: (typeof COUNT_COLUMNS)[number], header: string): string =>
  hintFor(`--${role}-column ${shellWord(header)}`, `columns: { ${role}: ${JSON.stringify(header)} } on the source`);

export const whereHint = (header: string, value: string): string =>
  hintFor(
    `--where ${shellWord(`${header}=${value}`)}`,
    `where: { ${JSON.stringify(header)}: ${JSON.stringify(value)} } on the source`,
  );
