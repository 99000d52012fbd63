// Antibody surveys: a plain table, or the layout of O'Driscoll et al.
import { itemAt } from "../../common/collections.ts";
import { dayOf, isoOf } from "../../common/dates.ts";
import { headersOf, type InputFile, type ReadOptions } from "../../config/read-options.ts";
import { eachLimit, type Interval } from "../../model/types.ts";
import { type Cell, textOf } from "../cells/grid.ts";
import { numberReader } from "../cells/numbers.ts";
import { openSheet } from "../cells/open-sheet.ts";
import type { Sheet } from "../cells/sheet.ts";
import { dateCollector } from "../cells/time-columns.ts";
import { hasPlace, type NamedPlace, placeReader } from "./place-columns.ts";

export interface SurveyRound extends NamedPlace {
  line: number;
  /** The middle day of the round. */
  date: string;
  /** Fractions. The limits are null if the file gives none. */
  prevalence: { central: number; lower: number | null; upper: number | null };
}

const FIRST_DAY = ["start", "start_date", "date_start", "first_day", "from", "tmin"];
const LAST_DAY = ["end", "end_date", "date_end", "last_day", "to", "tmax"];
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
  const day = headersOf(options, "date", ["date"]);
  const firstDay = headersOf(options, "start", [...FIRST_DAY, ...day]);
  const lastDay = headersOf(options, "end", [...LAST_DAY, ...day]);
  const sheet = await openSheet(file, options, {
    matches: (has) =>
      hasPlace(has, options) &&
      has(...headersOf(options, "prevalence", PREVALENCE)) &&
      has(...firstDay) &&
      has(...lastDay),
    description: 'the columns "place,start,end,prevalence", or "date" for both days, and optionally "lower,upper".',
  });
  const [start, end] = [sheet.find(...firstDay), sheet.find(...lastDay)];
  const readPlace = placeReader(sheet);
  const readPrevalence = prevalenceReader(sheet);
  const dates = dateCollector(sheet);

  const rows: (Omit<SurveyRound, "date"> & { first: number; last: number })[] = [];
  sheet.each((cells, line) => {
    const [first, last] = [dates.add(cells, line, start), dates.add(cells, line, end)];
    rows.push({ ...readPlace(cells, line), line, prevalence: readPrevalence(cells, line), first, last });
  });

  const days = dates.resolve(sheet.find("tmin") === start ? "dmy" : undefined).dates.map(dayOf);
  const rounds = rows.map(({ first, last, ...round }) => {
    const [from, to] = [itemAt(days, first), itemAt(days, last)];
    if (to < from) sheet.fail(round.line, end, `the round ends before its start, ${isoOf(from)}. Correct it.`);
    return { ...round, date: isoOf(Math.floor((from + to) / 2)) };
  });
  return { rounds, notes: sheet.notes };
}

function prevalenceReader(sheet: Sheet): (cells: Cell[], line: number) => SurveyRound["prevalence"] {
  const columns = eachLimit((limit) => sheet.column(limit === "central" ? "prevalence" : limit, HEADERS[limit]));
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
