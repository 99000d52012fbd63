// What the sheets are made from.

import { posix } from "node:path";
import type { Find } from "../../analysis/terms.ts";
import { memoize } from "../../common/collections.ts";
import { linesText, list } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import type { MethodSettings } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { countLines, demographyLines, ifrLines } from "../../tables/steps.ts";
import type { Sheet } from "./sheet.ts";

export interface Book {
  find: Find;
  settings: MethodSettings;
  /** Those that the workbook covers, most deaths first. */
  places: Row<typeof t.places>[];
  /** Starts a sheet, after those before it. */
  sheet<R>(name: string, words: string[], rows: readonly R[]): Sheet<R>;
}

export const LIMIT_WORDS = { central: "", lower: ", lower", upper: ", upper" };

export const fileOf = (find: Find, role: string | null): string =>
  posix.basename(find(t.sources, { role })[0]?.path ?? "");

/** Adds the file and the lines of an input to a sheet. `ofRow` names the place or the IFR set. */
export function addSource<R>({ find }: Book, sheet: Sheet<R>, input: string, ofRow: (row: R) => string | null): void {
  const spec = input === "IFRs" ? ifrLines : /^(life|population by)/.test(input) ? demographyLines : countLines;
  const linesOf = memoize((of: string | null) => find(spec, { of, input }));
  const nameOf = memoize((role: string) => fileOf(find, role));
  sheet.add(`File of the ${input}`, (row) => {
    const [first] = linesOf(ofRow(row));
    if (first) return nameOf(first.role);
    return input === "IFRs" ? "built in" : null;
  });
  sheet.add("Where", (row) => {
    const parts = linesOf(ofRow(row));
    if (parts.length > 1 && parts.every(({ lines, line }) => lines === `line ${line}`))
      return linesText(parts.map(({ line }) => line));
    const texts = parts.map(({ lines, line }) => lines ?? `from line ${line}`);
    return list(texts, 6) || null;
  });
}
