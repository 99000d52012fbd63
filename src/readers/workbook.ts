import { isUserError, messageOf, UserError } from "../common/errors.ts";
import { type Cell, type Grid, HEAD_ROWS, isEmptyRow } from "./grid.ts";
import { refuseBeyond } from "./limits.ts";
import { type InputFile, optionHint } from "./options.ts";

const WORKSHEET = /worksheets\/[^/]+\.xml$/;

/** The sheets of an xlsx workbook, each parsed only when it is asked for. */
export async function* workbookGrids({ name, bytes }: InputFile, chosen: string | undefined): AsyncGenerator<Grid> {
  try {
    const { readSheet } = await import("read-excel-file/node");
    const { archive, sheets } = await repack(name, bytes);
    for (const sheet of chosen ? [chosen] : Array.from({ length: sheets }, (_, index) => index + 1)) {
      const rows = (await readSheet(archive, sheet)) as Cell[][];
      const filled = rows.flatMap((cells, index) => (isEmptyRow(cells) ? [] : [{ cells, line: index + 1 }]));
      yield {
        delimiter: null,
        head: filled.slice(0, HEAD_ROWS),
        each(visit) {
          for (const { cells, line } of filled) visit(cells, line);
        },
        note:
          !chosen && sheets > 1
            ? `${name} has ${sheets} sheets, and only sheet ${sheet} was read. For another, use ${optionHint("sheet", "NAME")}.`
            : undefined,
      };
    }
  } catch (error) {
    if (isUserError(error)) throw error;
    throw new UserError(
      `${name} could not be read as an xlsx workbook (${messageOf(error)}). Save it again as xlsx or CSV.`,
    );
  }
}

/**
 * Unpacks no more than the archive declares, checks the limits, and packs the parts again without compression. The
 * workbook parser thus never meets an archive or a cell address that would fill the memory.
 */
async function repack(name: string, bytes: Uint8Array): Promise<{ archive: Buffer; sheets: number }> {
  const { unzipSync, zipSync } = await import("fflate");
  let unpacked = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      unpacked += originalSize;
      return false;
    },
  });
  refuseBeyond("unpacked bytes", unpacked, name);

  const parts = unzipSync(bytes, { filter: (part) => /\.(xml|rels)$/.test(part.name) });
  const sheets = Object.keys(parts).filter((path) => WORKSHEET.test(path));
  if (sheets.length === 0) throw new Error("it has no worksheet");
  for (const path of sheets) checkExtent(name, parts[path]!);
  return { archive: Buffer.from(zipSync(parts, { level: 0 })), sheets: sheets.length };
}

function checkExtent(name: string, xml: Uint8Array): void {
  const text = Buffer.from(xml.buffer, xml.byteOffset, xml.length).toString("latin1");
  let [rows, letters] = [0, ""];
  for (const [, column, row] of text.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    if (column!.length > letters.length || (column!.length === letters.length && column! > letters)) letters = column!;
  }
  const columns = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
  refuseBeyond("rows", rows, name);
  refuseBeyond("columns", columns, name);
  refuseBeyond("cells", rows * columns, name);
}
