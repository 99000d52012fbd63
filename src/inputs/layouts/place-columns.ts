// The place of a row, in the files beside those of counts.
import { unique } from "../../common/collections.ts";
import { headersOf, type ReadOptions } from "../../config/read-options.ts";
import { type Cell, textOf } from "../cells/grid.ts";
import type { Has, Sheet } from "../cells/sheet.ts";
import { findCountry } from "../places/countries.ts";
import { PLACE_HEADERS, REGION_HEADERS } from "./counts/known.ts";
import { readName, seriesKey } from "./counts/series.ts";

/** A place as a row names it. */
export interface NamedPlace {
  name: string;
  /** The larger place that it lies in; empty if the row gives none. */
  within: string;
}

const REGIONS = [...REGION_HEADERS, "region"];
const PLACES = ["place", ...PLACE_HEADERS, "iso3"];

export const hasPlace = (has: Has, options: ReadOptions): boolean =>
  options.place !== undefined ||
  has(...headersOf(options, "place", [...PLACES, ...headersOf(options, "region", REGIONS)]));

export const keyOfPlace = ({ name, within }: NamedPlace): string =>
  seriesKey({ place: within || name, region: within && name });

/** Reads each row's place from a column of places, columns of regions, or both. */
export function placeReader(sheet: Sheet): (cells: Cell[], line: number) => NamedPlace {
  const { columns = {}, place: fixed } = sheet.options;
  const place = sheet.column("place", PLACES);
  const regions =
    columns.place || columns.region ? [sheet.column("region", [])] : REGIONS.map((header) => sheet.find(header));
  const levels = unique([...regions, place]).filter((column) => column >= 0);
  const isGeneric = !columns.region && place >= 0 && place === sheet.find("place");

  return (cells, line) => {
    const names = levels
      .filter((column) => column === place || !/^(all)?$/i.test(textOf(cells[column])))
      .map((column) => readName(sheet, cells, line, column));
    if (place < 0 && fixed) names.push(fixed);
    const path = unique(names);
    // A column that is just called "place" is the smallest level, unless it holds a country.
    if (isGeneric && !findCountry(path.at(-1) ?? "")) path.unshift(path.pop() as string);
    const [name = readName(sheet, cells, line, levels[0] ?? 0), within = ""] = path;
    return { name, within };
  };
}
