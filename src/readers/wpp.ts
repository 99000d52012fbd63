import { groupBy, unique } from "../common/collections.ts";
import { list } from "../common/format.ts";
import { countryByNumber } from "../places/countries.ts";
import { parseAge } from "./ages.ts";
import { type Cell, textOf } from "./grid.ts";
import { numberReader, required } from "./numbers.ts";
import { readName } from "./series.ts";
import type { Has, Sheet } from "./sheet.ts";

export interface ByAge {
  place: string;
  line: number;
  /** Where the values start, for messages. */
  column: number;
  ages: number[];
  /** The last group's last year, if the file closes it. */
  lastAge?: number | undefined;
  values: number[];
}

/** A group of rows that a reader did not use: what they are, the first line, how many, and why. */
export interface PassedOver {
  name: string;
  line: number;
  rows: number;
  reason: string;
}

const CODE = ["Country code", "Location code"];
const TIME = ["Period", "Year", "Reference date (as of 1 July)"];

export const isWppHeader = (has: Has): boolean => has(...CODE) && has("Type") && has(...TIME) && has("0", "0-4");

/**
 * The countries in a World Population Prospects table with a column for each age. `when` is a period as written, or a
 * year, which is interpolated linearly between the two around it.
 */
export function readWpp(sheet: Sheet, when: string | number): { places: ByAge[]; passedOver: PassedOver[] } {
  const [code, type, time] = [sheet.find(...CODE), sheet.find("Type"), sheet.find(...TIME)];
  const name = sheet.find("Region, subregion, country or area *", "Country", "Location", ...CODE);
  const columns = sheet.header.flatMap((cell, column) => (parseAge(cell) ? [column] : []));
  const number = required(sheet, numberReader(sheet, columns, "measure"));

  const all: { cells: Cell[]; line: number; time: string }[] = [];
  sheet.each((cells, line) => void all.push({ cells, line, time: textOf(cells[time]).replace("–", "-") }));
  const isCountry = ({ cells }: (typeof all)[0]): boolean => /^country/i.test(textOf(cells[type]));
  const countries = all.filter(isCountry);
  const times = unique(countries.map((row) => row.time));
  const weights = weightsOf(times, when);
  if (!weights) {
    const key = typeof when === "number" ? "populationYear" : "lifeTablePeriod";
    const flag = typeof when === "number" ? "--population-year" : "--life-table-period";
    sheet.fail(
      sheet.headerLine,
      time,
      `no country has rows for ${when}; the latest are for ${list(times.slice(-3))}. Choose with ${flag} (in a config, "${key}").`,
    );
  }

  const used = countries.filter((row) => weights!.has(row.time));
  const places = [...groupBy(used, ({ cells }) => textOf(cells[code]))].map(([m49, rows]) => {
    const [{ cells, line }] = rows as [(typeof all)[0]];
    if (rows.length !== weights!.size || unique(rows.map((row) => row.time)).length !== rows.length) {
      const lines = list(rows.map((row) => String(row.line)));
      sheet.fail(
        line,
        time,
        `country ${m49} needs one row for each of ${list([...weights!.keys()])}, and has lines ${lines}.`,
      );
    }
    return {
      place: countryByNumber(Number(m49))?.name ?? readName(sheet, cells, line, name),
      line,
      column: columns[0]!,
      ages: columns.map((column) => parseAge(sheet.header[column])!.from),
      values: columns.map((column) =>
        rows.reduce((total, row) => total + weights!.get(row.time)! * number(row.cells, row.line, column), 0),
      ),
    };
  });

  const passed = (name: string, reason: string, rows: typeof all): PassedOver[] =>
    rows.length > 0 ? [{ name, reason, line: rows[0]!.line, rows: rows.length }] : [];
  return {
    places,
    passedOver: [
      ...passed(
        "regions and groups",
        "not a country",
        all.filter((row) => !isCountry(row)),
      ),
      ...passed(
        "other years",
        `not needed for ${when}`,
        countries.filter((row) => !weights!.has(row.time)),
      ),
    ],
  };
}

function weightsOf(times: string[], when: string | number): Map<string, number> | undefined {
  if (times.includes(String(when))) return new Map([[String(when), 1]]);
  if (typeof when === "string") return undefined;
  const years = times.map(Number);
  const [before, after] = [
    Math.max(...years.filter((year) => year < when)),
    Math.min(...years.filter((year) => year > when)),
  ];
  if (!Number.isFinite(after - before)) return undefined;
  const share = (when - before) / (after - before);
  return new Map([
    [String(before), 1 - share],
    [String(after), share],
  ]);
}
