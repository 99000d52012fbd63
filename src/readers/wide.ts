import { compareText } from "../common/collections.ts";
import { looksLikeDate, resolveDates } from "./dates.ts";
import { textOf } from "./grid.ts";
import { type Measure, PLACE_HEADERS, REGION_HEADERS } from "./layouts.ts";
import { numberReader } from "./numbers.ts";
import {
  accumulate,
  assumeCumulative,
  type CountsFile,
  readName,
  type Series,
  seriesKey,
  seriesLabel,
} from "./series.ts";
import type { Sheet } from "./sheet.ts";

/** A table with a row for each place and a column for each day: the JHU global and US files, and their like. */
export function readWide(sheet: Sheet, measure: Measure): CountsFile {
  const named = sheet.options.columns ?? {};
  const place = sheet.find(named.place ?? "country/region", ...PLACE_HEADERS, "region");
  const province = sheet.find(...(named.region ? [named.region] : REGION_HEADERS));
  const [county, code, population] = ["Admin2", "iso3", named.population ?? "population"].map((header) =>
    sheet.find(header),
  ) as [number, number, number];
  const isJhu = sheet.find("province/state") >= 0 && sheet.find("country/region") >= 0;
  const layout = !isJhu ? "wide" : county >= 0 ? "jhu-us" : "jhu-global";

  // A header that starts with a digit is meant as a date, so a mistyped one is an error and not a lost day.
  const cells = sheet.header
    .map((cell, column) => ({ text: textOf(cell), line: sheet.headerLine, column }))
    .filter(({ text }) => /^\d/.test(text) || looksLikeDate(text));
  const days = resolveDates(sheet, cells)
    .map((date, index) => ({ date, column: cells[index]!.column }))
    .sort((a, b) => compareText(a.date, b.date));
  const twin = days.findIndex(({ date }, index) => date === days[index - 1]?.date);
  if (twin > 0)
    sheet.fail(
      sheet.headerLine,
      days[twin]!.column,
      `column ${days[twin - 1]!.column + 1} has the same date. Remove one.`,
    );
  const [dates, columns] = [days.map(({ date }) => date), days.map(({ column }) => column)];

  const daily = sheet.options.counts === "daily" && !(isJhu && measure === "cases");
  const number = numberReader(sheet, [...columns, population], "count");
  const series = new Map<string, Series>();
  sheet.each((row, line) => {
    const counts = columns.map((column) => number(row, line, column));
    const one: Series = {
      place: readName(sheet, row, line, place),
      region: [county, province]
        .flatMap((column) => (textOf(row[column]) ? readName(sheet, row, line, column) : []))
        .join(", "),
      code: textOf(row[code]),
      age: null,
      lastAge: null,
      population: population < 0 ? null : number(row, line, population),
      dates,
      counts: accumulate(sheet, counts, daily, (index) => [line, columns[index]!]),
      cases: null,
      lines: [line],
    };
    if ((one.population ?? 0) < 0) sheet.fail(line, population, `${one.population} is negative. Correct it.`);
    const key = seriesKey(one);
    const other = series.get(key);
    if (other)
      sheet.fail(
        line,
        place,
        `${seriesLabel(one)} is also on line ${other.lines[0]}. Remove one, or add them up in one row.`,
      );
    series.set(key, one);
  });

  if (!isJhu && !sheet.options.counts) assumeCumulative(sheet, [...series.values()], (index) => columns[index]!);
  return { layout, daily, series: [...series.values()], notes: sheet.notes };
}
