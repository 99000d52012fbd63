// The workbooks of World Population Prospects that have a column for each age.
import { groupBy, unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { parseAge } from "../cells/ages.ts";
import { type Cell, textOf } from "../cells/grid.ts";
import { numberReader, required } from "../cells/numbers.ts";
import type { Has, Sheet } from "../cells/sheet.ts";
import { countryByNumber, findCountry } from "../places/countries.ts";
import { readName } from "./counts/series.ts";
import type { NamedPlace } from "./place-columns.ts";
import { type When, weightsFor } from "./reference-time.ts";

export interface ByAge extends NamedPlace {
  line: number;
  ages: number[];
  /** The last group's last year, if the file closes it. */
  lastAge?: number | undefined;
  values: number[];
  /** Where an age's value stands, for messages. */
  cellAt(index: number): [line: number, column: number];
}

/** A group of rows that a reader did not use: what they are, the first line, how many, and why. */
export interface PassedOver {
  name: string;
  line: number;
  rows: number;
  reason: string;
}

/** A table's years or periods, and its places at one of them. */
export interface ByAgeTable {
  times: string[];
  read(when: When): { places: ByAge[]; passedOver: PassedOver[] };
}

export const passedOver = (name: string, reason: string, lines: readonly number[]): PassedOver[] =>
  lines.slice(0, 1).map((line) => ({ name, reason, line, rows: lines.length }));

export const UN_CODE = ["Country code", "Location code", "LocID"];
const TIME = ["Period", "Year", "Reference date (as of 1 July)"];

export const isWppHeader = (has: Has): boolean => has(...UN_CODE) && has("Type") && has(...TIME) && has("0", "0-4");

interface WppRow {
  cells: Cell[];
  line: number;
  time: string;
}

export function readWpp(sheet: Sheet): ByAgeTable {
  const [code, type, time] = [sheet.find(...UN_CODE), sheet.find("Type"), sheet.find(...TIME)];
  const name = sheet.find("Region, subregion, country or area *", "Country", "Location", ...UN_CODE);
  const iso3 = sheet.find("ISO3 Alpha-code");
  const groups = sheet.header.flatMap((cell, column) => {
    const age = parseAge(cell);
    return age ? [{ age: age.from, column }] : [];
  });
  const number = required(
    sheet,
    numberReader(
      sheet,
      groups.map(({ column }) => column),
      "measure",
    ),
  );

  const countries: WppRow[] = [];
  const others: number[] = [];
  sheet.each((cells, line) => {
    if (/^country/i.test(textOf(cells[type])))
      countries.push({ cells, line, time: textOf(cells[time]).replace("–", "-") });
    else others.push(line);
  });
  const times = unique(countries.map((row) => row.time));

  const read: ByAgeTable["read"] = (when) => {
    const weights = weightsFor(sheet, time, times, when);
    const used = countries.filter((row) => weights.has(row.time));
    const places = [...groupBy(used, ({ cells }) => textOf(cells[code]))].map(([m49, rows]): ByAge => {
      const { cells, line } = rows[0] as WppRow;
      if (rows.length !== weights.size || unique(rows.map((row) => row.time)).length !== rows.length) {
        const lines = list(rows.map((row) => String(row.line)));
        sheet.fail(
          line,
          time,
          `country ${m49} needs one row for each of ${list([...weights.keys()])}, and has lines ${lines}.`,
        );
      }
      const valueIn = (column: number): number =>
        rows.reduce((total, row) => total + (weights.get(row.time) as number) * number(row.cells, row.line, column), 0);
      const country = countryByNumber(Number(m49)) ?? findCountry(textOf(cells[iso3]));
      return {
        name: country?.name ?? readName(sheet, cells, line, name),
        within: "",
        line,
        ages: groups.map(({ age }) => age),
        values: groups.map(({ column }) => valueIn(column)),
        cellAt: (index) => [line, groups[index]?.column ?? 0],
      };
    });
    const otherYears = countries.filter((row) => !weights.has(row.time)).map(({ line }) => line);
    return {
      places,
      passedOver: [
        ...passedOver("regions and groups", "not a country", others),
        ...passedOver("other years", `not needed for ${when.wanted}`, otherYears),
      ],
    };
  };
  return { times, read };
}
