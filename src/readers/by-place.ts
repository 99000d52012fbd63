// One number for each place.
import { MOST_RECORDED } from "../model/requirements.ts";
import { placeKey } from "../places/countries.ts";
import { textOf } from "./grid.ts";
import { ANY_PLACE_HEADERS } from "./layouts.ts";
import { numberReader } from "./numbers.ts";
import type { InputFile, ReadOptions } from "./options.ts";
import { readName } from "./series.ts";
import { openSheet } from "./sheet.ts";

export interface PlaceValues {
  /** A missing value is null. */
  rows: { place: string; line: number; value: number | null }[];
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
    matches: (has) => has(...ANY_PLACE_HEADERS) && has(...headers),
    description: `the columns "place,${headers[0]}".`,
  });
  const header = headers.find((candidate) => sheet.find(candidate) >= 0)!;
  const [name, column] = [sheet.find(...ANY_PLACE_HEADERS), sheet.find(header)];
  const number = numberReader(sheet, [column], "rate");
  const rows = new Map<string, PlaceValues["rows"][0]>();
  sheet.each((cells, line) => {
    const place = readName(sheet, cells, line, name);
    const twin = rows.get(placeKey(place));
    if (twin) sheet.fail(line, name, `${place} is also on line ${twin.line}. Remove one.`);
    const written = number(cells, line, column);
    if (written !== null && !(written > 1e-6))
      sheet.fail(line, column, "the value must be above zero. Correct it, or leave the cell empty.");
    const value = written && convert(textOf(cells[column]).endsWith("%") ? written / 100 : written, header);
    if (value === undefined)
      sheet.fail(line, column, `${written} looks like a percentage. Write a fraction, or add a percent sign.`);
    rows.set(placeKey(place), { place, line, value: value! });
  });
  return { rows: [...rows.values()], notes: sheet.notes };
}
