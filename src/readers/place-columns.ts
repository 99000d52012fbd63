import { type Cell, textOf } from "./grid.ts";
import { PLACE_HEADERS, REGION_HEADERS } from "./layouts.ts";
import { readName } from "./series.ts";
import type { Sheet } from "./sheet.ts";

/** A place as a row names it. */
export interface NamedPlace {
  name: string;
  /** The larger place that it lies in; empty if the row gives none. */
  within: string;
}

/** Reads each row's place from a column of places, a column of regions, or both. */
export function placeReader(sheet: Sheet): (cells: Cell[], line: number) => NamedPlace {
  const place = sheet.find(...PLACE_HEADERS, "iso3");
  const region = sheet.find("region", ...REGION_HEADERS);
  return (cells, line) => {
    if (place < 0) return { name: readName(sheet, cells, line, region), within: "" };
    const outer = readName(sheet, cells, line, place);
    const inner = textOf(cells[region]);
    return inner === "" || inner === outer ? { name: outer, within: "" } : { name: inner, within: outer };
  };
}
