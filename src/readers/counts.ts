import { looksLikeDate } from "./dates.ts";
import { COUNT_HEADERS, LONG_LAYOUTS, type Measure, PLACE_HEADERS } from "./layouts.ts";
import { readLong } from "./long.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import type { CountsFile } from "./series.ts";
import { type Has, openSheet } from "./sheet.ts";
import { readWide } from "./wide.ts";

/** Reads a file of deaths in any known layout. Throws a `UserError` with the line and column of anything unclear. */
export const readDeaths = (file: InputFile, options: ReadOptions = {}): Promise<CountsFile> =>
  readCounts(file, options, "deaths");

/** The same for a file of confirmed cases, which come back as each series' `counts`. */
export const readCases = (file: InputFile, options: ReadOptions = {}): Promise<CountsFile> =>
  readCounts(file, options, "cases");

async function readCounts(file: InputFile, options: ReadOptions, measure: Measure): Promise<CountsFile> {
  const named = options.columns ?? {};
  const also = (header: string | undefined, known: string[]): string[] => (header ? [header, ...known] : known);
  const countHeaders = also(named[measure], Object.values(COUNT_HEADERS[measure]).flat());
  const isLong = (has: Has): boolean =>
    LONG_LAYOUTS.some(
      ({ signature, place, region, code, date }) =>
        signature.every((header) => has(header)) &&
        has(...also(named.place, also(named.region, [...place, ...region, ...code]))) &&
        has(...also(named.date, date)) &&
        has(...countHeaders),
    );
  const sheet = await openSheet(file, options, {
    matches: (has, header) =>
      isLong(has) || (has(...also(named.place, [...PLACE_HEADERS, "region"])) && header.some(looksLikeDate)),
    description:
      `columns for the place, the date and the ${measure}, such as "country,date,${measure}", or a JHU, OWID, WHO or ECDC layout. ` +
      `Name other headers with --place-column, --date-column and --${measure}-column (in a config, "columns" of the source).`,
  });
  return isLong((...headers) => sheet.find(...headers) >= 0) ? readLong(sheet, measure) : readWide(sheet, measure);
}
