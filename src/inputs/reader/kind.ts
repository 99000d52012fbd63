// What a kind of file declares, and what the reader gives it.
import type { NonEmpty } from "../../common/collections.ts";
import type { Notice } from "../../common/notice.ts";
import type { ColumnRole, CountKind, ReadOptions } from "../../config/read-options.ts";
import type { AgeSpan } from "../cells/ages.ts";
import type { Period } from "../cells/periods.ts";
import type { Sheet } from "../cells/sheet.ts";
import type { Layout } from "./layouts.ts";

export interface Kind<Result = unknown> {
  /** As `read --as` takes it. */
  name: string;
  /** Its roles, each with the headers by which it is known, the likeliest first. */
  headers: Partial<Record<ColumnRole, readonly string[]>>;
  /** The roles of the keys that it cannot do without. */
  keys: readonly ColumnRole[];
  /** The roles that hold numbers. The first is needed. */
  values: readonly [ColumnRole, ...ColumnRole[]];
  /** Roles whose text is passed on. */
  labels?: readonly ColumnRole[];
  time?: "date" | "end" | "year";
  /** Those of a file's times that it uses, and why not the others. Undefined if that depends on the place. */
  timesUsed?(times: string[]): { used: string[]; reason: string } | undefined;
  /** A `count` is a number of people. A `rate` may be a percentage, and is given as a fraction. */
  numbers: "count" | "measure" | "rate";
  /** A rate above this is a percentage in disguise, unless its unit is given. */
  most?: number;
  /** How a header or a label names the first value. */
  words: RegExp;
  /** Its counts are daily or cumulative, and are given as cumulative. `signed` ones may be negative. */
  accumulates?: "positive" | "signed";
  /** Its places are the ones to estimate: each has its whole path, and can be added to a group. */
  isEstimated?: boolean;
  /** Each row stands for itself, and may repeat another's keys. */
  isList?: boolean;
  /** A row without a value is as if it were not there. */
  isSparse?: boolean;
  /** What to do with a column of sexes: take the total, or failing that perhaps their sum or their mean. */
  sexes?: "add" | "mean" | "total";
  /** The keys of a reading that flags can give it. */
  flags?: readonly (keyof ReadOptions)[];
  /** Checks the rows, and gives them their final form. Undefined if a later sheet may be better. */
  finish(table: TidyTable, isLast: boolean): Result | undefined;
}

/** Positions of columns; -1 for one that the sheet lacks. */
export interface Levels {
  /** The outermost level, which may be a country. */
  place: number;
  /** The smallest first. */
  regions: number[];
  code: number;
  group: number;
}

/** A place and the regions within it, the smallest first. */
export interface Path {
  place: string;
  regions: string[];
}

export interface Identity extends Path {
  /** An ISO code, if the file has a column of them; otherwise empty. */
  code: string;
  /** Under `groupBy`, the place that these counts are to be added to. */
  group: Path | null;
}

/** Which column plays which role. */
export interface Roles {
  sheet: Sheet;
  kind: Kind;
  layout: Layout;
  levels: Levels;
  /** -1 for a role that no column has. */
  at: Record<ColumnRole, number>;
  /** The columns of a file that has one for each day. */
  days: number[];
}

export type Values = (number | null)[];

/** The rows of one place and age, in order of time. */
export interface RowGroup extends Identity {
  age: AgeSpan | "total" | "unknown";
  /** By column: those of the kind's labels, and those that are to be summed over. */
  labels: Record<number, string>;
  /** ISO dates or years. A file without times has one, which is empty. */
  times: string[];
  /** The first day of each period, where the file gives it. */
  starts: string[];
  /** The line of each time. A file with a column for each day has one line for all. */
  lines: NonEmpty<number>;
  /** Where each row is one death: the time and line of every row, of which `lines` has only each day's first. */
  everyRow?: { dates: string[]; lines: number[] };
  /** Likewise the column of the first value. */
  columns: number[];
  values: Partial<Record<ColumnRole, Values>>;
  /** How many rows of the file it holds. */
  rows: number;
  population: number | null;
  /** How many empty cells were taken as zero. */
  zeroed: number;
  /** If it is a sum, the groups that were added. */
  parts?: RowGroup[];
  /** Whether it adds up other places of the file. */
  isTotal?: boolean;
}

/** Rows that are not used: what they are, the first line, how many, and why. */
export interface PassedOver {
  name: string;
  line: number;
  rows: number;
  reason: string;
  /** @internal The deaths that are lost with them. */
  deaths?: number;
}

export interface CountColumn {
  role: ColumnRole;
  /** The column's header; empty if the counts stand in many columns, or in none. */
  header: string;
  kind: CountKind;
  /** Who says so. Only an option or a known layout is believed without a look at the counts. */
  basis: "option" | "layout" | "header" | "assumed";
}

export interface TidyTable extends Roles {
  groups: RowGroup[];
  /** Groups that were read, and are not used. They are in `passedOver` too. */
  leftOut: RowGroup[];
  passedOver: PassedOver[];
  /** The lines that are not used, as they have no day or age, or a time that is not needed. */
  strayLines: Set<number>;
  period: Period | undefined;
  /** The year that the kind took, if it chose one. */
  time?: string;
  /** How each column of counts was taken. */
  counted: CountColumn[];
}

/** The line and the column of a group's first value at a time. */
export const cellAt = ({ lines, columns }: RowGroup, index: number): [line: number, column: number] => [
  lines[index] ?? lines[0],
  columns[index] ?? columns[0] ?? -1,
];

/** A group's values in its kind's first role. */
export const countsOf = ({ kind }: Roles, { values }: RowGroup): Values => values[kind.values[0]] ?? [];

/** The rows of the file that a group comes from: itself, or those that were added up to it. */
export const leavesOf = <G extends { parts?: G[] }>(group: G): G[] => group.parts?.flatMap(leavesOf) ?? [group];

export const ageKey = ({ age }: Pick<RowGroup, "age">): string =>
  typeof age === "string" ? age : `${age.from}-${age.to}`;

export function leaveOut({ leftOut, passedOver }: TidyTable, group: RowGroup, name: string, reason: string): void {
  leftOut.push(group);
  passedOver.push({ name, reason, line: group.lines[0], rows: group.rows });
}

export interface Notes {
  /** What the reader assumed or skipped. */
  notes: string[];
  /** @internal The same as records. */
  notices: Notice[];
}
