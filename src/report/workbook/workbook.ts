// A workbook that redoes the calculation in ordinary formulas, beside the pipeline's values.

import { unzipSync, zipSync } from "fflate";
import type { Cell, CellStyle, WriteSheet } from "hucre/xlsx";
import { writeXlsx } from "#copied/write-xlsx.js";
import type { Find } from "../../analysis/terms.ts";
import { wrapped } from "../../common/columns.ts";
import { list, whole } from "../../common/format.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import type { MethodSettings } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { PLACE_TABLES } from "../explain/workings.ts";
import type { Book } from "./book.ts";
import { correctedSheet } from "./corrected.ts";
import { countsSheet, groupSheets, linearSheet, sharesSheet } from "./estimates.ts";
import { mappingSheets } from "./mapping.ts";
import type { Entry, Sheet } from "./sheet.ts";
import { cellOf, FORMATS, PAGE_SETUP, STYLES, sheetOf } from "./sheet.ts";

const MOST_PLACES = 5000;
/** A zip holds local times, so this gives the same bytes in every zone. */
export const FIXED_TIME = new Date(1980, 0, 2);

export const WORKBOOK_TABLES = [...PLACE_TABLES, t.places, t.lifeExpectancy, t.ungroupedIfr, t.scaledIfr];

export interface About {
  title: string;
  /** The report's opening. */
  headline: string;
  /** The paths of the project's stages that the estimate may depend on. */
  ownStages: string[];
  /** The names of the sources whose files the archive lacks. */
  leftOut: readonly string[];
}

function firstSheet(
  { find, places, settings }: Book,
  about: About,
  sheets: ReturnType<Sheet<unknown>["finish"]>[],
): WriteSheet {
  const name = "Read me";
  const rows: Partial<Cell>[][] = [];
  function row(entries: Entry[], own?: CellStyle): void {
    const style: CellStyle = { numFmt: FORMATS.small, alignment: { horizontal: "left" }, ...own };
    rows.push(entries.map((entry) => cellOf(entry, name, style)));
  }
  const say = (...texts: (string | false)[]): void => {
    for (const text of texts) if (text !== false) for (const line of wrapped(text, 130)) row([line]);
    row([]);
  };
  const all = find(t.summary).length;
  const differs = sheets.some(({ difference }) => Number(difference?.value) > 1e-9);

  row([about.title], STYLES.title);
  say(
    ...about.headline.split("\n").slice(0, 1),
    `The method is ${labelOfSettings(settings)}. This workbook redoes it in ordinary formulas, with no macros, for ${places.length < all ? `the ${whole(places.length)} of its ${whole(all)} places with the most deaths` : "every place"} on its last day.`,
  );
  say(
    "Read the sheets from left to right. Each opens with its equation. Change an input, and the results follow as far as formulas reach.",
  );
  row([{ input: "An input" }, "From a source, with its file and line on the same row"]);
  row([
    { taken: "From the pipeline" },
    "No formula redoes it: a spline, a survey's fit, the interval of a sum, or one of several choices",
  ]);
  row(
    ["Pipeline", "The pipeline's own value of the column to its left, for comparison. No result depends on it"],
    STYLES.pipeline,
  );
  row(["Any other number", "A formula"]);
  row([]);
  row(["Sheet", "What it has", "Largest relative difference"], STYLES.header);
  for (const { sheet, difference } of sheets)
    row([sheet.name, sheet.cells?.get("0,0")?.value as string, difference ?? null]);
  say(
    "A difference below 1E-09 is rounding.",
    about.ownStages.length > 0 &&
      `This project has stages of its own (${list(about.ownStages)}). The formulas are those of the built-in stages${differs ? ", which is why some values differ" : ""}.`,
  );
  row(["Source", "File and SHA-256", "Credit"], STYLES.header);
  for (const source of find(t.sources)) {
    row([
      source.name,
      source.path + (about.leftOut.includes(source.name) ? " (left out of this archive)" : ""),
      source.credit,
    ]);
    row([null, source.sha256], STYLES.pipeline);
  }
  say(
    about.leftOut.length > 0 &&
      "Like the tables, this workbook still contains numbers from the sources that were left out.",
  );

  const cells = new Map(rows.flatMap((own, at) => own.map((cell, column) => [`${at},${column}`, cell])));
  const columns = [22, 92, 40].map((width) => ({ width }));
  return { name, rows: [], cells, columns, view: { showGridLines: false }, pageSetup: PAGE_SETUP };
}

export async function workbookOf(find: Find, settings: MethodSettings, about: About): Promise<Uint8Array> {
  const sheets: Pick<Sheet<unknown>, "finish">[] = [];
  const book: Book = {
    find,
    settings,
    places: find(t.places).filter(({ featured }, rank) => featured || rank < MOST_PLACES),
    sheet(name, words, rows) {
      const made = sheetOf(name, words, rows);
      sheets.push(made);
      return made;
    },
  };
  const rateOf = mappingSheets(book);
  const counts = countsSheet(book);
  const perDeath = sharesSheet(book, rateOf);
  const bounds = (settings.corrected ? correctedSheet : linearSheet)(book, counts, perDeath);
  groupSheets(book, counts, bounds);

  const finished = sheets.map((sheet) => sheet.finish());
  const created = new Date(Date.UTC(1980, 0, 2));
  const bytes = await writeXlsx({
    sheets: [firstSheet(book, about, finished), ...finished.map(({ sheet }) => sheet)],
    properties: { title: about.title, creator: "demoscale", created, modified: created },
  });
  // Node's own compression gives other bytes in each release.
  return zipSync(unzipSync(bytes), { mtime: FIXED_TIME });
}
