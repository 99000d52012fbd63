// One number for each place.

import { headersOf, type InputFile, type ReadOptions } from "../../config/read-options.ts";
import { MOST_RECORDED } from "../../model/requirements.ts";
import { textOf } from "../cells/grid.ts";
import { numberReader } from "../cells/numbers.ts";
import { openSheet } from "../cells/open-sheet.ts";
import { refuseClash } from "../cells/repeats.ts";
import { hasPlace, keyOfPlace, type NamedPlace, placeReader } from "./place-columns.ts";

export interface PlaceValues {
  /** A missing value is null. */
  rows: (NamedPlace & { line: number; value: number | null })[];
  notes: string[];
}

const UNDERCOUNT = "undercount ratio";

/** The fraction of deaths recorded in each place: `place,recorded`, or its inverse, `place,undercount ratio`. */
export const readRecorded = (file: InputFile, options: ReadOptions = {}): Promise<PlaceValues> =>
  readByPlace(file, options, ["recorded", UNDERCOUNT], (value, header) =>
    header === UNDERCOUNT ? 1 / value : value <= MOST_RECORDED ? value : undefined,
  );

/** The infections from which the example's deaths were simulated. */
export const readTrueInfections = (file: InputFile): Promise<PlaceValues> =>
  readByPlace(file, {}, ["infections"], (value) => value);

async function readByPlace(
  file: InputFile,
  options: ReadOptions,
  headers: string[],
  convert: (value: number, header: string) => number | undefined,
): Promise<PlaceValues> {
  const sheet = await openSheet(file, options, {
    matches: (has) => hasPlace(has, options) && has(...headersOf(options, "recorded", headers)),
    description: `the columns "place,${headers[0]}".`,
  });
  const column = sheet.column("recorded", headers);
  const header = /undercount/i.test(textOf(sheet.header[column])) ? UNDERCOUNT : "";
  const readPlace = placeReader(sheet);
  const number = numberReader(sheet, [column], "rate");
  const rows = new Map<string, PlaceValues["rows"][0]>();
  sheet.each((cells, line) => {
    const place = readPlace(cells, line);
    const twin = rows.get(keyOfPlace(place));
    if (twin) {
      const problem = `${place.name} is also on line ${twin.line}`;
      refuseClash(sheet, { lines: [twin.line, line], column: 0, problem, otherwise: "Remove one.", known: [column] });
    }
    const written = number(cells, line, column);
    if (written !== null && !(written > 1e-6))
      sheet.fail(line, column, "the value must be above zero. Correct it, or leave the cell empty.");
    const value = written && convert(textOf(cells[column]).endsWith("%") ? written / 100 : written, header);
    if (value === undefined)
      sheet.fail(line, column, `${written} looks like a percentage. Write a fraction, or add a percent sign.`);
    rows.set(keyOfPlace(place), { ...place, line, value: value ?? null });
  });
  return { rows: [...rows.values()], notes: sheet.notes };
}
