// The two published collections of deaths by age.
import { readAge } from "./ages.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { readRecords } from "./records.ts";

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
  const { sheet, rows } = await readRecords(file, options, ["Country", "Code", "Sex", "Age", "Deaths"], ["Deaths"]);
  return rows.map((row) => ({
    place: row.text("Country"),
    line: row.line,
    profile: row.text("Code"),
    bothSexes: row.text("Sex") === "b",
    age: readAge(sheet, row.cells, row.line, row.column("Age")).from,
    deaths: row.optionalNumber("Deaths"),
  }));
}

/** The tables gathered by O'Driscoll et al. A place has rows for each sex or for both, never the two. */
export async function readNationalAges(
  file: InputFile,
  options: ReadOptions = {},
): Promise<(AgeRow & { national: boolean })[]> {
  const { sheet, rows } = await readRecords(file, options, ["country", "age_min", "deaths", "nat-reg"], ["deaths"]);
  return rows.map((row) => ({
    place: row.text("country"),
    line: row.line,
    national: row.text("nat-reg") === "nat",
    age: readAge(sheet, row.cells, row.line, row.column("age_min")).from,
    deaths: row.number("deaths"),
  }));
}
