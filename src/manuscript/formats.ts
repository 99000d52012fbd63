// How a cell is printed: by the formats that follow it, or else by its column.

import { entryOf } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { longDate } from "../common/dates.ts";
import { UserError } from "../common/errors.ts";
import { MISSING, percent, significant, whole } from "../common/format.ts";
import { nearest } from "../common/suggest.ts";
import type { ColumnSpec } from "../engine/table.ts";

interface NumberFormat {
  /** The digits, if none are given. Without it the format takes no number. */
  digits?: number;
  least?: number;
  print(value: number, digits: number): string;
}

const grouped = (text: string): string => text.replace(/\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));

/** Unlike `significant`, this rounds the whole part too: 1,371,416 becomes 1,370,000. */
const rounded = (value: number, digits: number): string => significant(Number(value.toPrecision(digits)), digits);

function ordinal(value: number): string {
  if (!Number.isInteger(value) || value < 1)
    throw new UserError(`the format "ordinal" is for 1, 2, 3 and so on, and the value is ${value}.`);
  const isTeen = Math.floor(value / 10) % 10 === 1;
  return whole(value) + ((!isTeen && ["th", "st", "nd", "rd"][value % 10]) || "th");
}

const NUMBER_FORMATS: Record<string, NumberFormat> = {
  count: { print: whole },
  percent: { digits: 2, print: percent },
  millions: { digits: 3, print: (value, digits) => `${significant(value / 1e6, digits)} million` },
  significant: { digits: 3, print: rounded },
  decimals: { digits: 1, least: 0, print: (value, digits) => grouped(value.toFixed(digits)) },
  plain: { print: String },
  ordinal: { print: ordinal },
};
const MOST_DIGITS = 15;
const FORMAT_NAMES = [...Object.keys(NUMBER_FORMATS), "date", "interval"];

export interface Printing {
  print(value: Value): string;
  /** Whether the column's bounds follow in brackets. */
  withInterval: boolean;
}

/** Counts are whole, and other numbers have three significant digits. */
export function defaultPrint({ unit }: ColumnSpec): Printing["print"] {
  return (value) => {
    if (typeof value !== "number") return value === null ? MISSING : String(value);
    if (unit === "year" || unit === "line") return String(value);
    return unit === "people" || Number.isInteger(value) ? whole(value) : significant(value, 3);
  };
}

export function printingOf(formats: readonly string[], name: string, column: ColumnSpec): Printing {
  const printers = formats.filter((format) => format !== "interval").map((format) => printerOf(format, name, column));
  if (printers.length > 1) throw new UserError('give one format, and "interval" if you want the bounds too.');
  return { print: printers[0] ?? defaultPrint(column), withInterval: formats.includes("interval") };
}

function printerOf(typed: string, name: string, { type }: ColumnSpec): Printing["print"] {
  const [, word = typed, given] = /^(\w+)(?:[\s:(]+(\d+)\)?)?$/.exec(typed) ?? [];
  const refuseType = (wanted: string): never => {
    throw new UserError(`the format "${word}" is for ${wanted}, and ${name} is of type ${type}.`);
  };
  if (word === "date") return type === "date" ? (value) => longDate(String(value)) : refuseType("dates");

  const format = entryOf(NUMBER_FORMATS, word);
  if (!format) throw new UserError(`there is no format "${typed}". ${nearest(word, FORMAT_NAMES)}`);
  if (type !== "number" && type !== "integer") refuseType("numbers");
  if (given && format.digits === undefined) throw new UserError(`the format "${word}" takes no number.`);

  const { least = 1 } = format;
  const digits = given ? Number(given) : (format.digits ?? least);
  if (digits < least || digits > MOST_DIGITS)
    throw new UserError(`the format "${word}" takes ${least} to ${MOST_DIGITS} digits.`);
  return (value) => format.print(Number(value), digits);
}
