import { headersOf, type InputFile, type ReadOptions } from "../../../config/read-options.ts";
import { looksLikeDate } from "../../cells/dates.ts";
import type { Cell } from "../../cells/grid.ts";
import { hasColumn, openSheet } from "../../cells/open-sheet.ts";
import { type Has, headersIn } from "../../cells/sheet.ts";
import { hasTime } from "../../cells/time-columns.ts";
import { measureNamed } from "./count-columns.ts";
import { guessFlags } from "./guess.ts";
import { COUNT_HEADERS, LONG_LAYOUTS, type Measure } from "./known.ts";
import { type KnownLevels, PLAIN_LEVELS } from "./levels.ts";
import { readLong } from "./long.ts";
import type { CountsFile } from "./series.ts";
import { readWide } from "./wide.ts";

/** Reads a file of deaths in any known layout. Throws a `UserError` with the line and column of anything unclear. */
export const readDeaths = (file: InputFile, options: ReadOptions = {}): Promise<CountsFile> =>
  readCounts(file, options, "deaths");

/** The same for a file of confirmed cases, which come back as each series' `counts`. */
export async function readCases(file: InputFile, options: ReadOptions = {}): Promise<CountsFile> {
  // `init` gives a file of cases the names of the deaths' columns too, of which JHU's file has none.
  const { place, region, date, ...others } = options.columns ?? {};
  const isJhu =
    (place ?? region ?? date) !== undefined &&
    (await hasColumn(file, options, "Country/Region")) &&
    !(await hasColumn(file, options, date ?? "date"));
  return readCounts(file, isJhu ? { ...options, columns: others } : options, "cases");
}

async function readCounts(file: InputFile, options: ReadOptions, measure: Measure): Promise<CountsFile> {
  const hasPlace = (has: Has, { place, region, code }: KnownLevels): boolean =>
    options.place !== undefined ||
    has(...headersOf(options, "place", [...place, ...headersOf(options, "region", region), ...code]));
  const isLong = (has: Has): boolean =>
    has(...headersOf(options, measure, Object.values(COUNT_HEADERS[measure]).flat())) &&
    LONG_LAYOUTS.some(
      ({ signature, levels = PLAIN_LEVELS, date }) =>
        signature.every((header) => has(header)) && hasPlace(has, levels) && hasTime(has, options, date),
    );
  // A row of data has a date too, so with no header of places to go by, there must be several.
  const isWide = (has: Has, header: Cell[]): boolean =>
    hasPlace(has, { ...PLAIN_LEVELS, code: [] }) &&
    header.filter(looksLikeDate).length > (options.place ? header.length / 2 : 0);

  const sheet = await openSheet(file, options, {
    matches: (has, header) => isLong(has) || (isWide(has, header) && !options.columns?.date),
    isUnlikely: (name) => (measureNamed(name) ?? measure) !== measure,
    description: `columns for the place, the date and the ${measure}, such as "country,date,${measure}", or a column for each day.`,
    advise: (header, rows) => guessFlags(file.name, measure, options, header, rows),
  });
  return isLong(headersIn(sheet.header)) ? readLong(sheet, measure) : readWide(sheet, measure);
}
