import { hintFor } from "../common/hints.ts";

/** A file's name, for messages, and its bytes. */
export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

export const COLUMN_ROLES = ["place", "region", "date", "deaths", "cases", "age", "population"] as const;

export type ColumnRole = (typeof COLUMN_ROLES)[number];

/** What a file does not say about itself. A reader asks for one of these when it cannot tell. */
export interface ReadOptions {
  /** The header of each column of a file of counts that is not recognised by name. */
  columns?: Partial<Record<ColumnRole, string>>;
  counts?: "daily" | "cumulative";
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The decimal mark. */
  decimal?: "point" | "comma";
  /** For text that is neither UTF-8, UTF-16 nor Windows-1252. */
  encoding?: string;
  /** The name of a workbook's sheet. Default: the first that holds a table of the right kind. */
  sheet?: string;
  /** The unit of the rates in a file of IFRs. */
  unit?: "fraction" | "percent";
}

const FLAGS = {
  counts: "counts",
  dateOrder: "date-order",
  decimal: "decimal",
  encoding: "encoding",
  sheet: "sheet",
  unit: "ifr-unit",
} as const;

/** Names an option both ways, since a reader does not know who called it. */
export function optionHint(option: keyof typeof FLAGS, ...values: string[]): string {
  const flags = values.map((value) => `--${FLAGS[option]} ${value}`).join(" or ");
  return hintFor(flags, `${option}: ${values.map((value) => `"${value}"`).join(" or ")} on the source`);
}
