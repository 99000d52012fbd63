// Step 1 of reading: bytes become cells, whatever program saved them.
import { gunzipSync } from "node:zlib";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";
import type { Notice } from "../../common/notice.ts";
import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import { LIMITS, refuseBeyond } from "../limits.ts";
import { asUtf8 } from "./decode.ts";
import { delimitedGrids } from "./delimited.ts";
import { GZIP, OLD_OFFICE, startsWith, ZIP } from "./file-kinds.ts";
import type { Grid } from "./grid.ts";
import { workbookGrids } from "./workbook.ts";

export interface OpenFile extends AsyncIterable<Grid> {
  name: string;
  /** What was assumed about the encoding. */
  notes: Notice[];
}

/** A file's grids. Each is parsed when it is first asked for, and only once. Sheets that are `isUnlikely` come last. */
export function openFile(file: InputFile, options: ReadOptions, isUnlikely?: (sheet: string) => boolean): OpenFile {
  const { name } = file;
  const notes: Notice[] = [];
  const parsed: Grid[] = [];
  const rest = (async function* () {
    refuseBeyond("bytes", file.bytes.length, name);
    const bytes = startsWith(file.bytes, GZIP) ? gunzipped(file) : file.bytes;
    const isZip = startsWith(bytes, ZIP);
    if (isZip || startsWith(bytes, OLD_OFFICE)) yield* workbookGrids({ name, bytes }, isZip, options.sheet, isUnlikely);
    else yield* delimitedGrids(name, await asUtf8({ name, bytes }, options.encoding, notes));
  })();

  async function* grids(): AsyncGenerator<Grid> {
    yield* parsed.slice();
    for (let next = await rest.next(); !next.done; next = await rest.next()) {
      parsed.push(next.value);
      yield next.value;
    }
  }
  return { name, notes, [Symbol.asyncIterator]: grids };
}

function gunzipped({ name, bytes }: InputFile): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.bytes });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") refuseBeyond("bytes", LIMITS.bytes + 1, `${name}, unpacked,`);
    throw new UserError(`${name} could not be unpacked (${messageOf(error)}). Download it again.`);
  }
}
