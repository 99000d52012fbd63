// A table with a row for each place and a column for each day: the JHU global and US files, and their like.
import { compareText } from "../../../common/collections.ts";
import { looksLikeDate, type ResolvedDates, refuseStrayDate, resolveDates } from "../../cells/dates.ts";
import { textOf } from "../../cells/grid.ts";
import { numberReader } from "../../cells/numbers.ts";
import { refuseClash } from "../../cells/repeats.ts";
import type { Sheet } from "../../cells/sheet.ts";
import { refuseBeyond } from "../../limits.ts";
import { accumulate, countColumn, countReader, movementCheck } from "./count-columns.ts";
import type { Measure } from "./known.ts";
import {
  columnsOfLevels,
  dropOtherNames,
  identityOf,
  levelsOf,
  noteRegions,
  PLAIN_LEVELS,
  refuseSeveralPlaces,
} from "./levels.ts";
import { describeReading } from "./reading.ts";
import { type CountsFile, type Series, seriesKey, seriesLabel } from "./series.ts";

export function readWide(sheet: Sheet, measure: Measure): CountsFile {
  const isJhu = sheet.find("province/state") >= 0 && sheet.find("country/region") >= 0;
  const found = levelsOf(sheet, { ...PLAIN_LEVELS, place: ["country/region", ...PLAIN_LEVELS.place], code: ["iso3"] });
  const isJhuPath = isJhu && found.place === sheet.find("country/region");
  const layout = !isJhuPath ? "wide" : sheet.find("Admin2") >= 0 ? "jhu-us" : "jhu-global";
  const population = sheet.column("population", ["population"]);
  const { dates, columns, period } = daysOf(sheet);
  refuseSeveralPlaces(sheet, found);

  const counted = countColumn(sheet, measure, "", isJhu ? { kind: "cumulative", basis: "layout" } : undefined);
  const movement = movementCheck(sheet, counted);
  const count = countReader(sheet, [...columns, population]);
  const people = numberReader(sheet, [...columns, population], "count");
  const byKey = new Map<string, Series>();

  sheet.each((row, line) => {
    const counts = columns.map((column) => count(row, line, column));
    const cellAt = (index: number): [number, number] => [line, columns[index] as number];
    movement.add(counts, cellAt);
    const one: Series = {
      ...identityOf(sheet, row, line, found),
      age: null,
      lastAge: null,
      population: population < 0 ? null : people(row, line, population),
      dates,
      counts,
      cases: null,
      lines: [line],
      zeroed: accumulate(sheet, counts, counted, cellAt),
    };
    if ((one.population ?? 0) < 0) sheet.fail(line, population, `${one.population} is negative. Correct it.`);

    const twin = byKey.get(seriesKey(one))?.lines[0];
    if (twin) {
      refuseClash(sheet, {
        lines: [twin, line],
        column: found.place,
        problem: `${seriesLabel(one)} is also on line ${twin}`,
        otherwise: "Remove one.",
        known: [...columnsOfLevels(found), ...columns, population, sheet.find("Lat"), sheet.find("Long")],
        mayBeRegions: true,
      });
    }
    byKey.set(seriesKey(one), one);
    refuseBeyond("places", byKey.size, sheet.name);
  });
  movement.finish();

  const series = [...byKey.values()];
  const levels = dropOtherNames(sheet, found, series);
  if (layout !== "jhu-global") noteRegions(sheet, levels, series);
  return {
    layout,
    daily: counted.kind === "daily",
    series,
    notes: sheet.notes,
    placeHeader: sheet.options.place ? null : textOf(sheet.header[levels.place]),
    reading: describeReading(sheet, { levels, date: -1, period, counted: [counted], age: -1, population }),
  };
}

/** The days of the header, rising, each with its column. */
function daysOf(sheet: Sheet): { dates: string[]; columns: number[]; period: ResolvedDates["period"] } {
  // A header that starts with a digit is meant as a date, so a mistyped one is an error and not a lost day.
  const cells = sheet.header
    .map((cell, column) => ({ text: textOf(cell), line: sheet.headerLine, column }))
    .filter(({ text }) => /^\d/.test(text) || looksLikeDate(text));
  const resolved = resolveDates(sheet, cells);
  refuseStrayDate(sheet, resolved);
  const days = cells
    .map(({ column }, index) => ({ date: resolved.dates[index] as string, column }))
    .sort((a, b) => compareText(a.date, b.date));
  days.forEach(({ date, column }, index) => {
    const before = days[index - 1];
    if (before?.date === date)
      sheet.fail(sheet.headerLine, column, `column ${before.column + 1} has the same date. Remove one.`);
  });
  return { dates: days.map(({ date }) => date), columns: days.map(({ column }) => column), period: resolved.period };
}
