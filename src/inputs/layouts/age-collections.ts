// The two published collections of deaths by age.

import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import { readAge } from "../cells/ages.ts";
import { readRecords } from "../cells/records.ts";

export interface AgeRow {
  place: string;
  line: number;
  age: number;
  deaths: number | null;
}

/** COVerAGE-DB. A profile is one place on one date. */
export async function readCoverage(
  file: InputFile,
  options: ReadOptions = {},
): Promise<(AgeRow & { profile: string; bothSexes: boolean })[]> {
  const { sheet, rows } = await readRecords(
    file,
    options,
    { place: "Country", profile: "Code", sex: "Sex", age: "Age", deaths: "Deaths" },
    ["deaths"],
  );
  return rows.map((row) => ({
    place: row.text("place"),
    line: row.line,
    profile: row.text("profile"),
    bothSexes: row.text("sex") === "b",
    age: readAge(sheet, row.cells, row.line, row.column("age")).from,
    deaths: row.optionalNumber("deaths"),
  }));
}

/** The tables gathered by O'Driscoll et al. A place has rows for each sex or for both, never the two. */
export async function readNationalAges(
  file: InputFile,
  options: ReadOptions = {},
): Promise<(AgeRow & { national: boolean })[]> {
  const { sheet, rows } = await readRecords(
    file,
    options,
    { place: "country", age: "age_min", deaths: "deaths", region: "nat-reg" },
    ["deaths"],
  );
  return rows.map((row) => ({
    place: row.text("place"),
    line: row.line,
    national: row.text("region") === "nat",
    age: readAge(sheet, row.cells, row.line, row.column("age")).from,
    deaths: row.number("deaths"),
  }));
}
