import Papa from "papaparse";
import { UserError } from "../common/errors.ts";
import { type Grid, HEAD_ROWS, isEmptyRow } from "./grid.ts";
import { refuseBeyond } from "./limits.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const HEAD_CHARACTERS = 1_000_000;
const CHUNK_CHARACTERS = 4_000_000;

function occurrences(text: string, char: string, from = 0, to = text.length): number {
  let count = 0;
  for (let at = text.indexOf(char, from); at >= 0 && at < to; at = text.indexOf(char, at + 1)) count++;
  return count;
}

/** The text as a grid under each delimiter that it may use. */
export function* delimitedGrids(name: string, original: string): Generator<Grid> {
  if (original.includes("\0")) {
    const line = occurrences(original, "\n", 0, original.indexOf("\0")) + 1;
    throw new UserError(
      `${name}, line ${line}: a zero byte shows that the file is damaged or is not text. Save it as CSV or xlsx.`,
    );
  }
  // DOS programs end a file with Ctrl-Z.
  const ended = original.endsWith("\x1a") ? original.slice(0, -1) : original;
  const text = ended.includes("\r") ? ended.replace(/\r*\n|\r/g, "\n") : ended;
  refuseBeyond("rows", occurrences(text, "\n"), name);

  for (const delimiter of DELIMITERS) {
    const settings = { delimiter, newline: "\n" as const };
    const head: Grid["head"] = [];
    let [line, start] = [1, 0];
    Papa.parse<string[]>(text.slice(0, HEAD_CHARACTERS), {
      ...settings,
      step({ data, meta }, parser) {
        if (!isEmptyRow(data) && head.push({ cells: data, line }) === HEAD_ROWS) parser.abort();
        line += occurrences(text, "\n", start, meta.cursor);
        start = meta.cursor;
      },
    });
    yield { delimiter, head, each: (visit) => eachRow(name, text, settings, visit) };
  }
}

function eachRow(name: string, text: string, settings: Papa.ParseConfig, visit: Parameters<Grid["each"]>[0]): void {
  let [line, start] = [1, 0];
  // Without quotes the parser splits all it is given into lines at once, so such a file is given in pieces.
  const quoted = text.includes('"');
  while (start < text.length) {
    const offset = start;
    const end = (quoted ? 0 : text.indexOf("\n", offset + CHUNK_CHARACTERS) + 1) || text.length;
    Papa.parse<string[]>(text.slice(offset, end), {
      ...settings,
      step({ data, errors, meta }) {
        if (errors.length > 0) {
          throw new UserError(
            `${name}, line ${line}, column ${data.length}: a quotation mark is not closed properly. Close it, or remove it.`,
          );
        }
        if (!isEmptyRow(data)) visit(data, line);
        line += occurrences(text, "\n", start, offset + meta.cursor);
        start = offset + meta.cursor;
      },
    });
    start = end;
  }
}
