// Antibody surveys: a plain table, or the layout of O'Driscoll et al.
import { dayOf, isoOf } from "../common/dates.ts";
import { eachLimit, type Interval } from "../model/types.ts";
import { dateCollector } from "./dates.ts";
import { type Cell, textOf } from "./grid.ts";
import { ANY_PLACE_HEADERS } from "./layouts.ts";
import { numberReader } from "./numbers.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { type NamedPlace, placeReader } from "./place-columns.ts";
import { openSheet, type Sheet } from "./sheet.ts";

export interface SurveyRound extends NamedPlace {
  line: number;
  /** The middle day of the round. */
  date: string;
  /** Fractions. The limits are null if the file gives none. */
  prevalence: { central: number; lower: number | null; upper: number | null };
}

const FIRST_DAY = ["start", "start_date", "date_start", "first_day", "from", "tmin", "date"];
const LAST_DAY = ["end", "end_date", "date_end", "last_day", "to", "tmax", "date"];
const PREVALENCE = ["prevalence", "seroprevalence", "seroprev", "prevalence_percent"];
const HEADERS: Interval<string[]> = {
  central: PREVALENCE,
  lower: [...PREVALENCE.map((header) => `${header}_lower`), "lower", "low"],
  upper: [...PREVALENCE.map((header) => `${header}_upper`), "upper", "high"],
};

export async function readSurveys(
  file: InputFile,
  options: ReadOptions = {},
): Promise<{ rounds: SurveyRound[]; notes: string[] }> {
  const sheet = await openSheet(file, options, {
    matches: (has) => has(...ANY_PLACE_HEADERS) && has(...PREVALENCE) && has(...FIRST_DAY) && has(...LAST_DAY),
    description: 'the columns "place,start,end,prevalence", or "date" for both days, and optionally "lower,upper".',
  });
  const [start, end] = [sheet.find(...FIRST_DAY), sheet.find(...LAST_DAY)];
  const readPlace = placeReader(sheet);
  const readPrevalence = prevalenceReader(sheet);
  const dates = dateCollector(sheet);

  const rows: (Omit<SurveyRound, "date"> & { first: number; last: number })[] = [];
  sheet.each((cells, line) => {
    const [first, last] = [dates.add(cells, line, start), dates.add(cells, line, end)];
    rows.push({ ...readPlace(cells, line), line, prevalence: readPrevalence(cells, line), first, last });
  });

  const days = dates.resolve(sheet.find("tmin") === start ? "dmy" : undefined).map(dayOf);
  const rounds = rows.map(({ first, last, ...round }) => {
    const [firstDay, lastDay] = [days[first]!, days[last]!];
    if (lastDay < firstDay)
      sheet.fail(round.line, end, `the round ends before its start, ${isoOf(firstDay)}. Correct it.`);
    return { ...round, date: isoOf(Math.floor((firstDay + lastDay) / 2)) };
  });
  return { rounds, notes: sheet.notes };
}

function prevalenceReader(sheet: Sheet): (cells: Cell[], line: number) => SurveyRound["prevalence"] {
  const columns = eachLimit((limit) => sheet.find(...HEADERS[limit]));
  const number = numberReader(sheet, Object.values(columns), "rate");
  const inPercent = sheet.options.unit === "percent" || /%|percent/i.test(textOf(sheet.header[columns.central]));

  function fraction(cells: Cell[], line: number, column: number): number | null {
    const written = number(cells, line, column);
    if (written === null) return null;
    const value = inPercent || textOf(cells[column]).endsWith("%") ? written / 100 : written;
    if (value >= 0 && value <= 1) return value;
    return sheet.fail(line, column, `${written} is not between 0 and 1. For a percentage, add a percent sign.`);
  }

  return (cells, line) => {
    const { central, lower, upper } = eachLimit((limit) => fraction(cells, line, columns[limit]));
    if (central === null) return sheet.fail(line, columns.central, "the value is missing. Fill it in.");
    if ((lower ?? central) > central || (upper ?? central) < central) {
      sheet.fail(line, columns.central, "the result lies outside its limits. Check the order of the columns.");
    }
    return { central, lower, upper };
  };
}
