import Papa from "papaparse";

export type Value = string | number | boolean | null;

/** A spreadsheet would run text that starts like a formula; a leading apostrophe keeps it text. */
const FORMULA = /^[=+\-@\t\r]/;

/** CSV lines, each ending in a newline. Numbers keep their full precision and a missing value is empty. */
export function csvLines(rows: readonly (readonly Value[])[]): string {
  return rows.length === 0 ? "" : `${Papa.unparse(rows as Value[][], { newline: "\n", escapeFormulae: FORMULA })}\n`;
}
