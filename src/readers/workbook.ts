import { isUserError, messageOf, UserError } from "../common/errors.ts";
import { type Cell, type Grid, HEAD_ROWS, isEmptyRow } from "./grid.ts";
import { refuseBeyond } from "./limits.ts";
import { type InputFile, optionHint } from "./options.ts";

const WORKSHEET = /worksheets\/[^/]+\.xml$/;

/** The sheets of an xlsx workbook, each unpacked and parsed only when it is asked for. */
export async function* workbookGrids({ name, bytes }: InputFile, chosen: string | undefined): AsyncGenerator<Grid> {
  try {
    const [{ readSheet }, zip] = await Promise.all([import("read-excel-file/universal"), import("fflate")]);
    const sheets = countSheets(zip, name, bytes);
    for (const sheet of chosen ? [chosen] : Array.from({ length: sheets }, (_, index) => index + 1)) {
      const read = async (wanted: (path: string) => boolean) =>
        (await readSheet(repack(zip, name, bytes, wanted), sheet)) as Cell[][];
      // Sheet 2 is nearly always the part sheet2.xml. If it is not, the parser misses its part, and is given them all.
      const rows = await read((path) => path.endsWith(`/sheet${sheet}.xml`)).catch(() => read(() => true));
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

type Zip = typeof import("fflate");

/** Reads only the archive's directory, and refuses one that would unpack to too much. */
function countSheets({ unzipSync }: Zip, name: string, bytes: Uint8Array): number {
  let [unpacked, sheets] = [0, 0];
  unzipSync(bytes, {
    filter(part) {
      unpacked += part.originalSize;
      if (WORKSHEET.test(part.name)) sheets++;
      return false;
    },
  });
  refuseBeyond("unpacked bytes", unpacked, name);
  if (sheets === 0) throw new Error("it has no worksheet");
  return sheets;
}

/**
 * Unpacks no more than the archive declares, checks the limits, and packs the parts again without compression. The
 * workbook parser thus never meets an archive or a cell address that would fill the memory.
 */
function repack(
  { unzipSync, zipSync }: Zip,
  name: string,
  bytes: Uint8Array,
  wanted: (sheet: string) => boolean,
): ArrayBuffer {
  const parts = unzipSync(bytes, {
    filter: (part) => (WORKSHEET.test(part.name) ? wanted(part.name) : /\.(xml|rels)$/.test(part.name)),
  });
  for (const [path, xml] of Object.entries(parts)) if (WORKSHEET.test(path)) checkExtent(name, xml);
  return zipSync(parts, { level: 0 }).buffer as ArrayBuffer;
}

function checkExtent(name: string, xml: Uint8Array): void {
  const text = Buffer.from(xml.buffer, xml.byteOffset, xml.length).toString("latin1");
  let [rows, letters] = [0, ""];
  // A sheet that ends before ZZ99999 is within every limit.
  if (!/\sr=["']([A-Z]{3}|[A-Z]*\d{6})/.test(text)) return;
  for (const [, column, row] of text.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    if (column!.length > letters.length || (column!.length === letters.length && column! > letters)) letters = column!;
  }
  const columns = [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
  refuseBeyond("rows", rows, name);
  refuseBeyond("columns", columns, name);
  refuseBeyond("cells", rows * columns, name);
}
