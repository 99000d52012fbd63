import { dayOf, isoOf } from "../common/dates.ts";
import { dateCollector } from "./dates.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { readRecords } from "./records.ts";

export interface SurveyRound {
  country: string;
  region: string;
  line: number;
  /** The middle day of the round. */
  date: string;
  prevalence: number;
}

/** Antibody surveys in the layout of O'Driscoll et al. */
export async function readSurveys(file: InputFile, options: ReadOptions = {}): Promise<SurveyRound[]> {
  const { sheet, rows } = await readRecords(
    file,
    options,
    ["country", "region", "seroprev", "tmin", "tmax"],
    ["seroprev"],
  );
  const collector = dateCollector(sheet);
  const spans = rows.map(({ cells, line, column }) =>
    [column("tmin"), column("tmax")].map((at) => collector.add(cells, line, at)),
  );
  const days = collector.resolve("dmy").map(dayOf);
  return rows.map((row, index) => {
    const [first, last] = spans[index] as [number, number];
    const prevalence = row.number("seroprev");
    if (prevalence > 1)
      sheet.fail(row.line, row.column("seroprev"), `${prevalence} looks like a percentage. Write a fraction.`);
    const date = isoOf(Math.floor((days[first]! + days[last]!) / 2));
    return { country: row.text("country"), region: row.text("region"), line: row.line, date, prevalence };
  });
}
